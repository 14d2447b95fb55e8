"""Walk a spliced alignment back from its best cell.

A path is a list of *events*, each a row of its kind, its start and end on the track, and its first letter.
"""

import numpy as np

from orthoduck.alignment.protein_pairs import GAP_EXTEND, GAP_OPEN
from orthoduck.lifting import spliced
from orthoduck.lifting.band import MARGIN
from orthoduck.lifting.signals import Signals
from orthoduck.lifting.spliced import FRAMESHIFT, INNER_STOP, NEVER, SCALE, Model, Work
from orthoduck.proteins.genetic_codes import STOP
from orthoduck.runtime.jit import get, inline, kernel, widen
from orthoduck.runtime.vectors import LANES

RUN, INTRON, SHIFT, STOP_CODON = range(4)
SCORE, IDENTICAL, COLUMNS, EVENTS = range(4)


@inline
def _cell(work: Work, row: int, column: int) -> int:
    is_inside = row >= 0 and work.band.low[row] <= column < work.band.high[row]
    return widen(get(work.cells, work.band.origin[row] + column)) if is_inside else 0


@inline
def _intron_before(
    work: Work, row: int, column: int, score: int, model: Model, signals: Signals
) -> tuple[int, int]:
    """The phase and the first base of an intron that explains the cell; or a phase of -1."""
    for phase in range(3):
        end, letter = row - (3 - phase) % 3, column - (phase > 0)
        site, slot = (
            spliced.acceptor_score(work.window, end, model, signals),
            LANES + phase * model.stride + letter,
        )
        for start in range(row - 2 - model.shortest_intron, MARGIN - 1 if site != NEVER else row, -1):
            rest = site + work.opening[slot] - widen(work.rate[slot]) * (end - start)
            before = _cell(work, start - phase, letter)
            if (
                before
                and before + rest >= score
                and before + rest + spliced.donor_score(work.window, start, model, signals) == score
            ):
                return phase, start
    return -1, 0


@inline
def _gap_before(work: Work, row: int, column: int, score: int, model: Model) -> tuple[int, int]:
    """The codons or the letters of a gap that explains the cell; or neither."""
    for letters in range(1, column - work.band.low[row] + 1):
        if _cell(work, row, column - letters) == score + (GAP_OPEN + letters * GAP_EXTEND) * SCALE:
            return 0, letters
    codons, cost = 1, GAP_OPEN
    while row >= 3 * codons and _cell(work, row - 3 * codons, column):
        cost += GAP_EXTEND + INNER_STOP * (
            spliced.letter_before(work.window, row - 3 * codons + 3, model) == STOP
        )
        if _cell(work, row - 3 * codons, column) == score + cost * SCALE:
            return codons, 0
        codons += 1
    return 0, 0


@inline
def _note(events: np.ndarray, count: int, kind: int, start: int, end: int, letter: int) -> int:
    """A run that ends where the last one began joins it."""
    if (
        kind == RUN
        and count
        and events[count - 1, 0] == RUN
        and (events[count - 1, 1], events[count - 1, 3]) == (end, letter + 1)
    ):
        count, end = count - 1, events[count - 1, 2]
    events[count, 0], events[count, 1], events[count, 2], events[count, 3] = kind, start, end, letter
    return min(count + 1, len(events) - 1)


@inline
def _step_back(
    work: Work, row: int, column: int, model: Model, signals: Signals, events: np.ndarray, count: int
) -> tuple[int, int, int]:
    """From a cell that no match explains. Returns the cell before, and the new count of events."""
    score = _cell(work, row, column)
    for bases in (1, 2):
        for letters in (0, 1):
            if _cell(work, row - bases, column - letters) == score + FRAMESHIFT * SCALE:
                return (
                    row - bases,
                    column - letters,
                    _note(events, count, SHIFT, row - bases, row, column + 1),
                )
    phase, start = _intron_before(work, row, column, score, model, signals)
    if phase >= 0:
        count = _note(events, count, INTRON, start, row - (3 - phase) % 3, column + (phase == 0))
        return start - phase, column - (phase > 0), count
    codons, letters = _gap_before(work, row, column, score, model)
    for end in range(row, row - 3 * codons, -3):
        if spliced.letter_before(work.window, end, model) == STOP:
            count = _note(events, count, STOP_CODON, end - 3, end, column + 1)
    return row - 3 * codons if codons + letters else 0, column - letters, count


@kernel
def trace(
    protein: np.ndarray,
    work: Work,
    row: int,
    model: Model,
    signals: Signals,
    totals: np.ndarray,
    events: np.ndarray,
) -> None:
    """`totals` comes with the best score. The events are written from the last, as places in the window."""
    column, count = widen(work.band.low[row]), 0
    while _cell(work, row, column) != totals[SCORE]:
        column += 1
    while column >= 0 and _cell(work, row, column):
        letter = spliced.letter_before(work.window, row, model)
        before = (
            _cell(work, row - 3, column - 1) if column else spliced.entry_score(work, row, model, signals)
        )
        if _cell(work, row, column) == before + get(work.profile, letter * model.stride + column):
            if column < len(protein):
                totals[COLUMNS] += 1
                totals[IDENTICAL] += letter == protein[column] or (column == 0 and before != 0)
                if letter == STOP and protein[column]:
                    count = _note(events, count, STOP_CODON, row - 3, row, column)
            row, column, count = row - 3, column - 1, _note(events, count, RUN, row - 3, row, column)
        else:
            row, column, count = _step_back(work, row, column, model, signals, events, count)
    totals[SCORE], totals[EVENTS] = totals[SCORE] // SCALE, count
