"""Lay a gene on a sequence of known length: across the origin if need be, its pieces in reading order."""

from collections.abc import Iterator
from dataclasses import replace

from orthoduck.readers.annotations.records import REVERSE, UNKNOWN_PHASE, Coding, Gene, Piece, Span


def placed(gene: Gene, sequence: str, length: int, is_circular: bool) -> Gene:
    start, end = _extent(gene, length, is_circular)
    origin_shift = length if end > length else 0
    codings = [_placed_coding(coding, length, start, origin_shift) for coding in gene.codings]
    codings = [coding for coding in codings if coding.parts]
    gene = replace(gene, sequence=sequence, start=start, end=end, transcripts=[], parts=())
    for coding in _distinct(codings):
        coding.parts = [part._replace(sequence=sequence) for part in coding.parts]
        gene.add_coding(coding)
    return gene


def _extent(gene: Gene, length: int, is_circular: bool) -> Span:
    """The span of all parts, or the way round through the origin where that is the shorter."""
    touches_both_ends = gene.start == 0 and gene.end == length
    if not gene.parts or gene.end > length or not (is_circular or touches_both_ends):
        return gene.start, gene.end
    extent, reached = (gene.start, gene.end), gene.start
    for start, end in sorted(part[1:3] for part in gene.parts):
        if reached + length - start < extent[1] - extent[0] and start > reached:
            extent = start, reached + length
        reached = max(reached, end)
    return extent if is_circular or 2 * (extent[1] - extent[0]) < length else (gene.start, gene.end)


def _placed_coding(coding: Coding, length: int, gene_start: int, origin_shift: int) -> Coding:
    pieces = list(dict.fromkeys(coding.pieces()))  # a line given twice is one piece
    if not origin_shift and max(part.end for part in coding.parts) > length:
        pieces = []
    if not coding.is_ordered and len({strand for _, _, strand, _ in pieces}) == 1:
        pieces.sort(
            key=lambda piece: piece[0] + (origin_shift if piece[0] < gene_start else 0),
            reverse=pieces[0][2] == REVERSE,
        )
    if len(pieces) > 1 and _has_false_phases(pieces):
        pieces = [(start, end, strand, UNKNOWN_PHASE) for start, end, strand, _ in pieces]
    result = Coding(coding.label, genetic_code=coding.genetic_code, is_ordered=True)
    next_phase = 0
    for start, end, strand, given in _cut_at_origin(pieces, length) if origin_shift else pieces:
        phase = next_phase if given == UNKNOWN_PHASE else given
        result.add(start, end, strand, phase)
        next_phase = (phase - (end - start)) % 3
    return result


def _has_false_phases(pieces: list[Piece]) -> bool:
    """Whole codons whose phases contradict one another: some writers count phases from the wrong end."""
    length, frames = 0, set()
    for start, end, _, phase in pieces:
        if phase != UNKNOWN_PHASE:
            frames.add((length + phase) % 3)
        length += end - start
    return len(frames) > 1 and length % 3 == 0


def _cut_at_origin(pieces: list[Piece], length: int) -> Iterator[Piece]:
    for start, end, strand, phase in pieces:
        if start < length < end:
            tail, head = (start, length), (0, min(end - length, length))
            first, second = (head, tail) if strand == REVERSE else (tail, head)
            yield *first, strand, phase
            yield *second, strand, UNKNOWN_PHASE
        else:
            yield start % length, (end - 1) % length + 1, strand, phase


def _distinct(codings: list[Coding]) -> list[Coding]:
    """Number the labels that recur, since they alone tell a gene's coding sequences apart."""
    labels: set[str] = set()
    for index, coding in enumerate(codings, start=1):
        while coding.label in labels:
            coding.label += f"#{index}"
        labels.add(coding.label)
    return codings
