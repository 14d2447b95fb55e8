"""Lay a gene on a genome: under its names for the sequences, and across an origin if need be."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

from orthoduck.readers.annotations.records import REVERSE, Cds, Gene, PackedParts, Part, Span

_END = itemgetter(2)
Homes = Mapping[str, tuple[str, int]]  # the genome's name and length of each annotated sequence that it has


def placed(gene: Gene, homes: Homes, is_circular: bool) -> Gene:
    """The gene itself if it lies well as it is, or else a copy."""
    name, length = homes[gene.sequence]
    cdss = gene.cdss
    if (
        name == gene.sequence
        and not gene.parts
        and gene.end < length
        and all(_is_inside(c, name, length) for c in cdss)
    ):
        return gene
    start, end = _extent(gene, cdss, length, is_circular)
    wrapped_start = start if end > length else None
    transcripts = []
    for transcript in gene.transcripts:
        kept = [_placed_coding(cds, homes, gene.sequence, wrapped_start) for cds in transcript.cdss]
        exons = [e._replace(sequence=homes[e.sequence][0]) for e in transcript.exons if e.sequence in homes]
        transcript = replace(transcript, cdss=[cds for cds in kept if cds.parts], exons=exons)
        if end > length and transcript.start < start:
            transcript.start, transcript.end = start, end
        transcripts.append(transcript)
    parts = tuple(cut for part in gene.parts if part.sequence in homes for cut in _cut_at_origin(part, homes))
    is_whole = sum(part.end - part.start for part in parts) == end - start and {
        p.sequence for p in parts
    } == {name}
    return replace(
        gene, sequence=name, start=start, end=end, transcripts=transcripts, parts=() if is_whole else parts
    )


def _is_inside(cds: Cds, sequence: str, length: int) -> bool:
    if isinstance(cds.parts, PackedParts):
        return True  # as its gene is
    is_here = not cds.is_ordered or all(part.sequence == sequence for part in cds.parts)
    return is_here and cds.parts[0].sequence == sequence and max(map(_END, cds.parts)) <= length


def round_the_origin(parts: Sequence[Part], start: int, end: int, length: int) -> Span:
    """The span from start to end, or the way round through the origin where that is the shorter."""
    extent, reached = (start, end), start
    for part in sorted(parts) if end <= length else ():
        if reached + length - part.start < extent[1] - extent[0] and part.start > reached > start:
            extent = part.start, reached + length
        reached = max(reached, part.end)
    return extent


def _extent(gene: Gene, cdss: list[Cds], length: int, is_circular: bool) -> Span:
    span = gene.start, gene.end
    touches_both_ends = span == (0, length)
    parts = gene.parts or [part for cds in cdss for part in cds.parts if touches_both_ends]
    parts = [part for part in parts if part.sequence == gene.sequence]
    if (
        not parts
        or not (is_circular or touches_both_ends)
        or (min(parts).start, max(p.end for p in parts)) != span
    ):
        return span
    extent = round_the_origin(parts, *span, length)
    return extent if is_circular or 2 * (extent[1] - extent[0]) < length else span


def _placed_coding(cds: Cds, homes: Homes, sequence: str, wrapped_start: int | None) -> Cds:
    """Where the genome lacks the sequences of some parts, the longest stretch without them is kept."""
    stretches = [list(run) for is_here, run in groupby(cds.parts, lambda p: p.sequence in homes) if is_here]
    parts = max(stretches, key=lambda run: sum(part.end - part.start for part in run), default=[])
    if any(p.end > homes[p.sequence][1] and (wrapped_start is None or p.sequence != sequence) for p in parts):
        parts = []
    is_resorted = wrapped_start is not None and not cds.is_ordered and bool(parts)
    if is_resorted:
        length = homes[sequence][1]
        parts.sort(
            key=lambda part: (part.start - (wrapped_start or 0)) % length, reverse=parts[0].strand == REVERSE
        )
    cds = replace(
        cds,
        parts=[cut for part in parts for cut in _cut_at_origin(part, homes)],
        transl_except=tuple(
            codon._replace(sequence=homes[codon.sequence][0])
            for codon in cds.transl_except
            if codon.sequence in homes
        ),
    )
    if is_resorted and not cds.is_phased:
        cds.start_at(0)
    return cds


def _cut_at_origin(part: Part, homes: Homes) -> Iterator[Part]:
    (name, length), (_, start, end, strand, phase) = homes[part.sequence], part
    if start < length < end:
        tail, head = (start, length), (0, min(end - length, length))
        first, second = (head, tail) if strand == REVERSE else (tail, head)
        yield Part(name, *first, strand, phase)
        yield Part(name, *second, strand, (phase - (first[1] - first[0])) % 3)
    elif length:
        yield Part(name, start % length, (end - 1) % length + 1, strand, phase)
