"""Score each letter against each place of a protein: BLOSUM62, less what local composition explains.

Beside a run of glutamines, a glutamine scores well by chance. So a letter loses the log of its mean odds
against the letters within `WINDOW`. The odds of any letter against the shuffled window are then at most
about 1, which is what Karlin and Altschul's statistics assume. A run much shorter than the window is
diluted in it, and is silenced by a rule of its own.
"""

from typing import Any

import numpy as np

from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.runtime import vectors
from orthoduck.runtime.jit import get, inline, kernel, put, widen
from orthoduck.runtime.vectors import LANES

ALPHABET_SIZE = len(BLOSUM62)
WINDOW = 24  # letters on either side
RUN_REACH = 6  # a letter is in a run if it fills most of the places so near to it
NATS_PER_POINT = 0.3176  # ungapped BLOSUM62
MOST_CORRECTION = 5
UNIT = 16  # odds of 1, as a whole number
ODDS = np.round(UNIT * np.exp(NATS_PER_POINT * BLOSUM62)).astype(np.int16)
# The summed odds of a window beyond which a letter loses one more point.
STEPS = (UNIT * (2 * WINDOW + 1) * np.exp(NATS_PER_POINT * (np.arange(MOST_CORRECTION) + 0.75))).astype(
    np.int16
)
_ROW = 2 * LANES
_SCORE_ROWS, _ODDS_ROWS = (
    np.pad(table, ((0, 0), (0, _ROW - ALPHABET_SIZE))).astype(np.int16).ravel() for table in (BLOSUM62, ODDS)
)
_BEYOND = -64  # the score of a place past the end


@inline
def _letter_at(protein: np.ndarray, place: int) -> int:
    """Places beyond either end count as unknown letters."""
    return widen(get(protein, place)) if 0 <= place < len(protein) else 0


@inline
def _slid(odds: Any, entering: int, leaving: int) -> Any:
    change = vectors.subtract(vectors.load(_ODDS_ROWS, entering), vectors.load(_ODDS_ROWS, leaving))
    return vectors.add(odds, change)


@inline
def _corrected(row: int, odds: Any) -> Any:
    scores = vectors.load(_SCORE_ROWS, row)
    for step in range(MOST_CORRECTION):
        scores = vectors.add(scores, vectors.exceeds(odds, vectors.ramp(odds, get(STEPS, step), 0)))
    return scores


@inline
def fill_profile(protein: np.ndarray, profile: np.ndarray, stride: int, column: np.ndarray) -> None:
    """Write the score of `letter` at `place` to `profile[letter * stride + place]`."""
    low = high = vectors.ramp(column, 0, 0)
    for place in range(-WINDOW - 1, WINDOW):
        row = _letter_at(protein, place) * _ROW
        low, high = _slid(low, row, 0), _slid(high, row + LANES, 0)
    unknown = vectors.ramp(column, (2 * WINDOW + 1) * ODDS[0, 0], 0)
    low, high = vectors.add(low, unknown), vectors.add(high, unknown)
    for place in range(len(protein)):
        entering, leaving = (
            _letter_at(protein, place + WINDOW) * _ROW,
            _letter_at(protein, place - WINDOW - 1) * _ROW,
        )
        low, high = _slid(low, entering, leaving), _slid(high, entering + LANES, leaving + LANES)
        row = widen(get(protein, place)) * _ROW
        vectors.store(column, 0, _corrected(row, low))
        vectors.store(column, LANES, _corrected(row + LANES, high))
        for letter in range(ALPHABET_SIZE):
            put(profile, letter * stride + place, get(column, letter))
    for letter in range(ALPHABET_SIZE):
        vectors.store(profile, letter * stride + len(protein), vectors.ramp(profile, _BEYOND, 0))


@inline
def mask_low_complexity(protein: np.ndarray, profile: np.ndarray, stride: int) -> None:
    """Within a run, such as QQQQHQQQ or SRSRSRSRSRSRS, no letter gains anything."""
    for place in range(len(protein)):
        own, same = get(protein, place), 0
        for near in range(max(place - RUN_REACH, 0), min(place + RUN_REACH + 1, len(protein))):
            same += get(protein, near) == own
        for letter in range(ALPHABET_SIZE if same > RUN_REACH else 0):
            put(profile, letter * stride + place, min(get(profile, letter * stride + place), 0))


@kernel
def own_corrections(
    residues: np.ndarray, first: int, stop: int, corrections: np.ndarray, odds: np.ndarray
) -> None:
    """What each letter of a stretch loses against itself. The window runs on across the ends of proteins."""
    odds[:] = 0
    for place in range(first - 2 * WINDOW - 1, stop):
        for half in range(0, _ROW, LANES):
            entering = vectors.load(
                _ODDS_ROWS, _letter_at(residues, place + WINDOW) % ALPHABET_SIZE * _ROW + half
            )
            total = vectors.add(vectors.load(odds, half), entering)
            if place >= first:
                leaving = _letter_at(residues, place - WINDOW - 1) % ALPHABET_SIZE
                total = vectors.subtract(total, vectors.load(_ODDS_ROWS, leaving * _ROW + half))
            vectors.store(odds, half, total)
        if place >= first:
            own, lost = get(odds, widen(get(residues, place))), 0
            for step in range(MOST_CORRECTION):
                lost += own > get(STEPS, step)
            put(corrections, place, lost)
