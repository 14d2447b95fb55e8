"""An id that recurs may name the parts of one gene, one gene twice, or several genes."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from orthoduck.readers.annotations.features import CDS, STOP, Feature
from orthoduck.readers.annotations.records import REVERSE, Annotation, Part

Pieces = dict[Feature, list[Feature]]


def same_genes(
    rows: list[Feature], children: Mapping[Feature, list[Feature]], pieces: Pieces, annotation: Annotation
) -> list[list[Feature]]:
    """Group the rows that share an id, each group one gene. `rows` are in the order of the file."""
    if any("part" in row.fields or row.is_trans_spliced for row in rows):
        return [rows]
    length = annotation.lengths.get(rows[0].sequence)
    owners = [[row, *children.get(row, ())] for row in rows]
    proteins = [
        {p.fields.get("protein_id") for o in own for p in pieces.get(o, ())} - {None} for own in owners
    ]
    is_cut_at_origin = any(row.start == 0 for row in rows) and any(row.end == length for row in rows)
    is_bridged = any(
        not row.holds(child) for row in rows for child in children.get(row, ()) if not child.is_implied
    )
    is_listed_as_one = rows[-1].line - rows[0].line < len(rows) and sum(row in children for row in rows) < 2
    if is_cut_at_origin or is_bridged or is_listed_as_one or (proteins[0] & proteins[-1]):
        return [rows]
    groups: list[list[Feature]] = []
    reach = 0
    for row in sorted(rows, key=lambda row: (row.strand or 0, row.start)):
        if not groups or row.start >= reach or row.strand != groups[-1][0].strand:
            groups.append([])
            reach = 0
        groups[-1].append(row)
        reach = max(reach, row.end)
    return groups


def split_implied(transcript: Feature, pieces: Pieces, coding_ranks: Mapping[Feature, int]) -> list[Feature]:
    """A transcript without a row of its own may be several, as after joining the outputs of two runs."""
    rows = pieces[transcript]
    stops = sorted({part for row in rows if row.role == STOP for part in row.parts})
    if len(stops) > 1 and all(stop.end - stop.start == 3 for stop in stops):
        groups = _between_stops(rows, stops)
    elif len(rows) > 1 and _are_whole_and_apart(rows, coding_ranks):
        groups = [[row] for row in rows]
    else:
        return [transcript]
    copies = []
    for group in filter(None, groups):
        copies.append(
            replace(transcript, start=min(row.start for row in group), end=max(row.end for row in group))
        )
        pieces[copies[-1]] = group
    return copies


def _are_whole_and_apart(rows: Sequence[Feature], coding_ranks: Mapping[Feature, int]) -> bool:
    """Parentless CDS of whole codons, with other genes listed between them."""
    return all(
        row.role == CDS
        and not (row.parents or row.gene_id or "part" in row.fields or row.is_trans_spliced)
        and row.parts[0].phase == 0
        and (row.end - row.start) % 3 == 0
        and len(row.parts) == 1
        for row in rows
    ) and all(
        coding_ranks[other] - coding_ranks[one] > 1 and one.parts != other.parts
        for one, other in pairwise(rows)
    )


def _between_stops(rows: list[Feature], stops: list[Part]) -> list[list[Feature]]:
    is_reverse = stops[0].strand == REVERSE
    edges = [stop.end for stop in stops[1:]] if is_reverse else [stop.end for stop in stops[:-1]]
    groups: list[list[Feature]] = [[] for _ in stops]
    for row in rows:
        for part in row.parts:
            index = bisect_left(edges, part.end + 1) if is_reverse else bisect_right(edges, part.start)
            groups[index].append(replace(row, start=part.start, end=part.end, parts=[part]))
    return groups
