"""Walk a spliced alignment back from its best cell, and align many chains in one go.

A path is a list of *events*, each a row of its kind, its start and end on the track, and its first letter.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.lifting import spliced
from orthoduck.lifting.assembly import Tracks, read_track, track_length
from orthoduck.lifting.band import MARGIN, MOST_CELLS, Band, find_pins, lay_band
from orthoduck.lifting.chains import Anchors, Chains
from orthoduck.lifting.signals import Signals
from orthoduck.lifting.source import Templates
from orthoduck.lifting.spliced import FRAMESHIFT, INNER_STOP, NEVER, SCALE, Model, Work
from orthoduck.proteins.alignment import GAP_EXTEND, GAP_OPEN
from orthoduck.proteins.genetic_codes import STOP
from orthoduck.proteins.profile import LETTERS
from orthoduck.runtime.jit import get, inline, kernel, widen
from orthoduck.runtime.threads import map_threads
from orthoduck.runtime.vectors import LANES

RUN, INTRON, SHIFT, STOP_CODON = range(4)
SCORE, IDENTICAL, COLUMNS, EVENTS = range(4)
LONGEST_WINDOW = 1 << 22
THREAD_BYTES = 4 * MOST_CELLS + 17 * LONGEST_WINDOW
_CHAINS_PER_TASK = 128


class Paths(NamedTuple):
    totals: np.ndarray  # for each chain its score, identical letters, letters aligned, and events
    events: np.ndarray
    bounds: np.ndarray


def align_chains(
    templates: Templates, chosen: np.ndarray, chains: Chains, tracks: Tracks, signals: Signals, threads: int
) -> Paths:
    """Align the template `chosen[n]` along chain n, unless it is NO_TEMPLATE."""
    spare: list[tuple[np.ndarray, Band, np.ndarray]] = []
    sizes = np.append(np.diff(templates.bounds), 0)[chosen]

    def run(first: int) -> tuple[np.ndarray, np.ndarray]:
        own, bounds = (
            chosen[first : first + _CHAINS_PER_TASK],
            chains.bounds[first : first + _CHAINS_PER_TASK + 1],
        )
        stride = int(sizes[first : first + _CHAINS_PER_TASK].max()) + 4 * LANES
        try:
            large = spare.pop()
        except IndexError:  # only the pages that are touched take memory
            band = Band(*np.empty((3, LONGEST_WINDOW), np.int32))
            large = np.empty(LONGEST_WINDOW, np.uint8), band, np.empty(MOST_CELLS + LANES, np.int32)
        buffers = (np.empty(rows * stride, np.int32) for rows in (LETTERS + 1, 4, 4, 4, 3, 5))
        work, pins = (
            Work._make([*large, *buffers, np.empty(2 * LANES, np.int16)]),
            np.empty((stride, 3), np.int64),
        )
        totals = np.zeros((len(own), 4), np.int64)
        events = np.empty(
            (2 * int(sizes[first : first + _CHAINS_PER_TASK].sum()) + 64 * len(own), 4), np.int64
        )
        count = _align_chains(
            templates, own, chains.anchors, bounds, tracks, signals, work, pins, totals, events
        )
        spare.append(large)
        return totals, events[:count].copy()

    parts = [
        (np.empty((0, 4), np.int64),) * 2,
        *map_threads(run, range(0, len(chosen), _CHAINS_PER_TASK), threads),
    ]
    totals, events = (np.concatenate(own) for own in zip(*parts, strict=True))
    return Paths(totals, events, np.concatenate([[0], totals[:, EVENTS]]).cumsum())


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


@kernel
def _align_chains(
    templates: Templates,
    chosen: np.ndarray,
    anchors: Anchors,
    bounds: np.ndarray,
    tracks: Tracks,
    signals: Signals,
    work: Work,
    pins: np.ndarray,
    totals: np.ndarray,
    events: np.ndarray,
) -> int:
    count, prepared, size, stride, shortest = 0, -1, 0, 0, 0
    for chain in range(len(chosen)):
        template, track = chosen[chain], anchors.track[bounds[chain]]
        pinned = (
            find_pins(templates, template, anchors, bounds[chain], bounds[chain + 1], pins)
            if template >= 0
            else 0
        )
        if not pinned:
            continue
        low, high = pins[0, 0], pins[pinned - 1, 0]
        if not tracks.is_circular[track >> 1]:
            low, high = max(low, 0), min(high, track_length(tracks, track))
        low = max(low, pins[1, 0] - LONGEST_WINDOW // 4) - MARGIN
        rows = min(high + 1 + MARGIN - low, LONGEST_WINDOW)
        if rows <= 2 * MARGIN or lay_band(pins, pinned, low, rows, work.band) > MOST_CELLS:
            continue
        if template != prepared:
            (size, stride, shortest), prepared = spliced.prepare(templates, template, signals, work), template
        read_track(tracks, track, low, work.window[:rows])
        donors, acceptors = signals.allowed[template, 0], signals.allowed[template, 1]
        model = Model(
            size,
            stride,
            signals.has_start[template],
            shortest,
            donors,
            acceptors,
            templates.genetic_code[template],
        )
        totals[chain, SCORE], row = spliced.fill(work, rows, model, signals)
        if totals[chain, SCORE]:
            protein = templates.residues[templates.bounds[template] : templates.bounds[template + 1]]
            trace(
                protein,
                work,
                row,
                model,
                signals,
                totals[chain],
                events[count : count + 2 * len(protein) + 64],
            )
        for event in range(count, count + totals[chain, EVENTS]):
            events[event, 1], events[event, 2] = events[event, 1] + low, events[event, 2] + low
        count += totals[chain, EVENTS]
    return count
