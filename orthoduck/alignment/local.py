"""Gapped local alignment: Smith and Waterman's with affine gaps, 16 cells at a time, for any alphabet.

The query, which is sequence 1, runs along the columns. It is given as a *profile*: the score of `code` at
`position` is `profile[code * (query_length + LANES) + position]`, with negative scores after the end. The
target runs down the rows. Only a *band* of diagonals is filled, rounded out to whole vectors. A cell's
diagonal is its column less its row.
"""

from typing import Any, NamedTuple

import numpy as np

from orthoduck.alignment.runs import Runs
from orthoduck.runtime import vectors
from orthoduck.runtime.jit import get, inline, kernel, widen
from orthoduck.runtime.vectors import LANES

_SPARE_VECTORS = 4  # in a row: the rounding at both ends of the band, and a vector of zeros on either side


class Band(NamedTuple):
    low: int  # the lowest diagonal, which is below the query's length
    high: int  # the highest, which is above minus the target's
    stride: int  # of the rows of cells
    gap_open: int  # a gap of length n costs gap_open + n * gap_extend
    gap_extend: int


class Matrix(NamedTuple):
    """Buffers of one integer type, which must hold the best score."""

    profile: np.ndarray
    cells: np.ndarray  # each row of the band between two vectors of zeros: (len(target) + 1) * stride
    gaps: np.ndarray  # by column, the best score that ends in a gap in the query: query_length + LANES


@inline
def make_band(query_length: int, low: int, high: int, gap_open: int, gap_extend: int) -> Band:
    width = min(high - low, query_length)
    return Band(low, high, _round_down(width) + _SPARE_VECTORS * LANES, gap_open, gap_extend)


@inline
def _round_down(column: int) -> int:
    """To the start of its vector."""
    return (column // LANES) * LANES


@inline
def _first_row(band: Band) -> int:
    return max(0, -band.high)


@inline
def _first_column(band: Band, row: int) -> int:
    return _round_down(max(row + band.low, 0))


@inline
def _row_origin(band: Band, row: int) -> int:
    """Where column 0 of a row would lie among the cells."""
    return (row + 1) * band.stride + LANES - _first_column(band, row)


@inline
def _profile_origin(query_length: int, target: np.ndarray, row: int) -> int:
    return widen(get(target, row)) * (query_length + LANES)


@inline
def _broadcast(like: np.ndarray, value: int) -> Any:
    return vectors.ramp(like, value, 0)


@inline
def _fill_row(query_length: int, target: np.ndarray, band: Band, matrix: Matrix, row: int) -> int:
    """Returns the row's best score."""
    profile, cells, gaps = matrix
    zeros = _broadcast(cells, 0)
    opening_cost = _broadcast(cells, band.gap_open + band.gap_extend)
    extension_cost = _broadcast(cells, band.gap_extend)
    # If each cell is credited with the extensions up to its lane, the best cell from which to open a gap
    # along the row is a running maximum. The gap's cost then depends only on the lane in which it ends.
    lane_credit = vectors.ramp(cells, 0, band.gap_extend)
    lane_cost = vectors.ramp(cells, band.gap_open, band.gap_extend)
    vector_cost = _broadcast(cells, LANES * band.gap_extend)

    here = _row_origin(band, row)
    above = _row_origin(band, row - 1)
    scores = _profile_origin(query_length, target, row)
    column = _first_column(band, row)
    stop = min(query_length, row + band.high + 1)
    upper_left = vectors.load(cells, above + column - LANES)
    gap_source = row_best = zeros
    vectors.store(cells, here + column - LANES, zeros)
    while column < stop:
        upper = vectors.load(cells, above + column)
        extended = vectors.subtract(vectors.load(gaps, column), extension_cost)
        opened = vectors.subtract(upper, opening_cost)
        vertical_gap = vectors.maximum(vectors.maximum(extended, opened), zeros)
        vectors.store(gaps, column, vertical_gap)

        diagonal = vectors.add(vectors.shift_in(upper_left, upper), vectors.load(profile, scores + column))
        cell = vectors.maximum(diagonal, vertical_gap)
        row_best = vectors.maximum(row_best, cell)

        own_source = vectors.running_maximum(vectors.add(cell, lane_credit))
        horizontal_gap = vectors.subtract(vectors.maximum(own_source, gap_source), lane_cost)
        vectors.store(cells, here + column, vectors.maximum(cell, horizontal_gap))

        # The next vector waits for this line alone, so the slow move across lanes is kept out of it.
        gap_source = vectors.subtract(
            vectors.maximum(vectors.spread_last(own_source), gap_source), vector_cost
        )
        upper_left = upper
        column += LANES
    vectors.store(cells, here + column, zeros)
    return vectors.largest(row_best)


@kernel
def fill(query_length: int, target: np.ndarray, band: Band, matrix: Matrix) -> tuple[int, int]:
    """Returns the best score, and the first row that has it."""
    zeros = _broadcast(matrix.cells, 0)
    first_row = _first_row(band)
    for column in range(0, query_length, LANES):
        vectors.store(matrix.gaps, column, zeros)
    for cell in range(first_row * band.stride, (first_row + 1) * band.stride, LANES):
        vectors.store(matrix.cells, cell, zeros)  # the row above the first
    best_score = best_row = 0
    for row in range(first_row, min(len(target), query_length - band.low)):
        score = _fill_row(query_length, target, band, matrix, row)
        best_row = row if score > best_score else best_row
        best_score = max(best_score, score)
    return best_score, best_row


@inline
def _cell(band: Band, cells: np.ndarray, row: int, column: int) -> int:
    """0 outside the band."""
    stop = _round_down(row + band.high) + LANES
    if row >= _first_row(band) and _first_column(band, row) <= column < stop:
        return widen(get(cells, _row_origin(band, row) + column))
    return 0


@inline
def _gap_start(band: Band, cells: np.ndarray, row: int, column: int, score: int) -> tuple[int, int, int]:
    """The row, column and score of the cell from which a gap leads to this one. The shortest gap wins."""
    length = 0
    while True:
        length += 1
        before = score + band.gap_open + length * band.gap_extend
        if _cell(band, cells, row - length, column) == before:
            return row - length, column, before
        if _cell(band, cells, row, column - length) == before:
            return row, column - length, before


@kernel
def trace(
    query_length: int, target: np.ndarray, band: Band, matrix: Matrix, score: int, row: int, runs: Runs
) -> int:
    """Trace back from what `fill` returned. The scores alone tell the way: each length of a gap is tried.

    The ungapped runs go to `runs`, the last first. Returns their number.
    """
    column = _first_column(band, row)
    while score > 0 and _cell(band, matrix.cells, row, column) != score:
        column += 1
    count = 0
    while score > 0:
        length = 0
        while score > 0:
            before = _cell(band, matrix.cells, row - 1, column - 1)
            if score != before + get(matrix.profile, _profile_origin(query_length, target, row) + column):
                break
            row, column, score = row - 1, column - 1, before
            length += 1
        if length > 0:
            runs.start1[count] = column + 1
            runs.start2[count] = row + 1
            runs.length[count] = length
            count += 1
        if score > 0:
            row, column, score = _gap_start(band, matrix.cells, row, column, score)
    return count
