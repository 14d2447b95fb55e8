"""Places at which to cut a large DNA alignment: shared spaced words, extended without gaps, and chained."""

import numpy as np

from orthoduck.alignment import chaining
from orthoduck.alignment.dna.scores import CODES, chance_score, fill_scores, pair_score
from orthoduck.runtime.jit import get, inline, kernel, shift_right, widen

_PLACES = (0, 1, 2, 4, 7, 9, 12, 13, 15, 16, 17, 20)  # of a word's letters, counted back from its last
_LEAST_LETTERS, _SPAN = 7, _PLACES[-1] + 1
# These bound the work at each base. What they miss is found between the cuts, where words are rarer.
_MOST_COPIES, _REACH, _DROP = 16, 128, 40
_SCRAMBLE = 0x2545F4914F6CDD1D
_NO_LIMIT = 1 << 40


def find_cuts(one: np.ndarray, two: np.ndarray) -> np.ndarray:
    """Rising runs that are more alike than chance allows."""
    bits = len(two).bit_length() + 2
    mask = sum(3 << 2 * place for place in _PLACES[: max(bits // 2, _LEAST_LETTERS)])
    bits = max(bits, 2 * _LEAST_LETTERS)
    latest, earlier = np.zeros(1 << bits, np.int32), np.empty(len(two) + 1, np.int32)
    _index_words(two, mask, bits, latest, earlier)
    reached, found = np.zeros(len(one) + len(two), np.int32), np.empty((len(one) + len(two), 3), np.int64)
    scores = np.empty(CODES * CODES, np.int8)
    found = found[: _find_runs(one, two, mask, bits, (latest, earlier), scores, reached, found)]
    if not len(found):
        return found
    runs = found[np.argsort(found[:, 0], kind="stable")]
    runs = runs[
        chaining.best_chain(chaining.Anchors(np.zeros(len(runs), np.int64), *runs.T.copy()), _NO_LIMIT)
    ]
    runs += runs[:, 2:] // 3 * np.array([1, 1, -2])  # a run's ends may overshoot a gap
    return without_overlaps(runs)


def without_overlaps(runs: np.ndarray) -> np.ndarray:
    """Trim each run's start to beyond all the runs before it, in both sequences."""
    ends = np.maximum.accumulate(runs[:, :2] + runs[:, 2:])
    trimmed = runs.copy()
    trimmed[1:] += (ends[:-1] - runs[1:, :2]).max(axis=1, initial=0)[:, None] * [1, 1, -1]
    return trimmed[trimmed[:, 2] > 0]


@inline
def _bucket(letters: int, mask: int, bits: int) -> int:
    return shift_right((letters & mask) * _SCRAMBLE, 64 - bits)


@kernel
def _index_words(two: np.ndarray, mask: int, bits: int, latest: np.ndarray, earlier: np.ndarray) -> None:
    """Link the ends of the words of each bucket, from the last to the first and then 0."""
    letters = 0
    for end in range(1, len(two) + 1):
        letters = letters << 2 | widen(get(two, end - 1)) & 3
        if end >= _SPAN:
            bucket = _bucket(letters, mask, bits)
            earlier[end], latest[bucket] = latest[bucket], end


@inline
def _extend(
    scores: np.ndarray, one: np.ndarray, two: np.ndarray, at1: int, at2: int, step: int, room: int
) -> tuple[int, int]:
    """The best score of a run from here, and its length."""
    score = best = length = 0
    for offset in range(min(room, _REACH)):
        score += pair_score(scores, get(one, at1 + step * offset), get(two, at2 + step * offset))
        best, length = max(best, score), offset + 1 if score > best else length
        if score < best - _DROP:
            break
    return best, length


@kernel
def _find_runs(
    one: np.ndarray,
    two: np.ndarray,
    mask: int,
    bits: int,
    index: tuple[np.ndarray, np.ndarray],
    scores: np.ndarray,
    reached: np.ndarray,
    runs: np.ndarray,
) -> int:
    """`reached` holds, by diagonal, where the last run ended in `one`. Returns the number of runs."""
    latest, earlier = index
    fill_scores(one, two, scores)
    letters, count, chance = 0, 0, chance_score(len(one), len(two))
    for end1 in range(1, len(one) + 1):
        letters = letters << 2 | widen(get(one, end1 - 1)) & 3
        end2 = other = widen(get(latest, _bucket(letters, mask, bits)))
        copies = 0
        while other and copies <= _MOST_COPIES:
            other, copies = widen(get(earlier, other)), copies + 1
        while end2 and copies <= _MOST_COPIES and count < len(runs):
            diagonal = end1 - end2 + len(two)
            if end1 > reached[diagonal]:
                left, before = _extend(
                    scores, one, two, end1 - 1, end2 - 1, -1, min(end1 - reached[diagonal], end2)
                )
                right, after = _extend(scores, one, two, end1, end2, 1, min(len(one) - end1, len(two) - end2))
                if left + right > chance:
                    runs[count, 0], runs[count, 1], runs[count, 2] = (
                        end1 - before,
                        end2 - before,
                        before + after,
                    )
                    reached[diagonal], count = end1 + after, count + 1
            end2 = widen(get(earlier, end2))
    return count
