"""Lay a gene on a genome: under its names for the sequences, and across an origin if need be."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

from orthoduck.readers.annotations.records import REVERSE, Coding, Gene, Part, Span

_END = itemgetter(2)
Homes = Mapping[str, tuple[str, int]]  # the genome's name and length of each annotated sequence that it has


def placed(gene: Gene, homes: Homes, is_circular: bool) -> Gene:
    """The gene itself if it lies well as it is, or else a copy."""
    name, length = homes[gene.sequence]
    codings = gene.codings
    if (
        name == gene.sequence
        and not gene.parts
        and gene.end < length
        and all(_is_inside(c, name, length) for c in codings)
    ):
        return gene
    start, end = _extent(gene, codings, length, is_circular)
    wrapped_start = start if end > length else None
    transcripts = []
    for transcript in gene.transcripts:
        kept = [_placed_coding(coding, homes, gene.sequence, wrapped_start) for coding in transcript.codings]
        exons = [e._replace(sequence=homes[e.sequence][0]) for e in transcript.exons if e.sequence in homes]
        transcript = replace(transcript, codings=[coding for coding in kept if coding.parts], exons=exons)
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


def _is_inside(coding: Coding, sequence: str, length: int) -> bool:
    is_here = not coding.is_ordered or all(part.sequence == sequence for part in coding.parts)
    return is_here and coding.parts[0].sequence == sequence and max(map(_END, coding.parts)) <= length


def round_the_origin(parts: Sequence[Part], start: int, end: int, length: int) -> Span:
    """The span from start to end, or the way round through the origin where that is the shorter."""
    extent, reached = (start, end), start
    for part in sorted(parts) if end <= length else ():
        if reached + length - part.start < extent[1] - extent[0] and part.start > reached > start:
            extent = part.start, reached + length
        reached = max(reached, part.end)
    return extent


def _extent(gene: Gene, codings: list[Coding], length: int, is_circular: bool) -> Span:
    span = gene.start, gene.end
    touches_both_ends = span == (0, length)
    parts = gene.parts or [part for coding in codings for part in coding.parts if touches_both_ends]
    parts = [part for part in parts if part.sequence == gene.sequence]
    if (
        not parts
        or not (is_circular or touches_both_ends)
        or (min(parts).start, max(p.end for p in parts)) != span
    ):
        return span
    extent = round_the_origin(parts, *span, length)
    return extent if is_circular or 2 * (extent[1] - extent[0]) < length else span


def _placed_coding(coding: Coding, homes: Homes, sequence: str, wrapped_start: int | None) -> Coding:
    """Where the genome lacks the sequences of some parts, the longest stretch without them is kept."""
    stretches = [
        list(run) for is_here, run in groupby(coding.parts, lambda p: p.sequence in homes) if is_here
    ]
    parts = max(stretches, key=lambda run: sum(part.end - part.start for part in run), default=[])
    if any(p.end > homes[p.sequence][1] and (wrapped_start is None or p.sequence != sequence) for p in parts):
        parts = []
    is_resorted = wrapped_start is not None and not coding.is_ordered and bool(parts)
    if is_resorted:
        length = homes[sequence][1]
        parts.sort(
            key=lambda part: (part.start - (wrapped_start or 0)) % length, reverse=parts[0].strand == REVERSE
        )
    coding = replace(
        coding,
        parts=[cut for part in parts for cut in _cut_at_origin(part, homes)],
        transl_except=tuple(
            codon._replace(sequence=homes[codon.sequence][0])
            for codon in coding.transl_except
            if codon.sequence in homes
        ),
    )
    if is_resorted and not coding.is_phased:
        coding.start_at(0)
    return coding


def _cut_at_origin(part: Part, homes: Homes) -> Iterator[Part]:
    (name, length), (_, start, end, strand, phase) = homes[part.sequence], part
    if start < length < end:
        tail, head = (start, length), (0, min(end - length, length))
        first, second = (head, tail) if strand == REVERSE else (tail, head)
        yield Part(name, *first, strand, phase)
        yield Part(name, *second, strand, (phase - (first[1] - first[0])) % 3)
    elif length:
        yield Part(name, start % length, (end - 1) % length + 1, strand, phase)
