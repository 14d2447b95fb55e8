"""Karlin and Altschul's statistics of gapped protein alignments. Each function takes numbers or arrays.

The *bit score* is BLAST's, and knows no lengths. The *significance* is -log2 of the E-value, in bits: the bit
score less log2 of the search space, which is the product of the two lengths searched.
"""

import math
from typing import Any

import numpy as np

from orthoduck.parameters.scoring import SCORING

_LN_2 = math.log(2)


def bit_score(raw_score: Any) -> Any:
    return (SCORING.gapped_lambda * raw_score - math.log(SCORING.gapped_k)) / _LN_2


def significance(raw_score: Any, search_space: Any) -> Any:
    return (SCORING.gapped_lambda * raw_score - np.log(SCORING.gapped_k * search_space)) / _LN_2


def raw_score_cutoff(bits: float, search_space: float) -> int:
    """The least raw score whose significance is `bits`."""
    return math.ceil((bits * _LN_2 + math.log(SCORING.gapped_k * search_space)) / SCORING.gapped_lambda)
