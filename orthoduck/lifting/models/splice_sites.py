"""Join the exons that were found, and list the splice sites that are lost or have moved.

The spliced aligner finds some open frame if it can. Its intron stays only if it lies at the homologous sites,
or near them and in frame. Otherwise the homologous sites are written, with whatever is wrong with them.
"""

from itertools import pairwise
from typing import NamedTuple

from orthoduck.alignment.spliced.signals import BASE_CODES
from orthoduck.lifting.codons import IS_STOP, codons_of
from orthoduck.lifting.models.findings import LOST_SPLICE_SITE, MOVED_SPLICE_SITE, Mutation
from orthoduck.lifting.models.homology import Block, by_exon, firm_blocks
from orthoduck.lifting.models.lifted_cds import LiftedCds
from orthoduck.lifting.models.spliced_spans import total_length, without
from orthoduck.parameters.lifting import LIFT_EXONS, LIFT_SOURCE
from orthoduck.readers.annotations.records import Span


class _Site(NamedTuple):
    """The homolog of an exon's edge."""

    exon: int
    codon: int
    position: int  # of the edge
    pair_start: int  # of the intron's two outer bases
    is_known: bool  # or only extrapolated
    is_splice_site: bool

    @property
    def is_dead(self) -> bool:
        return self.is_known and not self.is_splice_site

    def mutation(self, kind: str) -> Mutation:
        return Mutation(kind, self.exon, self.codon, self.pair_start)


def join_exons(lifted: LiftedCds) -> None:
    aligned = list(lifted.blocks)
    for (exon, earlier), (_, later) in pairwise(by_exon(aligned).items()):
        # The last junction may have revised them.
        if lifted.blocks != aligned and any(block not in lifted.blocks for block in earlier):
            earlier = [block for block in lifted.blocks if block.exon == exon]
        _join(lifted, firm_blocks(earlier)[-1], firm_blocks(later)[0])
    start, end = lifted.blocks[0].start, lifted.blocks[-1].end
    lifted.introns = [intron for intron in lifted.introns if start < intron[0] and intron[1] < end]


def _join(lifted: LiftedCds, left: Block, right: Block) -> None:
    low, high = left.end, right.start
    introns = [intron for intron in lifted.introns if low <= intron[0] and intron[1] <= high]
    are_adjacent = right.exon == left.exon + 1
    unaligned = right.offset - left.end_offset
    if are_adjacent and unaligned == 0 and introns == [(low, high)]:
        return
    if right.start - left.end < unaligned + LIFT_SOURCE.min_intron and not introns and are_adjacent:
        return  # the intron is gone

    donor, acceptor = _donor(lifted, left, right, introns), _acceptor(lifted, left, right, introns)
    sites = donor, acceptor
    homologous = [(donor.position, acceptor.position)]
    if not left.start < donor.position < acceptor.position < right.end:
        _set_introns(lifted, left, right, introns)
        return
    if are_adjacent and introns != homologous:
        if not (donor.is_known or acceptor.is_known) and introns:
            _set_introns(lifted, left, right, introns)
            return
        is_sound = (
            donor.is_splice_site and acceptor.is_splice_site and _is_open(lifted, left, right, homologous)
        )
        if (
            not is_sound
            and _is_open(lifted, left, right, introns)
            and _is_near(left, right, introns, homologous)
        ):
            _set_introns(lifted, left, right, introns)
            lifted.mutations += [
                site.mutation(MOVED_SPLICE_SITE) for site in _moved(donor, acceptor, introns)
            ]
            return
    if are_adjacent and introns == homologous and _is_open(lifted, left, right, introns):
        _set_introns(lifted, left, right, introns)
        return
    _splice_at(lifted, left, right, donor.position, acceptor.position)
    lifted.mutations += [site.mutation(LOST_SPLICE_SITE) for site in sites if site.is_dead]


def _moved(donor: _Site, acceptor: _Site, introns: list[Span]) -> list[_Site]:
    """An intron that is read through counts as one event."""
    if not introns:
        return [acceptor if acceptor.is_dead and not donor.is_dead else donor]
    used = (donor, introns[0][0]), (acceptor, introns[-1][1])
    return [site for site, position in used if position != site.position]


def _is_open(lifted: LiftedCds, left: Block, right: Block, introns: list[Span]) -> bool:
    """Whether these introns lead from one block to the other in frame, with no stop codon."""
    start = max(left.start, left.end - 3 * LIFT_EXONS.min_firm_block)
    start += -(left.offset + start - left.start) % 3
    end = min(right.end, right.start + 3 * LIFT_EXONS.min_firm_block)
    spans = without([(start, end)], introns)
    if not spans or (total_length(spans) - (right.offset + end - right.start)) % 3:
        return False
    codons = codons_of(lifted.dna.target(*spans))[:-1]  # the last may be the gene's own stop
    return not IS_STOP[lifted.genetic_code, codons].any()


def _is_near(left: Block, right: Block, introns: list[Span], homologous: list[Span]) -> bool:
    """By the bases that one way of splicing reads and the other does not."""
    used = without([(left.start, right.end)], introns)
    expected = without([(left.start, right.end)], homologous)
    changed = total_length(without(used, expected)) + total_length(without(expected, used))
    return changed <= LIFT_EXONS.max_site_shift


def _set_introns(lifted: LiftedCds, left: Block, right: Block, introns: list[Span]) -> None:
    """Any that overlaps the two blocks led to an exon that was dropped."""
    others = [(start, end) for start, end in lifted.introns if end <= left.start or start >= right.end]
    lifted.introns = sorted([*others, *introns])


def _splice_at(lifted: LiftedCds, left: Block, right: Block, donor: int, acceptor: int) -> None:
    """The exons' outermost bases become blocks, so that an indel before them is read off like any other."""
    end_offset, offset = lifted.reference[left.exon].end_offset, lifted.reference[right.exon].offset
    kept_left = min(left.length, donor - 1 - left.start, end_offset - 1 - left.offset)
    cut_right = max(0, acceptor + 1 - right.start, offset + 1 - right.offset)
    earlier = [left._replace(length=kept_left), Block(left.exon, end_offset - 1, donor - 1, 1)]
    if left.position_of(end_offset) == donor:
        earlier = [left._replace(length=end_offset - left.offset)]
    rest = Block(right.exon, right.offset + cut_right, right.start + cut_right, right.length - cut_right)
    later = [Block(right.exon, offset, acceptor, 1), rest]
    if right.position_of(offset) == acceptor:
        later = [Block(right.exon, offset, acceptor, right.end_offset - offset)]
    first, last = lifted.blocks.index(left), lifted.blocks.index(right)
    lifted.blocks[first : last + 1] = [block for block in (*earlier, *later) if block.length > 0]
    _set_introns(lifted, left, right, [(donor, acceptor)])


def _donor(lifted: LiftedCds, left: Block, right: Block, introns: list[Span]) -> _Site:
    exon, flank = lifted.reference[left.exon], LIFT_EXONS.site_flank
    pairs = lifted.dna.inputs.signals.donor_pairs[lifted.cds]
    on_diagonal, unaligned = left.position_of(exon.end_offset), exon.end_offset - left.end_offset
    position = on_diagonal if unaligned <= LIFT_EXONS.max_overhang else None
    if position is None or not _is_allowed(lifted, pairs, position):
        held = min(left.length, flank)
        runs = lifted.dna.align(
            (exon.end - unaligned - held, exon.end + flank),
            (left.end - held, min(on_diagonal + flank + LIFT_EXONS.max_site_shift, right.start)),
            from_start=True,
        )
        position = _projected(runs.rows(), exon.end, default=position)
    is_known = position is not None
    if position is None:
        position = introns[0][0] if introns else on_diagonal
    is_site = _is_allowed(lifted, pairs, position)
    return _Site(left.exon, (exon.end_offset - 1) // 3, position, position, is_known, is_site)


def _acceptor(lifted: LiftedCds, left: Block, right: Block, introns: list[Span]) -> _Site:
    exon, flank = lifted.reference[right.exon], LIFT_EXONS.site_flank
    pairs = lifted.dna.inputs.signals.acceptor_pairs[lifted.cds]
    on_diagonal, unaligned = right.position_of(exon.offset), right.offset - exon.offset
    position = on_diagonal if unaligned <= LIFT_EXONS.max_overhang else None
    if position is None or not _is_allowed(lifted, pairs, position - 2):
        held = min(right.length, flank)
        runs = lifted.dna.align(
            (exon.start - flank, exon.start + unaligned + held),
            (max(on_diagonal - flank - LIFT_EXONS.max_site_shift, left.end), right.start + held),
            to_end=True,
        )
        position = _projected(runs.rows(), exon.start, default=position)
    is_known = position is not None
    if position is None:
        position = introns[-1][1] if introns else on_diagonal
    is_site = _is_allowed(lifted, pairs, position - 2)
    return _Site(right.exon, exon.offset // 3, position, position - 2, is_known, is_site)


def _projected(runs: list[tuple[int, int, int]], edge: int, default: int | None) -> int | None:
    """By a run that holds bases on both sides of an exon's edge."""
    for in_gene, in_target, length in runs:
        if in_gene + 2 <= edge <= in_gene + length - 2:
            return in_target + edge - in_gene
    return default


def _is_allowed(lifted: LiftedCds, pairs: int, position: int) -> bool:
    first, second = lifted.dna.target((position, position + 2)).tolist()
    return bool(pairs >> (BASE_CODES * first + second) & 1)
