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


@inline
def pair_score(one: int, two: int) -> int:
    return widen(get(_FLAT_SCORES, widen(one) * CODES + widen(two)))


@inline
def chance_score(size1: int, size2: int) -> int:
    """The score that unrelated stretches of these sizes seldom exceed."""
    return _POINTS_PER_BIT * (64 - leading_zeros(size1 * size2)) + _MARGIN
