"""The alignment of a reference CDS to the target: blocks of homologous bases, and introns."""

from bisect import bisect_right
from typing import NamedTuple

from orthoduck.alignment.runs import Runs
from orthoduck.alignment.spliced.traceback import FRAME_SLIP, INTRON, MATCH
from orthoduck.lifting.cds_alignment import Cigar
from orthoduck.lifting.source import CodingExon
from orthoduck.parameters.lifting import LIFT_EXONS
from orthoduck.readers.annotations.records import Span


class Block(NamedTuple):
    """Bases of one exon of the reference that align without a gap."""

    exon: int
    offset: int  # in the reference CDS
    start: int  # on the target's strand
    length: int

    @property
    def end(self) -> int:
        return self.start + self.length

    @property
    def end_offset(self) -> int:
        return self.offset + self.length

    def position_of(self, offset: int) -> int:
        """Where a base of the reference CDS lies, on this block's diagonal."""
        return self.start + offset - self.offset


def read_cigar(cigar: Cigar, exons: list[CodingExon]) -> tuple[list[Block], list[Span]]:
    """The blocks and the introns. The two halves of a codon that an intron splits join the blocks."""
    pieces: list[tuple[int, int, int]] = []  # offset, start and length

    def add(offset: int, start: int, length: int) -> None:
        if pieces:
            last_offset, last_start, last_length = pieces[-1]
            if (last_offset + last_length, last_start + last_length) == (offset, start):
                pieces[-1] = last_offset, last_start, last_length + length
                return
        pieces.append((offset, start, length))

    introns = []
    in_frame = cigar[0].start  # the last position that is known to lie between two codons
    for operation in cigar:
        if operation.kind == MATCH:
            add(3 * operation.residue, operation.start, operation.end - operation.start)
        if operation.kind in (MATCH, FRAME_SLIP, INTRON):
            phase = (operation.start - in_frame) % 3
            in_frame = operation.end
        if operation.kind == INTRON:
            introns.append((operation.start, operation.end))
            if phase:
                add(3 * operation.residue, operation.start - phase, phase)
                add(3 * operation.residue + phase, operation.end, 3 - phase)
                in_frame += 3 - phase
    return _cut_at_exons(pieces, exons), introns


def _cut_at_exons(pieces: list[tuple[int, int, int]], exons: list[CodingExon]) -> list[Block]:
    ends = [exon.end_offset for exon in exons]
    blocks = []
    for offset, start, length in pieces:
        first, stop = offset, min(offset + length, ends[-1])
        while first < stop:
            exon = bisect_right(ends, first)
            own = min(stop, ends[exon]) - first
            blocks.append(Block(exon, first, start + first - offset, own))
            first += own
    return blocks


def blocks_of_runs(runs: Runs, number: int, exon: CodingExon) -> list[Block]:
    """What an alignment of the gene's DNA holds of one exon."""
    blocks = []
    first_base = exon.start + max(-exon.offset, 0)
    for in_gene, in_target, length in runs.select((runs.start1 < exon.end) & (runs.end1 > first_base)).rows():
        start, end = max(in_gene, first_base), min(in_gene + length, exon.end)
        blocks.append(
            Block(number, exon.offset + start - exon.start, in_target + start - in_gene, end - start)
        )
    return blocks


def by_exon(blocks: list[Block]) -> dict[int, list[Block]]:
    grouped: dict[int, list[Block]] = {}
    for block in blocks:
        grouped.setdefault(block.exon, []).append(block)
    return grouped


def firm_blocks(blocks: list[Block]) -> list[Block]:
    """Those that are too long to be chance, or else the longest."""
    if len(blocks) == 1:
        return blocks
    firm = [block for block in blocks if block.length >= LIFT_EXONS.min_firm_block]
    return firm or [max(blocks, key=lambda block: block.length)]
