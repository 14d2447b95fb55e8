"""Find the start and stop codons of a CDS whose alignment does not reach them."""

import math

import numpy as np

from orthoduck.alignment.spliced.signals import NO_START, UNKNOWN_CODON
from orthoduck.lifting.codons import ENDS_OPEN_FRAME, codons_of, first_codon
from orthoduck.lifting.models.causes import GAP, LOST_START, SEQUENCE_END
from orthoduck.lifting.models.lifted_cds import LiftedCds
from orthoduck.parameters.lifting import LIFT_MODELS, LIFT_VERDICTS

_FIRST_LOOK = 100  # codons; most frames close so soon, which spares reading the rest


def find_start(lifted: LiftedCds, unaligned: int) -> None:
    """Move the first segment's start to the start codon that best keeps the length and what aligned.

    `unaligned` residues of the reference come before the alignment.
    """
    target, signals, first = lifted.inputs.target, lifted.inputs.signals, lifted.segments[0]
    if not signals.has_start[lifted.cds]:
        return
    if unaligned == 0:
        codon = first_codon(target.read(lifted.strand_id, first.start, first.start + 3))
        if signals.start_scores[codon] != NO_START:
            return

    upstream = unaligned + LIFT_MODELS.start_reach
    downstream = (first.end - first.start) // 3 - 1
    codons = codons_of(
        target.read(lifted.strand_id, first.start - 3 * upstream, first.start + 3 * downstream)
    )
    closing = np.flatnonzero(ENDS_OPEN_FRAME[lifted.genetic_code][codons[:upstream]])
    frame_start = int(closing[-1]) + 1 if len(closing) else 0
    open_codons = upstream - frame_start
    if frame_start and codons[frame_start - 1] == UNKNOWN_CODON and open_codons < unaligned:
        first.start -= 3 * open_codons
        lifted.note(_obstacle_at(lifted, first.start - 3))
        return

    # A shift counts the codons from the alignment's start, and is negative upstream.
    max_shift = (1 - LIFT_VERDICTS.min_length_ratio) * lifted.reference_residues
    scores = signals.start_scores[codons[frame_start:]]
    costs = {
        index - open_codons: _shift_cost(index - open_codons, unaligned) - scores[index]
        for index in np.flatnonzero(scores != NO_START).tolist()
        if index - open_codons <= max_shift
    }
    if costs:
        first.start += 3 * min(costs, key=costs.__getitem__)
    else:
        lifted.note(LOST_START)


def _shift_cost(shift: int, unaligned: int) -> float:
    gained_residues = -shift - unaligned
    cost_per_doubling: float = LIFT_MODELS.start_shift_cost
    if gained_residues > 0:
        cost_per_doubling *= LIFT_MODELS.upstream_discount
    length_cost = cost_per_doubling * math.log2(1 + abs(gained_residues))
    return length_cost + LIFT_MODELS.lost_residue_cost * max(shift, 0)


def find_stop(lifted: LiftedCds) -> None:
    """Lengthen the last segment to the end of its open frame."""
    last = lifted.segments[-1]
    for reach in (min(_FIRST_LOOK, LIFT_MODELS.stop_reach), LIFT_MODELS.stop_reach):
        codons = codons_of(lifted.inputs.target.read(lifted.strand_id, last.end, last.end + 3 * reach))
        closing = np.flatnonzero(ENDS_OPEN_FRAME[lifted.genetic_code][codons])
        if len(closing) == 0:
            continue
        last.end += 3 * int(closing[0])
        if codons[closing[0]] == UNKNOWN_CODON:
            lifted.note(_obstacle_at(lifted, last.end))
        else:
            last.end += 3
        return


def _obstacle_at(lifted: LiftedCds, codon_start: int) -> str:
    """Why a codon cannot be read."""
    strand_start, strand_end = lifted.inputs.target.readable(lifted.strand_id)
    return GAP if strand_start <= codon_start <= strand_end - 3 else SEQUENCE_END
