"""The scores of DNA alignment, for codes: 0 is N, and 1 to 4 are A, C, G and T."""

import numpy as np

from orthoduck.parameters.synteny import DNA_SCORING
from orthoduck.runtime.jit import get, inline, leading_zeros, widen

CODES = 5
_BASES = range(1, CODES)


def _score_matrix() -> np.ndarray:
    scores = np.full((CODES, CODES), DNA_SCORING.unknown, np.int8)
    for one in _BASES:
        for two in _BASES:
            if one == two:
                scores[one, two] = DNA_SCORING.match
            elif abs(one - two) == 2:  # A and G, or C and T
                scores[one, two] = DNA_SCORING.transition
            else:
                scores[one, two] = DNA_SCORING.transversion
    return scores


SCORES = _score_matrix()
_FLAT_SCORES = SCORES.ravel()


@inline
def fill_scores(one: np.ndarray, two: np.ndarray, scores: np.ndarray) -> None:
    """The flat score matrix for two sequences. The match of a base that abounds in them scores less."""
    for cell in range(CODES * CODES):
        scores[cell] = _FLAT_SCORES[cell]
    pseudocount = DNA_SCORING.composition_pseudocount
    for base in range(1, CODES):
        count = _count(one, base) + _count(two, base)
        share = (count + pseudocount / 4) / (len(one) + len(two) + pseudocount)
        if share > DNA_SCORING.common_base_share:
            scores[base * CODES + base] -= 1
        if share > DNA_SCORING.very_common_base_share:
            scores[base * CODES + base] -= 1


@inline
def _count(sequence: np.ndarray, base: int) -> int:
    count = 0
    for position in range(len(sequence)):
        count += get(sequence, position) == base
    return count


@inline
def pair_score(scores: np.ndarray, base1: int, base2: int) -> int:
    return widen(get(scores, widen(base1) * CODES + widen(base2)))


@inline
def chance_score(length1: int, length2: int) -> int:
    """The score that unrelated sequences of these lengths seldom exceed."""
    search_space_bits = 64 - leading_zeros(length1 * length2)
    return DNA_SCORING.points_per_bit * search_space_bits + DNA_SCORING.chance_margin
