"""Score splice sites and start codons, in BLOSUM62's points. A typical one scores 0, a worse one less."""

from typing import NamedTuple

import numpy as np

from orthoduck.parameters.lifting import SPLICED_SCORING
from orthoduck.runtime.jit import get, inline, widen

# The bases that a site's weights cover, before and after the boundary of the intron.
DONOR_BEFORE, DONOR_AFTER = 3, 6
ACCEPTOR_BEFORE, ACCEPTOR_AFTER = 14, 1
BASE_CODES = 5
UNKNOWN_CODON = 64  # one that holds an N
NO_START = -(1 << 10)


class SiteWeights(NamedTuple):
    """A position weight matrix."""

    log_odds: np.ndarray  # by position and base
    typical_score: int


class Signals(NamedTuple):
    donor: SiteWeights
    acceptor: SiteWeights
    start_scores: np.ndarray  # by codon; NO_START for most
    donor_pairs: np.ndarray  # by CDS, a bit for each dinucleotide that may open an intron
    acceptor_pairs: np.ndarray  # likewise, that may close one
    has_start: np.ndarray  # by CDS, whether it opens with a start codon
    min_intron: int
    mean_intron: int
    new_intron_cost: int


@inline
def site_score(weights: SiteWeights, window: np.ndarray, first: int) -> int:
    score = -weights.typical_score
    for position in range(len(weights.log_odds)):
        score += weights.log_odds[position, get(window, first + position)]
    return max(-SPLICED_SCORING.max_site_cost, min(0, score))


@inline
def is_allowed_pair(pairs: int, window: np.ndarray, position: int) -> bool:
    dinucleotide = BASE_CODES * widen(get(window, position)) + widen(get(window, position + 1))
    return (pairs >> dinucleotide) & 1 == 1


@inline
def codon_at(window: np.ndarray, position: int) -> int:
    """From 0 for AAA to 63 for TTT, or UNKNOWN_CODON."""
    first = widen(get(window, position))
    second = widen(get(window, position + 1))
    third = widen(get(window, position + 2))
    if first * second * third == 0:
        return UNKNOWN_CODON
    return 16 * (first - 1) + 4 * (second - 1) + (third - 1)
