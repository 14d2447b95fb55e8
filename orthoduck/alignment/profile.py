"""Score each residue against each position of a protein: BLOSUM62, less what local composition explains.

Beside a run of glutamines, a glutamine scores well by chance. So a residue loses the log of its mean odds
against the window around the position. The odds of any residue against the shuffled window are then at most
about 1, which is what Karlin and Altschul's statistics assume. A run much shorter than the window is
diluted in it, and is masked as low complexity instead.

A value for each residue of the alphabet takes two vectors: a low half and a high half.
"""

from typing import Any

import numpy as np

from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.parameters.scoring import COMPOSITION, SCORING
from orthoduck.runtime import vectors
from orthoduck.runtime.jit import get, inline, kernel, put, widen
from orthoduck.runtime.vectors import LANES

ALPHABET_SIZE = len(BLOSUM62)
_UNKNOWN = 0
_RADIUS = COMPOSITION.window_radius
_WINDOW_SIZE = 2 * _RADIUS + 1
_SCORE_PAST_THE_END = -64

ODDS = np.round(COMPOSITION.odds_scale * np.exp(SCORING.ungapped_lambda * BLOSUM62)).astype(np.int16)
# The summed odds of a window beyond which a residue loses 1 point, 2 points, and so on.
_MEAN_ODDS = np.exp(
    SCORING.ungapped_lambda * (np.arange(COMPOSITION.max_correction) + COMPOSITION.round_up_from)
)
ODDS_CUTOFFS = (COMPOSITION.odds_scale * _WINDOW_SIZE * _MEAN_ODDS).astype(np.int16)

_ROW = 2 * LANES


def _as_vector_rows(table: np.ndarray) -> np.ndarray:
    rows = np.zeros((ALPHABET_SIZE, _ROW), np.int16)
    rows[:, :ALPHABET_SIZE] = table
    return rows.ravel()


_SCORE_ROWS = _as_vector_rows(BLOSUM62)
_ODDS_ROWS = _as_vector_rows(ODDS)


@inline
def _row_at(residues: np.ndarray, position: int) -> int:
    """The start of a residue's row in the tables. Past either end, and at a barrier, it is unknown."""
    residue = widen(get(residues, position)) if 0 <= position < len(residues) else _UNKNOWN
    return (residue if residue < ALPHABET_SIZE else _UNKNOWN) * _ROW


@inline
def _window_odds(residues: np.ndarray, centre: int) -> tuple[Any, Any]:
    """The summed odds of each residue of the alphabet against the window around `centre`."""
    low = high = vectors.ramp(_ODDS_ROWS, 0, 0)
    for position in range(centre - _RADIUS, centre + _RADIUS + 1):
        row = _row_at(residues, position)
        low = vectors.add(low, vectors.load(_ODDS_ROWS, row))
        high = vectors.add(high, vectors.load(_ODDS_ROWS, row + LANES))
    return low, high


@inline
def _slide_window(residues: np.ndarray, centre: int, low: Any, high: Any) -> tuple[Any, Any]:
    """`_window_odds` at `centre`, from those at the position before."""
    entering = _row_at(residues, centre + _RADIUS)
    leaving = _row_at(residues, centre - _RADIUS - 1)
    low = vectors.add(low, vectors.load(_ODDS_ROWS, entering))
    low = vectors.subtract(low, vectors.load(_ODDS_ROWS, leaving))
    high = vectors.add(high, vectors.load(_ODDS_ROWS, entering + LANES))
    high = vectors.subtract(high, vectors.load(_ODDS_ROWS, leaving + LANES))
    return low, high


@inline
def _corrected(scores: Any, odds: Any) -> Any:
    for point in range(COMPOSITION.max_correction):
        cutoff = vectors.ramp(odds, get(ODDS_CUTOFFS, point), 0)
        scores = vectors.add(scores, vectors.exceeds(odds, cutoff))  # -1 where they exceed it
    return scores


@inline
def fill_profile(protein: np.ndarray, profile: np.ndarray, stride: int, column: np.ndarray) -> None:
    """Write the score of `residue` at `position` to `profile[residue * stride + position]`.

    `column` is a buffer of two vectors of 16-bit integers.
    """
    low, high = _window_odds(protein, -1)
    for position in range(len(protein)):
        low, high = _slide_window(protein, position, low, high)
        row = widen(get(protein, position)) * _ROW
        vectors.store(column, 0, _corrected(vectors.load(_SCORE_ROWS, row), low))
        vectors.store(column, LANES, _corrected(vectors.load(_SCORE_ROWS, row + LANES), high))
        for residue in range(ALPHABET_SIZE):
            put(profile, residue * stride + position, get(column, residue))
    for residue in range(ALPHABET_SIZE):
        vectors.store(profile, residue * stride + len(protein), vectors.ramp(profile, _SCORE_PAST_THE_END, 0))


@inline
def mask_low_complexity(protein: np.ndarray, profile: np.ndarray, stride: int) -> None:
    """Within a run, such as QQQQHQQQ or SRSRSRSRSRSRS, no score is positive."""
    radius = COMPOSITION.low_complexity_radius
    for position in range(len(protein)):
        copies = 0
        for near in range(max(position - radius, 0), min(position + radius + 1, len(protein))):
            copies += get(protein, near) == get(protein, position)
        if copies > radius:
            for residue in range(ALPHABET_SIZE):
                cell = residue * stride + position
                put(profile, cell, min(get(profile, cell), 0))


def fill_self_corrections(residues: np.ndarray, first: int, stop: int, corrections: np.ndarray) -> None:
    """The points that each residue from `first` to `stop` loses against itself.

    The window runs on across the ends of proteins.
    """
    _fill_self_corrections(residues, first, stop, corrections, np.empty(_ROW, np.int16))


@kernel
def _fill_self_corrections(
    residues: np.ndarray, first: int, stop: int, corrections: np.ndarray, odds: np.ndarray
) -> None:
    low, high = _window_odds(residues, first - 1)
    for position in range(first, stop):
        low, high = _slide_window(residues, position, low, high)
        vectors.store(odds, 0, low)
        vectors.store(odds, LANES, high)
        own_odds = get(odds, widen(get(residues, position)))
        correction = 0
        for point in range(COMPOSITION.max_correction):
            correction += own_odds > get(ODDS_CUTOFFS, point)
        put(corrections, position, correction)
