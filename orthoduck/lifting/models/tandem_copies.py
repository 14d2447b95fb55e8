"""Keep a model within one copy of a gene. An intron that holds its exons again joins two copies."""

from itertools import pairwise

import numpy as np

from orthoduck.lifting.models.homology import Block
from orthoduck.lifting.models.lifted_cds import LiftedCds, Repeat
from orthoduck.lifting.models.spliced_spans import between, total_length
from orthoduck.parameters.lifting import LIFT_EXONS
from orthoduck.readers.annotations.records import Span


def keep_out_of(lifted: LiftedCds, barred: Span) -> None:
    """Keep to one side of another gene. No block may be left."""
    before = [block for block in lifted.blocks if block.end <= barred[0]]
    after = [block for block in lifted.blocks if block.start >= barred[1]]
    if sum(block.length for block in before) >= sum(block.length for block in after):
        lifted.blocks, lifted.limits = before, (lifted.limits[0], barred[0])
    else:
        lifted.blocks, lifted.limits = after, (barred[1], lifted.limits[1])


def keep_to_one_copy(lifted: LiftedCds) -> None:
    """Drop the blocks of the other copy. The search for missing exons then stays out of it."""
    for index, (last, first) in enumerate(pairwise(lifted.blocks), start=1):
        if first.start - last.end < LIFT_EXONS.min_copy_room and first.offset >= last.end_offset:
            continue
        old_length = lifted.in_gene(first.exon, first.offset) - lifted.in_gene(last.exon, last.end_offset)
        if first.start - last.end < old_length + LIFT_EXONS.min_copy_room:
            continue
        earlier, later = lifted.blocks[:index], lifted.blocks[index:]
        earlier_again, later_again = find_repeat(lifted, earlier, first), find_repeat(lifted, later, last)
        if earlier_again and later_again:  # both copies are whole
            keeps_earlier: bool | None = _identical_bases(lifted, earlier) >= _identical_bases(lifted, later)
        elif earlier_again:
            keeps_earlier = _keeps_repeated_side(lifted, earlier, later, earlier_again)
        elif later_again:
            keeps_later = _keeps_repeated_side(lifted, later, earlier, later_again)
            keeps_earlier = None if keeps_later is None else not keeps_later
        else:
            continue
        if keeps_earlier is None:
            continue
        low, high = lifted.limits
        if keeps_earlier:
            lifted.blocks, high = earlier, earlier_again.start if earlier_again else first.start
        else:
            lifted.blocks, low = later, later_again.end if later_again else last.end
        lifted.limits = low, high
        keep_to_one_copy(lifted)
        return


def _identical_bases(lifted: LiftedCds, blocks: list[Block]) -> float:
    return dna_identity(lifted, blocks) * sum(block.length for block in blocks)


def _keeps_repeated_side(
    lifted: LiftedCds, side: list[Block], rest: list[Block], repeat: Repeat
) -> bool | None:
    """None if the repeat is only a decayed piece within the gene's own intron."""
    own_identity = dna_identity(lifted, side)
    if repeat.identity >= own_identity - LIFT_EXONS.copy_identity_margin:
        return False  # it is as good, and nearer to the rest
    is_rest_like_repeat = dna_identity(lifted, rest) < (own_identity + repeat.identity) / 2
    return True if is_rest_like_repeat else None


def find_repeat(lifted: LiftedCds, side: list[Block], beyond: Block) -> Repeat | None:
    """The nearest bases of `side`, if they recur before `beyond` in the target, and not in the source."""
    spans = _in_gene(lifted, side)
    length = total_length(spans)
    sought = min(length, LIFT_EXONS.copy_probe)
    if side[0].start < beyond.start:
        probe = between(spans, length - sought, length)
        last, first = side[-1], beyond
    else:
        probe = between(spans, 0, sought)
        last, first = beyond, side[0]
    in_gene = lifted.in_gene(last.exon, last.end_offset), lifted.in_gene(first.exon, first.offset)
    return lifted.dna.new_repeat(tuple(probe), in_gene, (last.end, first.start))


def dna_identity(lifted: LiftedCds, blocks: list[Block]) -> float:
    in_target = lifted.dna.target(*((block.start, block.end) for block in blocks))
    return float(np.mean(lifted.dna.source(*_in_gene(lifted, blocks)) == in_target))


def _in_gene(lifted: LiftedCds, blocks: list[Block]) -> list[Span]:
    starts = [lifted.in_gene(block.exon, block.offset) for block in blocks]
    return [(start, start + block.length) for start, block in zip(starts, blocks, strict=True)]
