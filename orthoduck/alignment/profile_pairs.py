"""Align two alignments of proteins to each other, from end to end: Gotoh's algorithm on their profiles.

Two columns score the mean BLOSUM62 score of their weighted residues, where a gap scores 0. A new gap across
from a run of columns costs the opening of its first column, the closing of its last, and the extension of
each. At either end of the other alignment it costs only a share of that.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.parameters.exports import MULTIPLE_ALIGNMENT
from orthoduck.runtime.jit import get, inline, kernel, put, widen

GAP = len(BLOSUM62)  # the code of a gap in a row, after those of the residues
BOTH, FIRST_ONLY, SECOND_ONLY = 0, 1, 2  # which alignments have a column in a step of the path
_SCORES = (BLOSUM62 + MULTIPLE_ALIGNMENT.score_offset).astype(np.float32)
_IMPOSSIBLE = -1e30
_TRACE_BYTES = 1 << 24  # a larger matrix is filled twice, and traced a block of rows at a time
# A cell of the trace tells which step is best to end with, and whether each kind of gap goes on from before.
_STEP_BITS, _FIRST_EXTENDS, _SECOND_EXTENDS = 3, 4, 8


class GapCosts(NamedTuple):
    """Of a gap across from each column."""

    opening: np.ndarray
    extension: np.ndarray
    closing: np.ndarray


class Profile(NamedTuple):
    frequencies: np.ndarray  # a row for each column of the alignment, with the share of each residue
    gap_costs: GapCosts

    @staticmethod
    def of(rows: np.ndarray, weights: np.ndarray) -> "Profile":
        width = rows.shape[1]
        frequencies = np.zeros((width, GAP), np.float32)
        costs = GapCosts(*np.zeros((3, width), np.float32))
        _fill_profile(np.ascontiguousarray(rows), weights / weights.sum(), frequencies, costs)
        return Profile(frequencies, costs)


class _Front(NamedTuple):
    """The scores of the paths that end in the latest row of the matrix, by its column."""

    best: np.ndarray
    in_gap: np.ndarray  # of those that end with FIRST_ONLY, before that gap is closed


@kernel
def _fill_profile(rows: np.ndarray, weights: np.ndarray, frequencies: np.ndarray, costs: GapCosts) -> None:
    """A row pays nothing for a new gap that begins or ends where a gap of its own does."""
    width = rows.shape[1]
    for row in range(len(rows)):
        weight = weights[row]
        half_opening = weight * MULTIPLE_ALIGNMENT.gap_open / 2
        for column in range(width):
            is_residue = rows[row, column] != GAP
            if is_residue:
                frequencies[column, rows[row, column]] += weight
                costs.extension[column] += weight * MULTIPLE_ALIGNMENT.gap_extend
            if is_residue or (column > 0 and rows[row, column - 1] == GAP):
                costs.opening[column] += half_opening
            if is_residue or (column + 1 < width and rows[row, column + 1] == GAP):
                costs.closing[column] += half_opening


def best_path(first: Profile, second: Profile) -> np.ndarray:
    """The steps of the best alignment. `first` runs down the rows of the matrix, after a row for none."""
    row_count, width = len(first.frequencies) + 1, len(second.frequencies) + 1
    scores = np.einsum("ab,cb->ac", _SCORES, second.frequencies, order="C")  # of each residue in each column
    block_rows = min(row_count, max(_TRACE_BYTES // width, 1))
    trace = np.empty((block_rows, width), np.uint8)
    front, matches = _Front(*np.full((2, width), _IMPOSSIBLE)), np.empty(width, np.float32)

    def fill(start: int, front: _Front) -> None:
        end = min(start + block_rows, row_count)
        _fill_rows(first, second.gap_costs, scores, start, end, front, matches, trace)

    checkpoints = []
    for start in range(0, row_count, block_rows):
        checkpoints.append((start, _Front(front.best.copy(), front.in_gap.copy())))
        fill(start, front)

    steps = np.empty(row_count + width, np.uint8)
    row, column, open_gap, count = row_count - 1, width - 1, BOTH, 0
    for start, front in reversed(checkpoints):
        if start + block_rows < row_count:
            fill(start, front)
        row, column, open_gap, count = _trace_rows(trace, start, row, column, open_gap, steps, count)
    return steps[:count][::-1]


@inline
def _score_row(frequencies: np.ndarray, scores: np.ndarray, matches: np.ndarray) -> None:
    for column in range(scores.shape[1]):
        put(matches, column, np.float32(0))
    for residue in range(GAP):
        share, own_scores = frequencies[residue], scores[residue]
        if share > 0:
            for column in range(scores.shape[1]):
                put(matches, column, get(matches, column) + share * get(own_scores, column))


@kernel
def _fill_rows(
    first: Profile,
    second: GapCosts,
    scores: np.ndarray,
    start: int,
    end: int,
    front: _Front,
    matches: np.ndarray,
    trace: np.ndarray,
) -> None:
    """Move the front from the row before `start` to the row before `end`."""
    last_row, last_column = len(first.frequencies), scores.shape[1]
    end_share = MULTIPLE_ALIGNMENT.end_gap_share
    for row in range(start, end):
        own, cells = max(row - 1, 0), trace[row - start]
        _score_row(first.frequencies[own], scores, matches)
        opening, extension = first.gap_costs.opening[own], first.gap_costs.extension[own]
        closing = first.gap_costs.closing[own]
        row_share = end_share if row == 0 or row == last_row else 1.0
        upper_left = left = in_second_gap = _IMPOSSIBLE
        for column in range(last_column + 1):
            before = max(column - 1, 0)
            best = 0.0 if row == 0 and column == 0 else upper_left + get(matches, before)
            upper = get(front.best, column)

            share = end_share if column == 0 or column == last_column else 1.0
            opened, extended = upper - share * opening, get(front.in_gap, column)
            flags = _FIRST_EXTENDS if extended > opened else 0
            in_first_gap = max(opened, extended) - share * extension
            put(front.in_gap, column, in_first_gap)
            step = FIRST_ONLY if in_first_gap - share * closing > best else BOTH
            best = max(best, in_first_gap - share * closing)

            opened = left - row_share * get(second.opening, before)
            flags |= _SECOND_EXTENDS if in_second_gap > opened else 0
            in_second_gap = max(opened, in_second_gap) - row_share * get(second.extension, before)
            closed = in_second_gap - row_share * get(second.closing, before)
            step = SECOND_ONLY if closed > best else step
            best = max(best, closed)

            put(front.best, column, best)
            put(cells, column, np.uint8(step | flags))
            upper_left, left = upper, best


@kernel
def _trace_rows(
    trace: np.ndarray, start: int, row: int, column: int, open_gap: int, steps: np.ndarray, count: int
) -> tuple[int, int, int, int]:
    """Add steps, the last first, until the path leaves the block. `open_gap` is BOTH outside a gap."""
    while row >= start and row + column > 0:
        cell = widen(trace[row - start, column])
        step = cell & _STEP_BITS if open_gap == BOTH else open_gap
        steps[count] = step
        count += 1
        if step == BOTH:
            row, column = row - 1, column - 1
        elif step == FIRST_ONLY:
            row, open_gap = row - 1, FIRST_ONLY if cell & _FIRST_EXTENDS else BOTH
        else:
            column, open_gap = column - 1, SECOND_ONLY if cell & _SECOND_EXTENDS else BOTH
    return row, column, open_gap, count
