"""Which exons of the reference are in the target. The others are lost, diverged or hidden."""

from itertools import groupby, takewhile
from typing import NamedTuple

import numpy as np

from orthoduck.alignment import statistics
from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.alignment.runs import Runs
from orthoduck.alignment.spliced.matrix import STOP_RESIDUE, UNKNOWN_RESIDUE
from orthoduck.lifting.codons import CODON_TABLES, codons_of
from orthoduck.lifting.models import exon_search
from orthoduck.lifting.models.exon_search import Stretch
from orthoduck.lifting.models.findings import (
    DIVERGED_EXON,
    EXON_BEYOND_END,
    EXON_IN_GAP,
    GAP,
    LOST_EXON,
    SEQUENCE_END,
    Mutation,
    obstacle_within,
)
from orthoduck.lifting.models.homology import Block, by_exon, firm_blocks
from orthoduck.lifting.models.lifted_cds import LiftedCds
from orthoduck.lifting.models.tandem_copies import dna_identity
from orthoduck.parameters.lifting import LIFT_EXONS, LIFT_VERDICTS
from orthoduck.parameters.scoring import SCORING

# A mutation to a stop codon does not make an exon less homologous.
_RESIDUES = np.where(CODON_TABLES == STOP_RESIDUE, UNKNOWN_RESIDUE, CODON_TABLES)
_STATE_BEHIND = {GAP: EXON_IN_GAP, SEQUENCE_END: EXON_BEYOND_END}


class Similarity(NamedTuple):
    """Of the whole codons in some blocks."""

    residues: int = 0
    identical: int = 0
    score: int = 0

    @property
    def identity(self) -> float:
        return self.identical / max(self.residues, 1)


class _Evidence(NamedTuple):
    """For an exon where the protein aligned it."""

    significance: float  # of its score, in the interval between the exons around it
    ends_in_place: int  # of its two: at a splice site in the reference's phase, or at a start or stop codon
    is_as_conserved: bool

    @property
    def bits(self) -> float:
        return self.significance + LIFT_EXONS.bits_per_end * self.ends_in_place


def exon_similarities(lifted: LiftedCds) -> dict[int, Similarity]:
    """An exon scores what its best run of blocks does, so that a stray end does not count against it."""
    spans, wanted, bounds = [], [], [0]
    protein = lifted.protein.data
    for _, offset, start, length in lifted.blocks:
        first = (offset + 2) // 3
        stop = max(min((offset + length) // 3, len(protein)), first)
        spans.append((start + 3 * first - offset, start + 3 * stop - offset))
        wanted.append(protein[first:stop])
        bounds.append(bounds[-1] + stop - first)
    found = _RESIDUES[lifted.genetic_code].take(codons_of(lifted.dna.target(*spans)))
    residues = np.frombuffer(b"".join(wanted), np.uint8)
    totals = np.zeros((2, len(found) + 1), np.int64)
    totals[0, 1:], totals[1, 1:] = BLOSUM62[residues, found], residues == found
    scores, identities = totals.cumsum(axis=1).take(bounds, axis=1).tolist()

    similarities: dict[int, Similarity] = {}
    running = 0
    for number, block in enumerate(lifted.blocks):
        running = max(running - SCORING.gap_open, 0) if block.exon in similarities else 0
        running += scores[number + 1] - scores[number]
        codons, identical, best = similarities.get(block.exon, (0, 0, 0))
        similarities[block.exon] = Similarity(
            codons + bounds[number + 1] - bounds[number],
            identical + identities[number + 1] - identities[number],
            max(best, running),
        )
    return similarities


def summed(similarities: dict[int, Similarity]) -> Similarity:
    return Similarity(*map(sum, zip(*similarities.values(), strict=True)))


def settle_exons(lifted: LiftedCds) -> Similarity:
    """Keep the blocks of the exons that are found, and list the others. Returns how alike the blocks are."""
    similarities = exon_similarities(lifted)
    if len(lifted.reference) == 1:
        return summed(similarities)
    found = by_exon(lifted.blocks)
    evidence = _weigh(lifted, found, similarities)
    supported = {
        exon: similarities[exon]
        for exon, own in evidence.items()
        if own.bits >= LIFT_EXONS.sure_significance and own.is_as_conserved
    }
    best = max(similarities, key=lambda exon: similarities[exon].score)
    supported[best] = similarities[best]  # placing has shown that the locus is no chance
    if len(supported) == len(lifted.reference):
        return summed(similarities)

    search = _Search(lifted, found, evidence, supported)
    for is_supported, exons in groupby(range(len(lifted.reference)), key=supported.__contains__):
        if not is_supported:
            search.settle(list(exons))
    aligned, lifted.blocks = (
        lifted.blocks,
        _in_order([block for exon in sorted(found) for block in found[exon]]),
    )
    _list_missing(lifted, search.states)
    return summed(similarities if lifted.blocks == aligned else exon_similarities(lifted))


def _weigh(
    lifted: LiftedCds, found: dict[int, list[Block]], similarities: dict[int, Similarity]
) -> dict[int, _Evidence]:
    numbers, total = list(found), summed(similarities)
    codons = [_codons_in(lifted, exon) for exon in numbers]
    # The blocks before each exon and after it.
    befores = [None, *(found[exon][-1] for exon in numbers[:-1])]
    afters = [*(found[exon][0] for exon in numbers[1:]), None]
    significances = [0.0]
    if len(numbers) > 1:
        stretches = map(Stretch, [range(exon, exon + 1) for exon in numbers], befores, afters)
        intervals = [exon_search.searched_interval(lifted, stretch) for stretch in stretches]
        spaces = [own * max(end - start, 1) for own, (start, end) in zip(codons, intervals, strict=True)]
        scores = [similarities[exon].score for exon in numbers]
        significances = statistics.significance(np.array(scores), np.array(spaces)).tolist()

    evidence = {}
    for index, exon in enumerate(numbers):
        own, blocks, reference = similarities[exon], found[exon], lifted.reference[exon]
        other_identity = (total.identical - own.identical) / max(total.residues - own.residues, 1)
        # An inner exon has no reason to align only in part. Its two outer codons may be split.
        residues = max(own.residues, codons[index] - 2) if 0 < index < len(numbers) - 1 else own.residues
        ends_in_place = (blocks[0].offset <= max(reference.offset, 0)) + (
            blocks[-1].end_offset == reference.end_offset
        )
        is_as_conserved = own.identical >= LIFT_EXONS.min_identity_ratio * other_identity * residues
        evidence[exon] = _Evidence(significances[index], ends_in_place, is_as_conserved)
    return evidence


def _codons_in(lifted: LiftedCds, exon: int) -> int:
    return max((lifted.reference[exon].end - lifted.reference[exon].start) // 3, 1)


def _significance(lifted: LiftedCds, stretch: Stretch, exon: int, score: float) -> float:
    start, end = exon_search.searched_interval(lifted, stretch)
    return float(statistics.significance(score, _codons_in(lifted, exon) * max(end - start, 1)))


class _Search:
    """Settles the exons in doubt. It revises `found`, and notes the state of each that is not there."""

    def __init__(
        self,
        lifted: LiftedCds,
        found: dict[int, list[Block]],
        evidence: dict[int, _Evidence],
        supported: dict[int, Similarity],
    ) -> None:
        self.lifted, self.found, self.evidence = lifted, found, evidence
        self.supported = [block for exon in sorted(supported) for block in found[exon]]
        self.similarity = summed(supported)
        self.dna_identity = dna_identity(lifted, self.supported)
        self.states: dict[int, str] = {}

    def settle(self, exons: list[int]) -> None:
        before, after = self.found.get(exons[0] - 1), self.found.get(exons[-1] + 1)
        stretch = Stretch(
            range(exons[0], exons[-1] + 1),
            firm_blocks(before)[-1] if before else None,
            firm_blocks(after)[0] if after else None,
        )
        runs = exon_search.align_stretch(self.lifted, stretch)
        by_dna = self._found_by_dna(stretch, runs)
        for exon in exons:
            by_protein = self.found.pop(exon, [])
            is_deleted = exon_search.joins_without(self.lifted, runs, exon)
            if by_protein and exon in by_dna:
                is_kept = _overlap(by_protein, by_dna[exon])
            else:
                is_kept = bool(by_protein) and not is_deleted and self._stands_alone(stretch, exon)
            if is_kept:
                self.found[exon] = by_protein
            elif exon in by_dna:
                self.found[exon] = by_dna[exon]
            elif is_deleted:
                self.states[exon] = LOST_EXON
        if not (before and after):
            self._search_far(stretch)
        for exon in exons:
            if exon not in self.found and exon not in self.states:
                self.states[exon] = self._state_of_missing(stretch, exon)

    def _found_by_dna(self, stretch: Stretch, runs: Runs) -> dict[int, list[Block]]:
        min_identity = LIFT_EXONS.min_dna_identity_ratio * self.dna_identity
        by_dna = {
            exon: exon_search.homologous_blocks(self.lifted, runs, exon, min_identity)
            for exon in stretch.exons
        }
        blocks = [block for own in by_dna.values() for block in own]
        if not blocks or exon_search.is_in_another_copy(self.lifted, stretch, self.supported, blocks):
            return {}
        return {exon: own for exon, own in by_dna.items() if own}

    def _search_far(self, stretch: Stretch) -> None:
        """From the outermost exon that was found, for as long as the next one is."""
        if stretch.before:
            outward = range(max(self.found) + 1, stretch.exons.stop)
        else:
            outward = range(min(self.found) - 1, -1, -1)
        if not any(self._would_be_found(stretch, exon) for exon in outward):
            return
        min_identity = LIFT_EXONS.min_far_identity_ratio * self.dna_identity
        for exon in takewhile(lambda own: own not in self.states, outward):
            found = [block for own in sorted(self.found) for block in self.found[own]]
            if not (blocks := exon_search.find_far(self.lifted, exon, found, min_identity)):
                return
            self.found[exon] = blocks

    def _stands_alone(self, stretch: Stretch, exon: int) -> bool:
        """Whether an exon is kept though the DNA around it does not align."""
        own = self.evidence[exon]
        if own.significance >= LIFT_EXONS.sure_significance:
            return True
        if not self._would_be_found(stretch, exon) and own.ends_in_place == 2:
            return True  # no score could prove it
        return own.is_as_conserved and own.bits >= LIFT_EXONS.min_significance

    def _would_be_found(self, stretch: Stretch, exon: int) -> bool:
        """Whether it would be significant even if it were far less conserved than the others."""
        score_per_residue = self.similarity.score / max(self.similarity.residues, 1)
        score = LIFT_EXONS.min_identity_ratio * score_per_residue * _codons_in(self.lifted, exon)
        return _significance(self.lifted, stretch, exon, score) >= LIFT_EXONS.min_significance

    def _state_of_missing(self, stretch: Stretch, exon: int) -> str:
        """Outer exons are often replaced. To be lost, they must be gone or hold much of the protein."""
        lifted = self.lifted
        if stretch.before and stretch.after:
            room, is_gone = (stretch.before.end, stretch.after.start), False
            is_telling = self._would_be_found(stretch, exon)
        else:
            room, is_gone = exon_search.room_at_end(lifted, stretch)
            missing = sum(_codons_in(lifted, other) for other in stretch.exons if other not in self.found)
            is_telling = missing > (1 - LIFT_VERDICTS.min_length_ratio) * len(lifted.protein)
        if obstacle := obstacle_within(lifted.dna.inputs.target, lifted.dna.strand_id, *room):
            return _STATE_BEHIND[obstacle]
        is_conserved = self.similarity.identity >= LIFT_VERDICTS.conserved_identity
        return LOST_EXON if is_gone or (is_conserved and is_telling) else DIVERGED_EXON


def _overlap(one: list[Block], other: list[Block]) -> bool:
    return any(own.start < block.end and block.start < own.end for own in firm_blocks(one) for block in other)


def _in_order(blocks: list[Block]) -> list[Block]:
    """Of two blocks that cross, as a stray one may with an exon that was found anew, the longer stays."""
    kept: list[Block] = []
    for block in blocks:
        while kept and block.start < kept[-1].end and kept[-1].length < block.length:
            kept.pop()
        if not kept or block.start >= kept[-1].end:
            kept.append(block)
    return kept


def _list_missing(lifted: LiftedCds, states: dict[int, str]) -> None:
    found = by_exon(lifted.blocks)
    for is_found, numbers in groupby(range(len(lifted.reference)), key=found.__contains__):
        if is_found:
            continue
        kinds = {exon: states.get(exon, DIVERGED_EXON) for exon in numbers}
        before, after = found.get(min(kinds) - 1), found.get(max(kinds) + 1)
        bases = lifted.reference[max(kinds)].end_offset - lifted.reference[min(kinds)].offset
        # An exon that may be there, unseen, may also restore the frame.
        shifts_frame = bool(before and after) and bases % 3 != 0 and set(kinds.values()) == {LOST_EXON}
        position = firm_blocks(before)[-1].end - 1 if before else lifted.blocks[0].start
        for exon, kind in kinds.items():
            codon = max(lifted.reference[exon].offset, 0) // 3
            lifted.mutations.append(
                Mutation(kind, exon, codon, position, _codons_in(lifted, exon), shifts_frame)
            )
        lifted.obstacles += [obstacle for obstacle, kind in _STATE_BEHIND.items() if kind in kinds.values()]
