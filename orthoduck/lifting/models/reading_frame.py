"""From a protein's alignment to a CDS, with its inactivating mutations."""

from itertools import accumulate

import numpy as np

from orthoduck.alignment.spliced.traceback import FRAME_SLIP, IN_FRAME_STOP, INTRON, MATCH
from orthoduck.lifting.cds_alignment import Cigar, matches_of
from orthoduck.lifting.codons import IS_STOP, codons_of
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.causes import FRAMESHIFT, GAP, PREMATURE_STOP, SHORTENED
from orthoduck.lifting.models.lifted_cds import CdsSegment, LiftedCds
from orthoduck.lifting.models.lost_exons import note_lost_exons
from orthoduck.lifting.models.start_stop import find_start, find_stop
from orthoduck.parameters.lifting import LIFT_MODELS, LIFT_VERDICTS

_MUTATION_OF_KIND = {FRAME_SLIP: FRAMESHIFT, IN_FRAME_STOP: PREMATURE_STOP}


def build_cds(inputs: LiftInputs, cds: int, strand_id: int, whole_cigar: Cigar) -> LiftedCds:
    lifted = LiftedCds(inputs, cds, strand_id)
    residues = lifted.reference_residues
    cigar = _from_match_to_match(_without_broken_ends(lifted, whole_cigar))
    matches = matches_of(cigar)
    lifted.segments = _segments(cigar)
    for mutation in _mutations(cigar):
        lifted.note(mutation)

    find_start(lifted, unaligned=matches[0].residue)
    has_aligned_stop = matches[-1].end_residue > residues
    if inputs.source.reference.has_stop[cds] and not has_aligned_stop:
        find_stop(lifted)
    note_lost_exons(lifted, matches)

    if _holds_a_gap(lifted):
        lifted.note(GAP)
    if _has_split_stop(lifted):
        lifted.note(PREMATURE_STOP)
    if not lifted.causes and lifted.length < 3 * LIFT_VERDICTS.min_length_ratio * residues:
        lifted.note(SHORTENED)
    unaligned = residues - sum(match.codons for match in matches)
    if lifted.causes and _is_gap_to_blame(lifted, whole_cigar, unaligned):
        lifted.note(GAP)
    return lifted


def _mutations(cigar: Cigar) -> list[str]:
    return [_MUTATION_OF_KIND[operation.kind] for operation in cigar if operation.kind in _MUTATION_OF_KIND]


def _without_broken_ends(lifted: LiftedCds, cigar: Cigar) -> Cigar:
    """If most of the alignment lies between two mutations, only that. One that cuts off much is noted."""
    mutations = _mutations(cigar)
    if not mutations:
        return cigar
    sections = _split_at_mutations(cigar)
    codons = [sum(match.codons for match in matches_of(section)) for section in sections]
    best = codons.index(max(codons))
    if codons[best] < max(1, LIFT_MODELS.min_clean_fraction * sum(codons)):
        return cigar
    slight = max(LIFT_VERDICTS.slight_residues, LIFT_VERDICTS.slight_fraction * lifted.reference_residues)
    if sum(codons[:best]) >= slight:
        lifted.note(mutations[best - 1])
    if sum(codons[best + 1 :]) >= slight:
        lifted.note(mutations[best])
    return sections[best]


def _split_at_mutations(cigar: Cigar) -> list[Cigar]:
    """A premature stop codon is cut off the match that it ends."""
    stop_ends = {operation.end for operation in cigar if operation.kind == IN_FRAME_STOP}
    sections: list[Cigar] = [[]]
    for operation in cigar:
        if operation.kind in _MUTATION_OF_KIND:
            sections.append([])
        elif operation.kind != MATCH or operation.end not in stop_ends:
            sections[-1].append(operation)
        elif operation.codons > 1:
            sections[-1].append(operation._replace(end=operation.end - 3))
    return sections


def _from_match_to_match(cigar: Cigar) -> Cigar:
    indexes = [index for index, operation in enumerate(cigar) if operation.kind == MATCH]
    return cigar[indexes[0] : indexes[-1] + 1]


def _segments(cigar: Cigar) -> list[CdsSegment]:
    end = cigar[-1].end
    segments = [CdsSegment(cigar[0].start, end)]
    for operation in cigar:
        if operation.kind in (INTRON, FRAME_SLIP):
            segments[-1].end = operation.start
            segments.append(CdsSegment(operation.end, end, follows_intron=operation.kind == INTRON))
    return [segment for segment in segments if segment.start < segment.end]


def _holds_a_gap(lifted: LiftedCds) -> bool:
    return any(
        lifted.inputs.target.has_gap(lifted.strand_id, segment.start, segment.end, LIFT_VERDICTS.min_gap)
        for segment in lifted.segments
    )


def _has_split_stop(lifted: LiftedCds) -> bool:
    """The aligner does not read the codons that introns split."""
    *junctions, length = accumulate(segment.end - segment.start for segment in lifted.segments)
    last_codon = length // 3 - 1
    split = [junction // 3 for junction in junctions if junction % 3 and junction // 3 < last_codon]
    if not split:
        return False
    target = lifted.inputs.target
    bases = np.concatenate([target.read(lifted.strand_id, own.start, own.end) for own in lifted.segments])
    return bool(IS_STOP[lifted.genetic_code, codons_of(bases)[split]].any())


def _is_gap_to_blame(lifted: LiftedCds, cigar: Cigar, unaligned: int) -> bool:
    """Whether an N lies beside a mutation, or anywhere that the `unaligned` residues might be."""
    suspect = [(operation.start, operation.end) for operation in cigar if operation.kind in _MUTATION_OF_KIND]
    if unaligned > LIFT_VERDICTS.slight_residues or not suspect:
        suspect = [(cigar[0].position_of(0), cigar[-1].position_of(3 * lifted.reference_residues))]
    margin = LIFT_VERDICTS.gap_beside_mutation
    target = lifted.inputs.target
    return any(target.has_gap(lifted.strand_id, start - margin, end + margin) for start, end in suspect)
