"""Seek exons that the protein did not prove, by aligning the gene's DNA from their neighbours on."""

from typing import NamedTuple

from orthoduck.alignment.runs import Runs
from orthoduck.lifting.models.homology import Block, blocks_of_runs
from orthoduck.lifting.models.lifted_cds import LiftedCds
from orthoduck.lifting.models.tandem_copies import dna_identity, find_repeat
from orthoduck.parameters.lifting import LIFT_EXONS, LIFT_VERDICTS, SPLICED_BANDING
from orthoduck.readers.annotations.records import Span


class Stretch(NamedTuple):
    """Successive exons of the reference, and a firm block of the supported exon on either side."""

    exons: range
    before: Block | None
    after: Block | None


def searched_interval(lifted: LiftedCds, stretch: Stretch) -> Span:
    """Between the neighbours; or beyond the only one, as far as the spliced aligner looks."""
    before, after = stretch.before, stretch.after
    if before and after:
        return before.end, after.start
    start, end = _in_gene(lifted, stretch, flank=0)
    reach = SPLICED_BANDING.intron_growth * (end - start) + SPLICED_BANDING.intron_reach
    return _beyond(lifted, stretch, reach)


def find_far(lifted: LiftedCds, number: int, found: list[Block], min_identity: float) -> list[Block]:
    """The exon next to all that are `found`, behind an intron that may have grown by any transposon."""
    exon, flank = lifted.reference[number], LIFT_EXONS.site_flank
    own = range(number, number + 1)
    stretch = Stretch(own, found[-1], None) if number > found[-1].exon else Stretch(own, None, found[0])
    start, end = _in_gene(lifted, stretch, flank=0)
    in_target = _beyond(lifted, stretch, end - start + LIFT_EXONS.max_insertion)
    runs = lifted.dna.align((exon.start - flank, exon.end + flank), in_target)
    blocks = homologous_blocks(lifted, runs, number, min_identity)
    return [] if not blocks or is_in_another_copy(lifted, stretch, found, blocks) else blocks


def _beyond(lifted: LiftedCds, stretch: Stretch, reach: int) -> Span:
    if stretch.before:
        return stretch.before.end, min(stretch.before.end + reach, lifted.limits[1])
    assert stretch.after
    return max(stretch.after.start - reach, lifted.limits[0]), stretch.after.start


def _in_gene(lifted: LiftedCds, stretch: Stretch, flank: int) -> Span:
    before, after = stretch.before, stretch.after
    start = lifted.in_gene(before.exon, before.end_offset) if before else lifted.reference[0].start - flank
    end = lifted.in_gene(after.exon, after.offset) if after else lifted.reference[-1].end + flank
    return start, end


def align_stretch(lifted: LiftedCds, stretch: Stretch) -> Runs:
    """From within the neighbours. At an end it takes in the flank, which may show a deletion."""
    start, end = _in_gene(lifted, stretch, LIFT_EXONS.end_flank)
    in_target = searched_interval(lifted, stretch)
    left = min(stretch.before.length, LIFT_EXONS.min_firm_block) if stretch.before else 0
    right = min(stretch.after.length, LIFT_EXONS.min_firm_block) if stretch.after else 0
    return lifted.dna.align(
        (start - left, end + right),
        (in_target[0] - left, in_target[1] + right),
        from_start=left > 0,
        to_end=right > 0,
    )


def room_at_end(lifted: LiftedCds, stretch: Stretch) -> tuple[Span, bool]:
    """Where the exons at an end of the gene would lie, and whether most of that DNA is gone.

    The room ends at the gene's flank if that aligns. Otherwise it may have grown.
    """
    start, end = _in_gene(lifted, stretch, flank=0)
    flank, margin = LIFT_VERDICTS.deletion_flank, LIFT_VERDICTS.gap_beside_interval
    low, high = _beyond(lifted, stretch, LIFT_EXONS.hiding_growth * (end - start))
    if stretch.before:
        runs = lifted.dna.align((end, end + flank), (low, high + flank))
        if runs.size:
            high, end = int(runs.start2[0]) + margin, int(runs.start1[0]) + margin
    else:
        runs = lifted.dna.align((start - flank, start), (low - flank, high))
        if runs.size:
            low, start = int(runs.end2[-1]) - margin, int(runs.end1[-1]) - margin
    return (low, high), runs.size > 0 and high - low < LIFT_EXONS.max_deleted_room * (end - start)


def homologous_blocks(lifted: LiftedCds, runs: Runs, number: int, min_identity: float) -> list[Block]:
    """None unless most of the exon aligns, up to its splice sites.

    Its identity counts too, since an alignment crosses unrelated bases to join two good flanks.
    """
    exon = lifted.reference[number]
    blocks = blocks_of_runs(runs, number, exon)
    if sum(block.length for block in blocks) < LIFT_EXONS.min_dna_coverage * (exon.end - exon.start):
        return []
    has_acceptor = number == 0 or blocks[0].offset - exon.offset <= LIFT_EXONS.max_overhang
    is_last = number == len(lifted.reference) - 1
    has_donor = is_last or exon.end_offset - blocks[-1].end_offset <= LIFT_EXONS.max_overhang
    return blocks if has_acceptor and has_donor and dna_identity(lifted, blocks) >= min_identity else []


def is_in_another_copy(
    lifted: LiftedCds, stretch: Stretch, supported: list[Block], blocks: list[Block]
) -> bool:
    """Whether the supported exons recur on the way to those that were found at an end."""
    if stretch.before and stretch.after:
        return False
    if stretch.before:
        return blocks[0].start < supported[-1].end or bool(find_repeat(lifted, supported, blocks[0]))
    return blocks[-1].end > supported[0].start or bool(find_repeat(lifted, supported, blocks[-1]))


def joins_without(lifted: LiftedCds, runs: Runs, number: int) -> bool:
    """Whether the DNA on both sides of an exon aligns, with neither room for it nor an N between."""
    exon = lifted.reference[number]
    middle, length = (exon.start + exon.end) // 2, exon.end - exon.start
    aligned = sum(block.length for block in blocks_of_runs(runs, number, exon))
    following = int((runs.start1 <= middle).sum())
    if aligned >= LIFT_EXONS.min_dna_coverage * length or not 0 < following < runs.size:
        return False
    start, end = int(runs.end2[following - 1]), int(runs.start2[following])
    has_room = aligned + end - start >= LIFT_EXONS.min_dna_coverage * length
    return not has_room and not lifted.dna.has_gap(start - length, end + length)
