"""Make coding sequences of the CDS and stop codon rows of one transcript."""

import re
from collections.abc import Sequence
from itertools import pairwise

from orthoduck.readers.annotations.features import Feature
from orthoduck.readers.annotations.records import (
    FORWARD,
    REVERSE,
    UNKNOWN_PHASE,
    Cds,
    Part,
    Recoding,
    genetic_code,
)

_EXCEPTION = re.compile(r"pos:([^:]{1,200}?),\s*aa:(\w+)")
# As NCBI and Ensembl, JGI, VEuPathDB and the Genome Warehouse name the protein of a CDS.
PROTEIN_KEYS = ("protein_id", "proteinId", "protein_source_id", "Protein_Accession")
_NUMBER = re.compile(r"\d{1,15}")


def make_cdss(rows: list[Feature], stops: Sequence[Part], label: str | None, fallback: str) -> list[Cds]:
    """Without a `label`, each goes by its protein's id, or else by `fallback`."""
    cdss = [_cds(group, label, fallback) for group in (_groups(rows) if len(rows) > 1 else [rows])]
    by_first_edge = {s.end if s.strand == REVERSE else s.start: s for s in stops} if stops else {}
    for cds in cdss:
        last = cds.parts[-1]
        if stops and len(cdss) == 1:
            for stop in sorted(stops, key=lambda stop: stop.start * stop.strand):  # an intron may split it
                _include_stop_codon(cds, stop)
        elif following := by_first_edge.get(last.start if last.strand == REVERSE else last.end):
            _include_stop_codon(cds, following)
        fill_phases(cds)
    return cdss


def _groups(rows: list[Feature]) -> list[list[Feature]]:
    """The rows of each coding sequence. Some writers give each piece of one an id of its own."""
    if any(row.type.upper() == "CDS" for row in rows):  # AUGUSTUS may list each piece under two types
        rows = [row for row in rows if row.type.upper() == "CDS"]
    groups = [[row] for row in rows if row.is_ordered]
    proteins: dict[tuple[str | None, str | None], dict[str | None, list[Feature]]] = {}
    for row in rows:
        if not row.is_ordered:
            protein = row.fields.get("protein_id"), row.fields.get("Derives_from")
            proteins.setdefault(protein, {}).setdefault(row.id, []).append(row)
    for by_id in proteins.values():
        if len(by_id) == 1 or any(len({p for row in same for p in row.parts}) > 1 for same in by_id.values()):
            groups += by_id.values()
        else:
            groups += _chains([same[0] for same in by_id.values()])
    return groups


def _chains(rows: list[Feature]) -> list[list[Feature]]:
    """Pieces with an id each are one coding sequence, until one repeats a stretch of it."""
    by_place = sorted({row.parts[0]: row for row in rows}.values(), key=lambda row: row.start)
    if not any(_repeats(one, other) for one, other in pairwise(by_place)):
        return [rows]
    chains: list[list[Feature]] = []
    for row in rows:
        if not chains or _repeats(chains[-1][0], row) or _repeats(chains[-1][-1], row):
            chains.append([])
        chains[-1].append(row)
    return chains


def _repeats(one: Feature, other: Feature) -> bool:
    shared = min(one.end, other.end) - max(one.start, other.start)
    return shared > 2 and 2 * shared >= min(one.end - one.start, other.end - other.start)  # not a frameshift


def _cds(rows: list[Feature], label: str | None, fallback: str) -> Cds:
    first, fields = rows[0], rows[0].fields
    is_ordered = first.is_ordered or "part" in fields or first.is_trans_spliced
    if "part" in fields:
        rows = sorted(rows, key=lambda row: row.fields.get("part", "").zfill(9))
    parts = first.parts
    if len(rows) > 1:
        parts = [part for row in rows for part in row.parts]
        is_ordered = is_ordered or any(row.strand != first.strand for row in rows)
    parts = list(dict.fromkeys(parts) if len(parts) > 1 else parts)  # a line given twice is one part
    if not is_ordered:
        parts.sort(reverse=first.strand == REVERSE)
    protein_id = first.first_of(*PROTEIN_KEYS)
    exceptions = fields.get("transl_except")
    return Cds(
        label or protein_id or fallback,
        parts,
        first.id,
        protein_id,
        genetic_code(fields.get("transl_table")),
        _recodings(exceptions, first.sequence) if exceptions else (),
        True,
        is_ordered,
        first.attributes,
    )


def _recodings(text: str, sequence: str) -> tuple[Recoding, ...]:
    found = []
    for place, amino_acid in _EXCEPTION.findall(text):
        if numbers := [int(number) for number in _NUMBER.findall(place)]:
            strand = REVERSE if "complement" in place else FORWARD
            found.append(Recoding(sequence, min(numbers) - 1, max(numbers), strand, amino_acid))
    return tuple(found)


def _include_stop_codon(cds: Cds, stop: Part) -> None:
    """GTF and some GFF3 leave the stop codon out of the CDS, and the model counts it in."""
    *others, last = cds.parts
    gap = last.start - stop.end if last.strand == REVERSE else stop.start - last.end
    if gap == 0:
        cds.parts = [*others, last._replace(start=min(last.start, stop.start), end=max(last.end, stop.end))]
    elif gap > 0:
        cds.parts = [*others, last, stop._replace(phase=UNKNOWN_PHASE)]


def fill_phases(cds: Cds) -> None:
    """Supply the phases that are missing, and replace those that contradict one another in whole codons."""
    if len(cds.parts) == 1 and cds.parts[0].phase != UNKNOWN_PHASE:
        return
    length, frames, has_unknown = 0, [], False
    for _, start, end, _, phase in cds.parts:
        if phase == UNKNOWN_PHASE:
            has_unknown = True
        else:
            frames.append((length + phase) % 3)
        length += end - start
    # Some writers count phases from the wrong end, or give 0 throughout.
    if not frames or (frames.count(frames[0]) < len(frames) and length % 3 == 0):
        cds.is_phased = False
        cds.start_at(0)
    elif has_unknown:
        cds.start_at(frames[0])
