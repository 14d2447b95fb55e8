"""The scores of DNA alignment, for codes: 0 is N, and 1 to 4 are A, C, G and T.

They suit 60 to 95% identity. A point is worth about a quarter of a bit.
"""

import numpy as np

from orthoduck.runtime.jit import get, inline, leading_zeros, widen

MATCH, TRANSITION, TRANSVERSION, UNKNOWN = 5, -2, -6, -2
GAP_OPEN, GAP_EXTEND = 20, 2
CODES = 5
SCORES = np.full((CODES, CODES), UNKNOWN, np.int8)
SCORES[1:, 1:] = [np.roll([MATCH, TRANSVERSION, TRANSITION, TRANSVERSION], shift) for shift in range(4)]
_FLAT_SCORES = SCORES.ravel()
_POINTS_PER_BIT, _MARGIN = 4, 30
_COMMON, _VERY_COMMON = 0.34, 0.41
_PRIOR = 100  # evenly spread letters, which steady the shares of a short stretch


@inline
def fill_scores(one: np.ndarray, two: np.ndarray, scores: np.ndarray) -> None:
    """The table for two stretches. A letter that abounds in them scores less, or else any two that are
    rich in A and T would align."""
    for index in range(CODES * CODES):
        scores[index] = _FLAT_SCORES[index]
    for code in range(1, CODES):
        share = (_count(one, code) + _count(two, code) + _PRIOR / 4) / (len(one) + len(two) + _PRIOR)
        scores[code * CODES + code] = MATCH - (share > _COMMON) - (share > _VERY_COMMON)


@inline
def _count(letters: np.ndarray, code: int) -> int:
    count = 0
    for place in range(len(letters)):
        count += get(letters, place) == code
    return count


@inline
def pair_score(scores: np.ndarray, one: int, two: int) -> int:
    return widen(get(scores, widen(one) * CODES + widen(two)))


@inline
def chance_score(size1: int, size2: int) -> int:
    """The score that unrelated stretches of these sizes seldom exceed."""
    return _POINTS_PER_BIT * (64 - leading_zeros(size1 * size2)) + _MARGIN
