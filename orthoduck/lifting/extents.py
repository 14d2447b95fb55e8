"""What of a gene is placed as a whole: mostly all of it, but each part of a trans-spliced one."""

from collections.abc import Sequence
from itertools import pairwise

from orthoduck.parameters.lifting import LIFT_SOURCE
from orthoduck.readers.annotations.records import FORWARD, REVERSE, Gene, PackedExons, PackedParts, Part


def extents_of(record: Gene, sequence_length: int) -> list[Part]:
    """In the order of transcription."""
    longest = record.longest_cds
    pieces = longest.parts if longest else record.transcripts[0].exons if record.transcripts else ()
    if isinstance(pieces, (PackedParts, PackedExons)) and not record.parts:
        return [Part(record.sequence, record.start, record.end, pieces.strand)]
    runs = _colinear_runs([Part(*piece[:4]) for piece in pieces], record, sequence_length)
    if len(runs) > 1:
        return [_extent_of_run(run, runs, record) for run in runs]
    if record.parts and not _lies_together(record):
        return sorted(record.parts, reverse=record.strand == REVERSE)
    cds_strands = (part.strand for cds in record.cdss for part in cds.parts)
    return [Part(record.sequence, record.start, record.end, next(cds_strands, record.strand or FORWARD))]


def _colinear_runs(pieces: Sequence[Part], record: Gene, sequence_length: int) -> list[Part]:
    """The spans of the pieces that one transcript could hold, in their order."""

    def unwrapped(piece: Part) -> Part:
        if record.end > sequence_length and piece.sequence == record.sequence and piece.start < record.start:
            return piece._replace(start=piece.start + sequence_length, end=piece.end + sequence_length)
        return piece

    pieces = list(map(unwrapped, pieces))
    runs = [Part(*piece[:4]) for piece in pieces[:1]]
    for last, piece in pairwise(pieces):
        is_onward = (piece.start - last.start) * piece.strand >= 0
        is_on_one_strand = (last.sequence, last.strand) == (piece.sequence, piece.strand)
        if is_onward and is_on_one_strand and not _lie_apart(last, piece, record):
            runs[-1] = runs[-1]._replace(
                start=min(runs[-1].start, piece.start), end=max(runs[-1].end, piece.end)
            )
        else:
            runs.append(Part(*piece[:4]))
    return runs


def _lie_apart(one: Part, other: Part, record: Gene) -> bool:
    """Whether they lie in two parts of a gene that is placed part by part."""
    if not record.parts or _lies_together(record):
        return False
    return any(_holds(part, one) != _holds(part, other) for part in record.parts)


def _extent_of_run(run: Part, runs: list[Part], record: Gene) -> Part:
    """The gene's own part, which has the UTRs too, if one holds this run and no other."""
    for part in record.parts:
        if [other for other in runs if _holds(part, other)] == [run]:
            return part._replace(strand=run.strand)
    exons = [exon for transcript in record.transcripts for exon in transcript.exons]
    for exon in exons:
        if (
            (exon.sequence, exon.strand) == (run.sequence, run.strand)
            and exon.start < run.end
            and run.start < exon.end
        ):
            run = run._replace(start=min(run.start, exon.start), end=max(run.end, exon.end))
    return run


def _holds(outer: Part, inner: Part) -> bool:
    return outer.sequence == inner.sequence and outer.start <= inner.start and inner.end <= outer.end


def _lies_together(record: Gene) -> bool:
    """Whether a gene's parts lie close on one strand, as on either side of an origin."""
    strand = record.strand or record.parts[0].strand
    if any(part.sequence != record.sequence or part.strand != strand for part in record.parts):
        return False
    covered = sum(part.end - part.start for part in record.parts)
    return covered >= LIFT_SOURCE.min_part_coverage * (record.end - record.start)
