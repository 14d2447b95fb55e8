"""Gapped local alignment: Smith and Waterman's with affine gaps, 16 cells at a time, for any alphabet.

The query is given as a *profile*: the score of `letter` at `place` is `profile[letter * (size + LANES) +
place]`, with negative scores after the end. Only a *band* of diagonals is filled, rounded out to whole
vectors. A diagonal is a place in the query less the place across from it in the target.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.runs import Runs
from orthoduck.runtime import vectors
from orthoduck.runtime.jit import get, inline, kernel, widen
from orthoduck.runtime.vectors import LANES


class Band(NamedTuple):
    low: int  # below the query's size
    high: int  # above minus the target's
    stride: int  # of the rows of cells
    gap_open: int  # a gap of n letters costs gap_open + n * gap_extend
    gap_extend: int


class Matrix(NamedTuple):
    """Buffers of one integer type, which must hold the best score."""

    profile: np.ndarray
    cells: np.ndarray  # each row of the band between two vectors of zeros: (len(target) + 1) * stride
    gaps: np.ndarray  # by column, the best score that ends in a gap in the query: size + LANES


@inline
def make_band(size: int, low: int, high: int, gap_open: int, gap_extend: int) -> Band:
    return Band(low, high, (min(high - low, size) // LANES + 4) * LANES, gap_open, gap_extend)


@inline
def _first_column(band: Band, row: int) -> int:
    return max(row + band.low, 0) & -LANES


@inline
def _origin(band: Band, row: int) -> int:
    """Where column 0 of a row would lie among the cells."""
    return (row + 1) * band.stride + LANES - _first_column(band, row)


@kernel
def fill(size: int, target: np.ndarray, band: Band, matrix: Matrix) -> tuple[int, int]:
    """Returns the best score, and the first row that has it."""
    profile, cells, gaps = matrix
    zeros, opening = vectors.ramp(cells, 0, 0), vectors.ramp(cells, band.gap_open + band.gap_extend, 0)
    extension, rise = vectors.ramp(cells, band.gap_extend, 0), vectors.ramp(cells, 0, band.gap_extend)
    fall = vectors.ramp(cells, band.gap_open, band.gap_extend)
    whole_fall, first_row = vectors.ramp(cells, LANES * band.gap_extend, 0), max(0, -band.high)
    for column in range(0, size, LANES):
        vectors.store(gaps, column, zeros)
    for index in range(first_row * band.stride, (first_row + 1) * band.stride, LANES):
        vectors.store(cells, index, zeros)
    best = best_row = 0
    for row in range(first_row, min(len(target), size - band.low)):
        first, here, above = _first_column(band, row), _origin(band, row), _origin(band, row - 1)
        scores, stop = widen(get(target, row)) * (size + LANES), min(size, row + band.high + 1)
        left, reach, row_best = vectors.load(cells, above + first - LANES), zeros, zeros
        vectors.store(cells, here + first - LANES, zeros)
        column = first
        while column < stop:
            upper = vectors.load(cells, above + column)
            gap = vectors.subtract(vectors.load(gaps, column), extension)
            gap = vectors.maximum(vectors.maximum(gap, vectors.subtract(upper, opening)), zeros)
            vectors.store(gaps, column, gap)
            cell = vectors.add(vectors.shift_in(left, upper), vectors.load(profile, scores + column))
            cell = vectors.maximum(cell, gap)
            # With the extension added in, the best gap along the row is a running maximum.
            reach = vectors.maximum(vectors.running_maximum(vectors.add(cell, rise)), reach)
            vectors.store(cells, here + column, vectors.maximum(cell, vectors.subtract(reach, fall)))
            row_best, left, column = vectors.maximum(row_best, cell), upper, column + LANES
            reach = vectors.subtract(vectors.spread_last(reach), whole_fall)
        vectors.store(cells, here + column, zeros)
        score = vectors.largest(row_best)
        best, best_row = max(best, score), row if score > best else best_row
    return best, best_row


@inline
def _cell(band: Band, cells: np.ndarray, row: int, column: int) -> int:
    is_inside = (
        row >= max(0, -band.high) and _first_column(band, row) <= column <= row + band.high | LANES - 1
    )
    return widen(get(cells, _origin(band, row) + column)) if is_inside else 0


@kernel
def trace(size: int, target: np.ndarray, band: Band, matrix: Matrix, score: int, row: int, runs: Runs) -> int:
    """Walk back from what `fill` returned. The scores alone tell the way: each length of a gap is tried.

    Each ungapped run goes to `runs`, the last first, as its start in the query, its start in the target and
    its length. Returns their number.
    """
    column, count, length = _first_column(band, row), 0, 0
    while score and _cell(band, matrix.cells, row, column) != score:
        column += 1
    while score or length:
        if score:
            before = _cell(band, matrix.cells, row - 1, column - 1)
            if score == before + get(matrix.profile, widen(get(target, row)) * (size + LANES) + column):
                row, column, score, length = row - 1, column - 1, before, length + 1
                continue
        if length:
            runs.start1[count], runs.start2[count], runs.length[count] = column + 1, row + 1, length
            count, length = count + 1, 0
        gap, opened = 0, score + band.gap_open
        while score and score != opened:
            gap, opened = gap + 1, opened + band.gap_extend
            if _cell(band, matrix.cells, row - gap, column) == opened:
                row, score = row - gap, opened
            elif _cell(band, matrix.cells, row, column - gap) == opened:
                column, score = column - gap, opened
    return count
