"""Align small boxes of DNA in full: the best local alignment, and then again on either side of it.

A *box* is a row of six: the start and end in one sequence, the same in the other, and whether the two are
known to correspond at the start and at the end. Such an end is given an extra letter in both, whose match
scores what chance can. So an alignment counts if it beats chance, or gains anything from a known end.
"""

import threading

import numpy as np

from orthoduck.alignment import local
from orthoduck.alignment.dna.scores import CODES, GAP_EXTEND, GAP_OPEN, chance_score, fill_scores, pair_score
from orthoduck.alignment.runs import Runs
from orthoduck.runtime.jit import get, inline, kernel, put
from orthoduck.runtime.vectors import LANES

SIDE = 1000  # of the largest square box; scores fit 16 bits
_PADDING = 5 * LANES
_MOST_CELLS = (SIDE + _PADDING) ** 2
_LONGEST = _MOST_CELLS // _PADDING
_OPENING, _CLOSING = CODES, CODES + 1
_BARRED = -1000
_IS_RUN = -1  # on the stack, in place of a box's fifth number
_own = threading.local()


def is_small(size1: np.ndarray | int, size2: np.ndarray | int) -> np.ndarray | bool:
    return (size1 + _PADDING) * (size2 + _PADDING) <= _MOST_CELLS


def align_small(one: np.ndarray, two: np.ndarray, boxes: np.ndarray, most_runs: int) -> np.ndarray:
    """The runs of all the boxes, in their order."""
    if not hasattr(_own, "buffers"):
        sizes = (_CLOSING + 1) * _LONGEST, _MOST_CELLS, _LONGEST
        _own.buffers = (
            local.Matrix(*(np.empty(size, np.int16) for size in sizes)),
            np.empty(CODES * CODES, np.int8),
            np.empty(_LONGEST, np.uint8),
            Runs.allocate(SIDE + 2),
            np.empty((2 * SIDE + 3, 6), np.int64),
        )
    runs = np.empty((most_runs, 3), np.int64)
    matrix, scores, target, found, stack = _own.buffers
    return runs[: _align_boxes(one, two, boxes, matrix, scores, target, found, stack, runs)].copy()


@inline
def _fill_profile(
    query: np.ndarray, opens: int, closes: int, bonus: int, scores: np.ndarray, profile: np.ndarray
) -> None:
    width = opens + len(query) + closes + LANES
    profile[: (_CLOSING + 1) * width] = _BARRED
    for code in range(CODES):
        for place in range(len(query)):
            put(profile, code * width + opens + place, pair_score(scores, code, get(query, place)))
    if opens:
        profile[_OPENING * width] = bonus
    if closes:
        profile[_CLOSING * width + opens + len(query)] = bonus


@inline
def _best_local(
    query: np.ndarray,
    letters: np.ndarray,
    opens: int,
    closes: int,
    matrix: local.Matrix,
    scores: np.ndarray,
    target: np.ndarray,
    found: Runs,
) -> int:
    """Like `local.trace`, with the extra letters counted in. No runs if the best does not beat chance."""
    chance, size = chance_score(len(query), len(letters)), opens + len(query) + closes
    fill_scores(query, letters, scores)
    _fill_profile(query, opens, closes, chance, scores, matrix.profile)
    target[0], target[opens + len(letters)] = _OPENING, _CLOSING
    for place in range(len(letters)):
        put(target, opens + place, get(letters, place))
    target = target[: opens + len(letters) + closes]
    band = local.make_band(size, 1 - len(target), size - 1, GAP_OPEN, GAP_EXTEND)
    score, row = local.fill(size, target, band, matrix)
    return local.trace(size, target, band, matrix, score, row, found) if score > chance else 0


@inline
def _push(stack: np.ndarray, depth: int, entry: tuple[int, int, int, int, int, int]) -> int:
    if entry[0] >= entry[1] or entry[2] >= entry[3]:
        return depth
    for field in range(6):
        stack[depth, field] = entry[field]
    return depth + 1


@inline
def _read(rows: np.ndarray, at: int) -> tuple[int, int, int, int, int, int]:
    return rows[at, 0], rows[at, 1], rows[at, 2], rows[at, 3], rows[at, 4], rows[at, 5]


@kernel
def _align_boxes(
    one: np.ndarray,
    two: np.ndarray,
    boxes: np.ndarray,
    matrix: local.Matrix,
    scores: np.ndarray,
    target: np.ndarray,
    found: Runs,
    stack: np.ndarray,
    runs: np.ndarray,
) -> int:
    """The stack holds the boxes and runs that are still to come, with the leftmost on top."""
    count = 0
    for box in range(len(boxes)):
        depth = _push(stack, 0, _read(boxes, box))
        while depth:
            depth -= 1
            start1, end1, start2, end2, opens, closes = _read(stack, depth)
            if opens == _IS_RUN:
                runs[count, 0], runs[count, 1], runs[count, 2] = start1, start2, end1 - start1
                count += 1
                continue
            bottom, left1, left2 = depth, end1, end2
            for run in range(
                _best_local(one[start1:end1], two[start2:end2], opens, closes, matrix, scores, target, found)
            ):
                at1, at2 = start1 - opens + found.start1[run], start2 - opens + found.start2[run]
                stop1, stop2 = min(at1 + found.length[run], end1), min(at2 + found.length[run], end2)
                if depth == bottom and max(at1, start1) < stop1:
                    depth = _push(stack, depth, (stop1, end1, stop2, end2, 1, closes))
                if max(at1, start1) < stop1:
                    left1, left2 = max(at1, start1), max(at2, start2)
                    depth = _push(stack, depth, (left1, stop1, left2, stop2, _IS_RUN, 0))
            if depth > bottom:
                depth = _push(stack, depth, (start1, left1, start2, left2, opens, 1))
    return count
