"""Score pairs of proteins along their diagonals, with a substitution matrix and no gapped alignment.

A *stretch* is the best-scoring ungapped run around a match. A nem whose stretch scores well makes its
genes a candidate pair. A candidate's score is that of the best collinear chain of its stretches.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.proteins.blosum import BLOSUM62
from orthoduck.runtime.jit import get, inline, kernel, leading_zeros, put, widen
from orthoduck.runtime.threads import map_threads

CANDIDATE_SCORE = 46
# Longer proteins reach that by chance more often. These points for each doubling of the product of their
# lengths, beyond that of two usual proteins, keep the chance the same.
POINTS_PER_DOUBLING, USUAL_AREA = 2.6, 400 * 400
LEAST_STRETCH = 20
DROP = 25  # an extension ends this far below its best score
WORD = 3
FLANK, LEAST_FLANKS = 6, -2  # nine in ten chance words score less beside them, and are not extended
GAP_COST, GAP_COST_PER_BIT = 11, 3
LOOK_BACK = 64
_RING = 2 * LOOK_BACK
_PAIRS_PER_TASK = 1024
_LETTER_BITS = 5
_USUAL_MEAN = -0.5  # most proteins score below this per letter against their own shuffle
_START1, _START2, _LENGTH, _SCORE, _CHAIN_SCORE, _CHAIN_LENGTH = range(6)
_SCORES = np.pad(BLOSUM62, ((0, 0), (0, 11))).astype(np.int8).ravel()
_NEVER_ENOUGH = 1 << 29
_ROWS = np.pad(BLOSUM62, ((0, 0), (0, 3))).astype(np.int32)  # a whole number of vector registers


class Spans(NamedTuple):
    """Where the two proteins of each pair lie among the residues."""

    low1: np.ndarray
    high1: np.ndarray
    low2: np.ndarray
    high2: np.ndarray


class _Buffers(NamedTuple):
    last_word: np.ndarray  # the last place of each word in protein 2, or -1
    earlier_word: np.ndarray  # the place before that, by place
    reached: np.ndarray  # by diagonal, how far into protein 1 it has been extended
    stretches: np.ndarray  # the last few, in a ring
    profile: np.ndarray  # each letter's summed score against a whole stretch


def score_pairs(residues: np.ndarray, spans: Spans, threads: int) -> tuple[np.ndarray, np.ndarray]:
    """The score of each pair's best chain, and the letters of either protein that it holds."""
    scores, lengths = np.empty((2, len(spans.low1)), np.int64)

    def score(first: int) -> None:
        part = slice(first, first + _PAIRS_PER_TASK)
        own = Spans(*(column[part] for column in spans))
        longest = int(max((own.high1 - own.low1).max(), (own.high2 - own.low2).max()))
        shapes = (1 << WORD * _LETTER_BITS, longest, 2 * longest, (_RING, 6), _ROWS.shape[1])
        buffers = [np.full(shape, -1, np.int32) for shape in shapes]
        _score_pairs(residues, own, _Buffers(*buffers), scores[part], lengths[part])

    map_threads(score, range(0, len(scores), _PAIRS_PER_TASK), threads)
    return scores, lengths


@inline
def _score(one: np.ndarray, two: np.ndarray, place1: int, place2: int) -> int:
    return widen(get(_SCORES, widen(get(one, place1)) << _LETTER_BITS | widen(get(two, place2))))


@inline
def _extend(
    one: np.ndarray, two: np.ndarray, first1: int, first2: int, step: int, enough: int
) -> tuple[int, int]:
    """The best score from a pair of letters on, in the direction `step`, and the letters that reach it."""
    room = min(len(one) - first1, len(two) - first2) if step > 0 else min(first1, first2) + 1
    score = best = 0
    for offset in range(room):
        score += _score(one, two, first1 + step * offset, first2 + step * offset)
        # One number holds the best score and its shortest length, which spares a branch that chance decides.
        best = max(best, (score << 32) - offset - 1)
        if (score + DROP + 1 << 32) - (1 << 31) < best or best > enough - 1 << 32:
            break
    return best + (1 << 31) >> 32, -best & 0x7FFFFFFF


@kernel
def mark_candidates(
    residues: np.ndarray, spans: Spans, starts1: np.ndarray, starts2: np.ndarray, is_candidate: np.ndarray
) -> None:
    """Mark the nems whose stretch scores enough for proteins of these lengths."""
    for nem in range(len(is_candidate)):
        one, two = residues[spans.low1[nem] : spans.high1[nem]], residues[spans.low2[nem] : spans.high2[nem]]
        enough = CANDIDATE_SCORE + int(
            POINTS_PER_DOUBLING * max(0.0, np.log2(len(one) * len(two) / USUAL_AREA))
        )
        ahead, _ = _extend(one, two, starts1[nem], starts2[nem], 1, enough)
        behind, _ = _extend(one, two, starts1[nem] - 1, starts2[nem] - 1, -1, enough - ahead)
        is_candidate[nem] = ahead + behind >= enough


@kernel
def _score_pairs(
    residues: np.ndarray, spans: Spans, buffers: _Buffers, scores: np.ndarray, lengths: np.ndarray
) -> None:
    for pair in range(len(scores)):
        one, two = (
            residues[spans.low1[pair] : spans.high1[pair]],
            residues[spans.low2[pair] : spans.high2[pair]],
        )
        for place in range(len(two) - WORD + 1):
            word = _word_at(two, place)
            put(buffers.earlier_word, place, get(buffers.last_word, word))
            put(buffers.last_word, word, np.int32(place))
        scores[pair], lengths[pair] = _chain_stretches(one, two, buffers)
        for place in range(len(two) - WORD + 1):
            put(buffers.last_word, _word_at(two, place), np.int32(-1))


@inline
def _word_at(protein: np.ndarray, place: int) -> int:
    word = 0
    for offset in range(WORD):
        word = word << _LETTER_BITS | widen(get(protein, place + offset))
    return word


@inline
def _flank_score(one: np.ndarray, two: np.ndarray, place1: int, place2: int) -> int:
    """The score of the letters on both sides of a word."""
    score = 0
    for offset in range(1, min(FLANK, place1, place2) + 1):
        score += _score(one, two, place1 - offset, place2 - offset)
    for offset in range(WORD, min(WORD + FLANK, len(one) - place1, len(two) - place2)):
        score += _score(one, two, place1 + offset, place2 + offset)
    return score


@inline
def _chain_stretches(one: np.ndarray, two: np.ndarray, buffers: _Buffers) -> tuple[int, int]:
    """Extend each shared word that no earlier stretch holds, and chain the stretches as they come."""
    buffers.reached[: len(one) + len(two)] = 0
    count = best = best_length = 0
    for place1 in range(len(one) - WORD + 1):
        # A word whose ends are alike, as in a run of serines, has many hits and tells little.
        is_plain = get(one, place1) == get(one, place1 + WORD - 1)
        place2 = widen(get(buffers.last_word, _word_at(one, place1))) | -widen(is_plain)
        while place2 >= 0:
            diagonal = place1 - place2 + len(two)
            if place1 >= buffers.reached[diagonal] and _flank_score(one, two, place1, place2) >= LEAST_FLANKS:
                ahead, after = _extend(one, two, place1, place2, 1, _NEVER_ENOUGH)
                behind, before = _extend(one, two, place1 - 1, place2 - 1, -1, _NEVER_ENOUGH)
                buffers.reached[diagonal] = place1 + after
                if ahead + behind >= LEAST_STRETCH:
                    own, other = one[place1 - before : place1 + after], two[place2 - before : place2 + after]
                    score = _without_bias(own, other, ahead + behind, buffers.profile)
                    if score >= LEAST_STRETCH:
                        stretch = buffers.stretches[count % _RING]
                        stretch[_START1], stretch[_START2] = place1 - before, place2 - before
                        stretch[_LENGTH], stretch[_SCORE] = before + after, score
                        _link(buffers.stretches, count)
                        count += 1
                        if stretch[_CHAIN_SCORE] > best:
                            best, best_length = stretch[_CHAIN_SCORE], stretch[_CHAIN_LENGTH]
            place2 = widen(get(buffers.earlier_word, place2))
    return best, best_length


@inline
def _without_bias(one: np.ndarray, two: np.ndarray, score: int, profile: np.ndarray) -> int:
    """Take off what a stretch would also score with its letters shuffled, as in a run of glutamines."""
    profile[:] = 0
    for other in two:
        for letter in range(_ROWS.shape[1]):
            profile[letter] += _ROWS[other, letter]
    total = 0
    for letter in one:
        total += profile[letter]
    mean = (total - score) / (len(one) * (len(one) - 1))
    return score - int(len(one) * max(0.0, mean - _USUAL_MEAN))


@inline
def _link(stretches: np.ndarray, index: int) -> None:
    """Find the best chain that ends in this stretch. Letters that two stretches share count once."""
    stretch = stretches[index % _RING]
    stretch[_CHAIN_SCORE], stretch[_CHAIN_LENGTH] = stretch[_SCORE], stretch[_LENGTH]
    for other in range(index - 1, max(0, index - LOOK_BACK) - 1, -1):
        earlier = stretches[other % _RING]
        gap1 = stretch[_START1] - earlier[_START1] - earlier[_LENGTH]
        gap2 = stretch[_START2] - earlier[_START2] - earlier[_LENGTH]
        overlap = max(0, -gap1, -gap2)
        gap_bits = 64 - leading_zeros(max(gap1, gap2) + overlap)
        score = earlier[_CHAIN_SCORE] + stretch[_SCORE] - GAP_COST - GAP_COST_PER_BIT * gap_bits
        if score > stretch[_CHAIN_SCORE] and overlap < min(stretch[_LENGTH], earlier[_LENGTH]):
            score -= int(
                overlap * max(stretch[_SCORE] / stretch[_LENGTH], earlier[_SCORE] / earlier[_LENGTH])
            )
            if score > stretch[_CHAIN_SCORE]:
                stretch[_CHAIN_SCORE] = score
                stretch[_CHAIN_LENGTH] = earlier[_CHAIN_LENGTH] + stretch[_LENGTH] - overlap
