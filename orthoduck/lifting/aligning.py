"""Align each chain's template along it: lay the band, fill it and trace it, for many chains in one go."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.profile import ALPHABET_SIZE
from orthoduck.lifting import spliced
from orthoduck.lifting.assembly import Tracks, read_track, track_length
from orthoduck.lifting.band import MARGIN, MOST_CELLS, Band, find_pins, lay_band
from orthoduck.lifting.chains import Anchors, Chains
from orthoduck.lifting.signals import Signals
from orthoduck.lifting.source import NO_TEMPLATE, Templates
from orthoduck.lifting.spliced import Model, Work
from orthoduck.lifting.tracing import EVENTS, SCORE, trace
from orthoduck.runtime.jit import inline, kernel
from orthoduck.runtime.threads import map_threads
from orthoduck.runtime.vectors import LANES

LONGEST_WINDOW = 1 << 22
MOST_THREAD_BYTES = 4 * MOST_CELLS + 13 * LONGEST_WINDOW
PUT_OFF = -1  # the score of a chain whose band is larger than was allowed
_CHAINS_PER_TASK, _SPARE_EVENTS = 64, 64


class Paths(NamedTuple):
    totals: np.ndarray  # for each chain its score, identical letters, letters aligned, and events
    events: np.ndarray
    bounds: np.ndarray


class _Task(NamedTuple):
    chosen: np.ndarray  # the template of each chain
    anchors: Anchors
    bounds: np.ndarray
    most_cells: int
    pins: np.ndarray
    totals: np.ndarray
    events: np.ndarray


def align_chains(
    templates: Templates,
    chosen: np.ndarray,
    chains: Chains,
    tracks: Tracks,
    signals: Signals,
    threads: int,
    most_cells: int = MOST_CELLS,
) -> Paths:
    """Align the template `chosen[n]` along chain n, unless it is NO_TEMPLATE."""
    sizes = np.append(np.diff(templates.bounds), 0)[chosen]
    spare: list[tuple[np.ndarray, Band, np.ndarray]] = []

    def run(first: int) -> tuple[np.ndarray, np.ndarray]:
        own = slice(first, first + _CHAINS_PER_TASK)
        count, stride = len(sizes[own]), int(sizes[own].max()) + 4 * LANES
        try:
            large = spare.pop()
        except IndexError:  # only the pages that are touched take memory
            band = Band(*np.empty((3, LONGEST_WINDOW), np.int32))
            large = np.empty(LONGEST_WINDOW, np.uint8), band, np.empty(MOST_CELLS + LANES, np.int32)
        small = (np.empty(rows * stride, np.int32) for rows in (ALPHABET_SIZE + 1, 4, 4, 4, 3, 5))
        work = Work._make([*large, *small, np.empty(2 * LANES, np.int16)])
        pins, totals = np.empty((stride, 3), np.int64), np.zeros((count, 4), np.int64)
        events = np.empty((2 * int(sizes[own].sum()) + _SPARE_EVENTS * count, 4), np.int64)
        task = _Task(chosen[own], chains.anchors, chains.bounds[first:], most_cells, pins, totals, events)
        written = _align_chains(templates, task, tracks, signals, work)
        spare.append(large)
        return totals, events[:written].copy()

    nothing = np.empty((0, 4), np.int64)
    parts = [(nothing, nothing), *map_threads(run, range(0, len(chosen), _CHAINS_PER_TASK), threads)]
    totals, events = (np.concatenate(own) for own in zip(*parts, strict=True))
    return Paths(totals, events, np.concatenate([[0], totals[:, EVENTS]]).cumsum())


@inline
def _window(tracks: Tracks, track: int, pins: np.ndarray, pinned: int) -> tuple[int, int]:
    """Its start on the track, and its length."""
    low, high = pins[0, 0], pins[pinned - 1, 0]
    if not tracks.is_circular[track >> 1]:
        low, high = max(low, 0), min(high, track_length(tracks, track))
    low = max(low, pins[1, 0] - LONGEST_WINDOW // 4) - MARGIN
    return low, min(high + 1 + MARGIN - low, LONGEST_WINDOW)


@inline
def _align(
    templates: Templates,
    template: int,
    rows: int,
    signals: Signals,
    work: Work,
    totals: np.ndarray,
    events: np.ndarray,
) -> None:
    size, stride, shortest = spliced.prepare(templates, template, signals, work)
    donors, acceptors = signals.allowed[template, 0], signals.allowed[template, 1]
    has_start, code = signals.has_start[template], templates.genetic_code[template]
    model = Model(size, stride, has_start, shortest, donors, acceptors, code)
    totals[SCORE], row = spliced.fill(work, rows, model, signals)
    if totals[SCORE]:
        protein = templates.residues[templates.bounds[template] : templates.bounds[template + 1]]
        trace(protein, work, row, model, signals, totals, events[: 2 * len(protein) + _SPARE_EVENTS])


@kernel
def _align_chains(templates: Templates, task: _Task, tracks: Tracks, signals: Signals, work: Work) -> int:
    """Returns the number of events."""
    count = 0
    for chain in range(len(task.chosen)):
        template, first, stop = task.chosen[chain], task.bounds[chain], task.bounds[chain + 1]
        if template == NO_TEMPLATE:
            continue
        pinned = find_pins(templates, template, task.anchors, first, stop, task.pins)
        if not pinned:
            continue
        low, rows = _window(tracks, task.anchors.track[first], task.pins, pinned)
        if rows <= 2 * MARGIN:
            continue
        if lay_band(task.pins, pinned, low, rows, work.band) > task.most_cells:
            task.totals[chain, SCORE] = PUT_OFF
            continue
        read_track(tracks, task.anchors.track[first], low, work.window[:rows])
        _align(templates, template, rows, signals, work, task.totals[chain], task.events[count:])
        for event in range(count, count + task.totals[chain, EVENTS]):
            task.events[event, 1] += low
            task.events[event, 2] += low
        count += task.totals[chain, EVENTS]
    return count
