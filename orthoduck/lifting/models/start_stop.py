"""Find the start and stop codons in the open frame around a CDS. Indexes count the bases of its spans."""

import math
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.spliced.signals import NO_START, UNKNOWN_CODON
from orthoduck.lifting.bases import encode
from orthoduck.lifting.codons import ENDS_OPEN_FRAME, codons_of, first_codon
from orthoduck.lifting.models.findings import GAP, SEQUENCE_END
from orthoduck.lifting.models.lifted_cds import GeneDna
from orthoduck.lifting.models.spliced_spans import between, position_at
from orthoduck.parameters.lifting import LIFT_MODELS
from orthoduck.readers.annotations.records import Span

_FIRST_LOOK = 100  # codons; most frames close so soon, which spares reading the rest
_TAIL_STOP = encode("TAA")


class End(NamedTuple):
    edge: int  # the index at which the CDS starts or ends
    is_found: bool = True
    obstacle: str | None = None


def find_start(
    dna: GeneDna, spans: list[Span], genetic_code: int, first: int, unaligned: int, reach: int
) -> End:
    """The start codon that best keeps the length and what aligned, at most `reach` codons after `first`.

    `unaligned` residues of the reference come before that.
    """
    start_scores = dna.inputs.signals.start_scores
    if (
        unaligned == 0
        and start_scores[first_codon(dna.target(*between(spans, first, first + 3)))] != NO_START
    ):
        return End(first)

    upstream = unaligned + LIFT_MODELS.start_reach
    codons = codons_of(dna.target(*between(spans, first - 3 * upstream, first + 3 * (max(reach, 0) + 1))))
    closing = np.flatnonzero(ENDS_OPEN_FRAME[genetic_code][codons[:upstream]])
    frame_start = int(closing[-1]) + 1 if len(closing) else 0
    open_codons = upstream - frame_start
    if frame_start and codons[frame_start - 1] == UNKNOWN_CODON and open_codons < unaligned:
        index = first - 3 * open_codons
        return End(index, False, _obstacle_at(dna, position_at(spans, index - 3)))

    # A shift counts the codons from the alignment's start, and is negative upstream.
    scores = start_scores[codons[frame_start:]]
    costs = {
        index - open_codons: _shift_cost(index - open_codons, unaligned) - scores[index]
        for index in np.flatnonzero(scores != NO_START).tolist()
    }
    return End(first + 3 * min(costs, key=costs.__getitem__)) if costs else End(first, False)


def _shift_cost(shift: int, unaligned: int) -> float:
    gained_residues = -shift - unaligned
    cost_per_doubling: float = LIFT_MODELS.start_shift_cost
    if gained_residues > 0:
        cost_per_doubling *= LIFT_MODELS.upstream_discount
    length_cost = cost_per_doubling * math.log2(1 + abs(gained_residues))
    return length_cost + LIFT_MODELS.lost_residue_cost * max(shift, 0)


def find_stop(dna: GeneDna, spans: list[Span], genetic_code: int, first: int) -> End:
    """The end of the frame that is open at `first`, with its stop codon."""
    for reach in (1, min(_FIRST_LOOK, LIFT_MODELS.stop_reach), LIFT_MODELS.stop_reach):
        codons = codons_of(dna.target(*between(spans, first, first + 3 * reach)))
        closing = np.flatnonzero(ENDS_OPEN_FRAME[genetic_code][codons])
        if len(closing) == 0:
            continue
        index = first + 3 * int(closing[0])
        if codons[closing[0]] == UNKNOWN_CODON:
            return End(index, False, _obstacle_at(dna, position_at(spans, index)))
        return End(index + 3)
    return End(first, False)


def find_tail_stop(
    dna: GeneDna, spans: list[Span], genetic_code: int, first: int, old: int, bases: int
) -> End:
    """Of a CDS whose last `bases`, T or TA, a poly(A) tail makes a stop codon. They belong at `old`."""
    whole = find_stop(dna, spans, genetic_code, first)
    if whole.edge <= old + 3 and whole.is_found:
        return whole
    there = dna.target(*between(spans, old, old + bases)).tobytes()
    for kept in range(bases, 0, -1):
        if there[:kept] == _TAIL_STOP[:kept]:
            return End(old + kept)
    return whole


def _obstacle_at(dna: GeneDna, codon_start: int) -> str:
    """Why a codon cannot be read."""
    strand_start, strand_end = dna.inputs.target.readable(dna.strand_id)
    return GAP if strand_start <= codon_start <= strand_end - 3 else SEQUENCE_END
