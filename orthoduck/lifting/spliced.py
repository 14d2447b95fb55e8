"""Align a protein to DNA across introns and frameshifts, locally, 16 codons at a time.

Cell (r, j) is the best alignment that ends before base r with letter j of the protein, whose last letter is
its stop codon. An intron costs little where the template has one, in its phase, and much elsewhere. It also
pays for its length, by how long it was in the template. Scores are multiples of `SCALE`.
"""

from typing import Any, NamedTuple

import numpy as np

from orthoduck.alignment.profile import ALPHABET_SIZE, fill_profile
from orthoduck.alignment.protein_pairs import GAP_EXTEND, GAP_OPEN
from orthoduck.lifting.band import MARGIN, Band
from orthoduck.lifting.signals import (
    ACCEPTOR_BEFORE,
    DONOR_BEFORE,
    NO_START,
    Signals,
    codon_at,
    pair_at,
    site_score,
)
from orthoduck.lifting.source import Templates
from orthoduck.proteins.genetic_codes import STOP, TABLES
from orthoduck.runtime import vectors
from orthoduck.runtime.jit import get, inline, kernel, put, widen
from orthoduck.runtime.vectors import LANES

SCALE = 2048
FRAMESHIFT, INNER_STOP, KNOWN_INTRON = 36, 30, 2
START_BONUS, STOP_BONUS = 16, 16
POINTS_PER_LENGTH = 2  # for an intron that is as long as expected
NEVER = -(1 << 29)
_RING = 4


class Model(NamedTuple):
    """What one template makes of each base of a window."""

    size: int  # the letters of the protein, and its stop
    stride: int
    has_start: bool
    shortest_intron: int
    donors: int  # the pairs of codes allowed, as bits
    acceptors: int
    genetic_code: int


class Work(NamedTuple):
    window: np.ndarray
    band: Band
    cells: np.ndarray
    profile: np.ndarray  # a row for each letter, and one for a stop codon
    opening: np.ndarray  # for each phase and letter, what an intron after it costs
    rate: np.ndarray  # likewise, for each of its bases
    introns: np.ndarray  # likewise, the best alignment that is inside one, as if it had opened at base 0
    insertions: np.ndarray  # for each frame and letter, the best that ends in codons without a letter
    ring: np.ndarray  # the last rows at their full width
    column: np.ndarray


@kernel
def prepare(templates: Templates, template: int, signals: Signals, work: Work) -> tuple[int, int, int]:
    """Returns the size, the stride and the shortest intron of its `Model`."""
    protein = templates.residues[templates.bounds[template] : templates.bounds[template + 1]]
    size, stride = len(protein) + 1, len(protein) + 3 * LANES & -LANES
    work.profile[: (ALPHABET_SIZE + 1) * stride] = -INNER_STOP
    fill_profile(protein, work.profile, stride, work.column)
    for place in range(len(protein) + LANES):
        if place >= len(protein) or protein[place] == 0:  # an unknown letter may be a recoded stop
            work.profile[STOP * stride + place] = 0 if place < len(protein) else -64
    work.profile[STOP * stride + len(protein)] = STOP_BONUS if templates.has_stop[template] else -64
    for index in range((ALPHABET_SIZE + 1) * stride):
        put(work.profile, index, get(work.profile, index) * SCALE)
    work.opening[: 3 * stride + LANES] = -signals.new_intron_cost * SCALE
    work.rate[: 3 * stride + LANES] = 1 + POINTS_PER_LENGTH * SCALE // max(signals.usual_intron, 100)
    shortest = signals.shortest_intron
    for exon in range(templates.exon_bounds[template] + 1, templates.exon_bounds[template + 1]):
        before, length = templates.exons[exon, 2], templates.exons[exon, 0] - templates.exons[exon - 1, 1]
        if before >= 3:
            slot = LANES + before % 3 * stride + before // 3 - 1
            work.opening[slot] = -KNOWN_INTRON * SCALE
            work.rate[slot] = POINTS_PER_LENGTH * SCALE // (length + 100)
        shortest = min(shortest, length)
    return size, stride, shortest


@inline
def letter_before(window: np.ndarray, row: int, model: Model) -> int:
    codon = codon_at(window, row - 3)
    return widen(TABLES[model.genetic_code, codon]) if codon < 64 else 0


@inline
def entry_score(work: Work, row: int, model: Model, signals: Signals) -> int:
    """What stands before letter 0, so that a start codon across from it earns its bonus and no more."""
    score = signals.start[codon_at(work.window, row - 3)]
    if not model.has_start or score == NO_START:
        return 0
    return (START_BONUS + score) * SCALE - get(
        work.profile, letter_before(work.window, row, model) * model.stride
    )


@inline
def donor_score(window: np.ndarray, place: int, model: Model, signals: Signals) -> int:
    if place < MARGIN or not model.donors >> pair_at(window, place) & 1:
        return NEVER
    return site_score(signals.donor, window, place - DONOR_BEFORE) * SCALE


@inline
def acceptor_score(window: np.ndarray, place: int, model: Model, signals: Signals) -> int:
    if not model.acceptors >> pair_at(window, place - 2) & 1:
        return NEVER
    return site_score(signals.acceptor, window, place - ACCEPTOR_BEFORE) * SCALE


@inline
def _open_introns(work: Work, place: int, model: Model, signals: Signals) -> None:
    """An intron of phase p that opens at `place` follows the cell p bases before it."""
    score = donor_score(work.window, place, model, signals)
    for phase in range(3 if score != NEVER else 0):
        row, slots = place - phase, LANES + phase * model.stride
        site, length = vectors.ramp(work.cells, score, 0), vectors.ramp(work.cells, place, 0)
        for column in range(work.band.low[row], work.band.high[row], LANES):
            cell = vectors.add(vectors.load(work.cells, work.band.origin[row] + column), site)
            cell = vectors.add(cell, vectors.load(work.opening, slots + column))
            cell = vectors.add(cell, vectors.multiply(vectors.load(work.rate, slots + column), length))
            vectors.store(
                work.introns,
                slots + column,
                vectors.maximum(cell, vectors.load(work.introns, slots + column)),
            )


@inline
def _close_introns(work: Work, row: int, model: Model, signals: Signals, here: int) -> None:
    """Start the row with the introns that close so that a codon ends here. A split codon scores nothing."""
    for phase in range(3):
        place = row - (3 - phase) % 3
        score, slots = (
            acceptor_score(work.window, place, model, signals),
            LANES + phase * model.stride - (phase > 0),
        )
        if score != NEVER:
            site, length = vectors.ramp(work.cells, score, 0), vectors.ramp(work.cells, place, 0)
            for column in range(work.band.low[row], work.band.high[row], LANES):
                paid = vectors.multiply(vectors.load(work.rate, slots + column), length)
                cell = vectors.add(vectors.subtract(vectors.load(work.introns, slots + column), paid), site)
                vectors.store(
                    work.ring, here + column, vectors.maximum(cell, vectors.load(work.ring, here + column))
                )


@inline
def _splat(work: Work, points: int) -> Any:
    return vectors.ramp(work.cells, points * SCALE, 0)


@inline
def _fill_row(work: Work, row: int, model: Model, signals: Signals) -> int:
    ring, low, letter = work.ring, work.band.low[row], letter_before(work.window, row, model)
    here, one = LANES + (row & 3) * model.stride, LANES + (row - 1 & 3) * model.stride
    two, three = LANES + (row - 2 & 3) * model.stride, LANES + (row - 3 & 3) * model.stride
    inserted, scores = row % 3 * model.stride, letter * model.stride
    extension = _splat(work, GAP_EXTEND + INNER_STOP * (letter == STOP))
    rise, fall = (
        vectors.ramp(ring, 0, GAP_EXTEND * SCALE),
        vectors.ramp(ring, GAP_OPEN * SCALE, GAP_EXTEND * SCALE),
    )
    left = vectors.ramp(
        ring, get(ring, three + low - 1) if low else entry_score(work, row, model, signals), 0
    )
    left_shifted = vectors.ramp(ring, max(get(ring, one + low - 1), get(ring, two + low - 1)), 0)
    zeros = reach = best = _splat(work, 0)
    for column in range(low, work.band.high[row], LANES):
        upper = vectors.load(ring, three + column)
        gap = vectors.maximum(
            vectors.load(work.insertions, inserted + column), vectors.subtract(upper, _splat(work, GAP_OPEN))
        )
        gap = vectors.maximum(vectors.subtract(gap, extension), zeros)
        vectors.store(work.insertions, inserted + column, gap)
        shifted = vectors.maximum(vectors.load(ring, one + column), vectors.load(ring, two + column))
        slip = vectors.subtract(
            vectors.maximum(shifted, vectors.shift_in(left_shifted, shifted)), _splat(work, FRAMESHIFT)
        )
        cell = vectors.add(vectors.shift_in(left, upper), vectors.load(work.profile, scores + column))
        cell = vectors.maximum(
            vectors.maximum(cell, gap), vectors.maximum(slip, vectors.load(ring, here + column))
        )
        reach = vectors.maximum(vectors.running_maximum(vectors.add(cell, rise)), reach)
        best, cell = vectors.maximum(best, cell), vectors.maximum(cell, vectors.subtract(reach, fall))
        vectors.store(ring, here + column, cell)
        vectors.store(work.cells, work.band.origin[row] + column, cell)
        reach = vectors.subtract(vectors.spread_last(reach), _splat(work, LANES * GAP_EXTEND))
        left, left_shifted = upper, shifted
    return vectors.largest(best)


@kernel
def fill(work: Work, rows: int, model: Model, signals: Signals) -> tuple[int, int]:
    """Returns the best score, and the first row that has it."""
    band, zeros = work.band, _splat(work, 0)
    work.ring[: LANES + _RING * model.stride] = work.insertions[: 3 * model.stride] = 0
    work.introns[: LANES + 3 * model.stride] = NEVER
    best = best_row = 0
    for row in range(MARGIN, rows - MARGIN):
        here, opened = LANES + (row & 3) * model.stride, row - 2 - model.shortest_intron
        for column in range(band.low[row - _RING], band.high[row - _RING], LANES):
            vectors.store(work.ring, here + column, zeros)
        for column in range(band.low[row - 3], band.high[row - 3], LANES):  # an insertion ends with the band
            if not band.low[row] <= column < band.high[row]:
                vectors.store(work.insertions, row % 3 * model.stride + column, zeros)
        if opened >= MARGIN and band.high[opened] + band.high[opened - 2]:
            _open_introns(work, opened, model, signals)
        if band.high[row]:
            _close_introns(work, row, model, signals, here)
            score = _fill_row(work, row, model, signals)
            best, best_row = max(best, score), row if score > best else best_row
    return best, best_row
