"""Fill the matrix of a local spliced alignment, 16 residues at a time.

Cell (row, column) is the best alignment that ends before base `row` with residue `column` of the protein,
whose last column is its stop codon. An intron costs little where the reference has one, in its phase, and
much elsewhere. It also pays for its length, by how long it was in the reference.
"""

from typing import Any, NamedTuple

import numpy as np

from orthoduck.alignment.profile import ALPHABET_SIZE, fill_profile
from orthoduck.alignment.spliced.band import MARGIN, SplicedBand, round_down_to_lanes
from orthoduck.alignment.spliced.reference import ReferenceCds
from orthoduck.alignment.spliced.signals import (
    ACCEPTOR_BEFORE,
    DONOR_BEFORE,
    NO_START,
    Signals,
    codon_at,
    is_allowed_pair,
    site_score,
)
from orthoduck.parameters.lifting import SPLICED_BANDING, SPLICED_SCORING
from orthoduck.parameters.scoring import SCORING
from orthoduck.runtime import vectors
from orthoduck.runtime.jit import get, inline, kernel, put, widen
from orthoduck.runtime.vectors import LANES, aligned_empty

SCALE = 2048  # cells count in such fractions of a point, so that one base of an intron can have a cost
FORBIDDEN = -(1 << 29)
UNKNOWN_RESIDUE = 0
STOP_RESIDUE = ALPHABET_SIZE  # what a codon table must give for a stop codon
_NO_MATCH = -64  # the score of a column that nothing may align to
_RECENT_ROWS = 4


class SplicedQuery(NamedTuple):
    """One reference CDS, as the matrix sees it."""

    stride: int  # of each buffer that has a row for each residue, phase or frame
    has_start: bool
    min_intron: int
    donor_pairs: int
    acceptor_pairs: int
    codon_table: np.ndarray  # the residue of each codon, and of UNKNOWN_CODON


class SplicedMatrix(NamedTuple):
    window: np.ndarray
    band: SplicedBand
    cells: np.ndarray
    profile: np.ndarray  # a row for each residue, and one for a stop codon
    intron_open: np.ndarray  # by phase and column, the score for an intron after that column
    intron_extend: np.ndarray  # likewise, the cost of each of its bases
    in_intron: np.ndarray  # likewise, the best alignment that is inside one, as if it had opened at base 0
    in_insertion: np.ndarray  # by frame and column, the best that ends in codons without a residue
    recent_rows: np.ndarray  # the last rows, at their full width
    scratch: np.ndarray  # for `fill_profile`

    @staticmethod
    def room_for(longest_protein: int) -> "SplicedMatrix":
        """Only the pages that are touched take memory."""
        stride = longest_protein + 4 * LANES
        by_phase = 3 * stride + LANES
        return SplicedMatrix(
            window=np.empty(SPLICED_BANDING.max_window, np.uint8),
            band=SplicedBand(*np.empty((3, SPLICED_BANDING.max_window), np.int32)),
            cells=aligned_empty(SPLICED_BANDING.max_cells + LANES, np.int32),
            profile=aligned_empty((ALPHABET_SIZE + 1) * stride, np.int32),
            intron_open=aligned_empty(by_phase, np.int32),
            intron_extend=aligned_empty(by_phase, np.int32),
            in_intron=aligned_empty(by_phase, np.int32),
            in_insertion=aligned_empty(3 * stride, np.int32),
            recent_rows=aligned_empty(_RECENT_ROWS * stride + LANES, np.int32),
            scratch=np.empty(2 * LANES, np.int16),
        )


# A window has a byte for each base, and its band three numbers of four bytes.
MAX_MATRIX_BYTES = 4 * SPLICED_BANDING.max_cells + (1 + 3 * 4) * SPLICED_BANDING.max_window


@inline
def prepare_query(
    reference: ReferenceCds, cds: int, codon_tables: np.ndarray, signals: Signals, matrix: SplicedMatrix
) -> SplicedQuery:
    """Write the scores of one CDS into the matrix. `codon_tables` has a row for each genetic code."""
    protein = reference.residues[reference.bounds[cds] : reference.bounds[cds + 1]]
    stride = round_down_to_lanes(len(protein) + 3 * LANES)
    _fill_codon_profile(protein, reference.has_stop[cds], stride, matrix)
    min_intron = _fill_intron_costs(reference, cds, stride, signals, matrix)
    return SplicedQuery(
        stride,
        signals.has_start[cds],
        min_intron,
        signals.donor_pairs[cds],
        signals.acceptor_pairs[cds],
        codon_tables[reference.genetic_code[cds]],
    )


@kernel
def _fill_codon_profile(protein: np.ndarray, has_stop: bool, stride: int, matrix: SplicedMatrix) -> None:
    size = (ALPHABET_SIZE + 1) * stride
    matrix.profile[:size] = -SPLICED_SCORING.premature_stop_cost
    fill_profile(protein, matrix.profile, stride, matrix.scratch)
    stop_row = STOP_RESIDUE * stride
    for column in range(len(protein) + LANES):
        if column >= len(protein):
            matrix.profile[stop_row + column] = _NO_MATCH
        elif protein[column] == UNKNOWN_RESIDUE:  # it may be a recoded stop
            matrix.profile[stop_row + column] = 0
    if has_stop:
        matrix.profile[stop_row + len(protein)] = SPLICED_SCORING.stop_bonus
    for index in range(size):
        put(matrix.profile, index, get(matrix.profile, index) * SCALE)


@inline
def phase_start(phase: int, stride: int) -> int:
    """Where column 0 of a phase lies in the buffers of introns. Column -1 can be read too."""
    return LANES + phase * stride


@kernel
def _fill_intron_costs(
    reference: ReferenceCds, cds: int, stride: int, signals: Signals, matrix: SplicedMatrix
) -> int:
    """Returns the length of the shortest intron that is allowed."""
    exons = reference.exons
    length_cost = SPLICED_SCORING.intron_length_cost * SCALE
    size = phase_start(3, stride)
    matrix.intron_open[:size] = -signals.new_intron_cost * SCALE
    matrix.intron_extend[:size] = 1 + length_cost // max(
        signals.mean_intron, SPLICED_SCORING.intron_length_floor
    )
    min_intron = signals.min_intron
    for exon in range(reference.exon_bounds[cds] + 1, reference.exon_bounds[cds + 1]):
        length = exons.start[exon] - exons.end[exon - 1]
        min_intron = min(min_intron, length)
        codons_before, phase = exons.offset[exon] // 3, exons.offset[exon] % 3
        if codons_before > 0:
            index = phase_start(phase, stride) + codons_before - 1
            matrix.intron_open[index] = -SPLICED_SCORING.known_intron_cost * SCALE
            matrix.intron_extend[index] = length_cost // (length + SPLICED_SCORING.intron_length_floor)
    return min_intron


@inline
def residue_before(window: np.ndarray, row: int, query: SplicedQuery) -> int:
    return widen(get(query.codon_table, codon_at(window, row - 3)))


@inline
def entry_score(matrix: SplicedMatrix, row: int, query: SplicedQuery, signals: Signals) -> int:
    """What stands before column 0, so that a start codon across from it earns its bonus and no more."""
    start_score = signals.start_scores[codon_at(matrix.window, row - 3)]
    if not query.has_start or start_score == NO_START:
        return 0
    match_score = get(matrix.profile, residue_before(matrix.window, row, query) * query.stride)
    return (SPLICED_SCORING.start_bonus + start_score) * SCALE - match_score


@inline
def donor_score(window: np.ndarray, intron_start: int, query: SplicedQuery, signals: Signals) -> int:
    if intron_start < MARGIN or not is_allowed_pair(query.donor_pairs, window, intron_start):
        return FORBIDDEN
    return site_score(signals.donor, window, intron_start - DONOR_BEFORE) * SCALE


@inline
def acceptor_score(window: np.ndarray, intron_end: int, query: SplicedQuery, signals: Signals) -> int:
    if not is_allowed_pair(query.acceptor_pairs, window, intron_end - 2):
        return FORBIDDEN
    return site_score(signals.acceptor, window, intron_end - ACCEPTOR_BEFORE) * SCALE


@inline
def bases_after_intron(phase: int) -> int:
    """Of the codon that an intron splits."""
    return (3 - phase) % 3


@inline
def _in_all_lanes(matrix: SplicedMatrix, value: int) -> Any:
    return vectors.ramp(matrix.cells, value, 0)


@inline
def _raise_to(buffer: np.ndarray, index: int, scores: Any) -> None:
    vectors.store(buffer, index, vectors.maximum(scores, vectors.load(buffer, index)))


@inline
def _recent_row(row: int, query: SplicedQuery) -> int:
    """Where column 0 of a row lies in `recent_rows`."""
    return LANES + (row & (_RECENT_ROWS - 1)) * query.stride


@inline
def _open_introns(matrix: SplicedMatrix, intron_start: int, query: SplicedQuery, signals: Signals) -> None:
    """An intron of phase p follows the cell p bases before it."""
    score = donor_score(matrix.window, intron_start, query, signals)
    if score == FORBIDDEN:
        return
    site, bases_before = _in_all_lanes(matrix, score), _in_all_lanes(matrix, intron_start)
    for phase in range(3):
        row = intron_start - phase
        first = phase_start(phase, query.stride)
        for column in range(get(matrix.band.low, row), get(matrix.band.high, row), LANES):
            opened = vectors.add(vectors.load(matrix.cells, get(matrix.band.origin, row) + column), site)
            opened = vectors.add(opened, vectors.load(matrix.intron_open, first + column))
            refund = vectors.multiply(vectors.load(matrix.intron_extend, first + column), bases_before)
            _raise_to(matrix.in_intron, first + column, vectors.add(opened, refund))


@inline
def _close_introns(matrix: SplicedMatrix, row: int, query: SplicedQuery, signals: Signals) -> None:
    """Start the row with the introns that close so that a codon ends here. A split codon scores nothing."""
    here = _recent_row(row, query)
    for phase in range(3):
        intron_end = row - bases_after_intron(phase)
        score = acceptor_score(matrix.window, intron_end, query, signals)
        if score == FORBIDDEN:
            continue
        first = phase_start(phase, query.stride)
        if phase > 0:
            first -= 1  # the split codon takes a column
        site, bases_before = _in_all_lanes(matrix, score), _in_all_lanes(matrix, intron_end)
        for column in range(get(matrix.band.low, row), get(matrix.band.high, row), LANES):
            cost = vectors.multiply(vectors.load(matrix.intron_extend, first + column), bases_before)
            closed = vectors.subtract(vectors.load(matrix.in_intron, first + column), cost)
            _raise_to(matrix.recent_rows, here + column, vectors.add(closed, site))


@inline
def inserted_codon_cost(residue: int) -> int:
    if residue == STOP_RESIDUE:
        return SCORING.gap_extend + SPLICED_SCORING.premature_stop_cost
    return SCORING.gap_extend


@inline
def _fill_row(matrix: SplicedMatrix, row: int, query: SplicedQuery, signals: Signals) -> Any:
    """Returns its best score in each lane."""
    recent, low = matrix.recent_rows, get(matrix.band.low, row)
    here, codon_back = _recent_row(row, query), _recent_row(row - 3, query)
    one_back, two_back = _recent_row(row - 1, query), _recent_row(row - 2, query)
    residue = residue_before(matrix.window, row, query)
    frame_start, profile_start = (row % 3) * query.stride, residue * query.stride

    zeros = _in_all_lanes(matrix, 0)
    gap_open = _in_all_lanes(matrix, SCORING.gap_open * SCALE)
    insertion_extend = _in_all_lanes(matrix, inserted_codon_cost(residue) * SCALE)
    frameshift_cost = _in_all_lanes(matrix, SPLICED_SCORING.frameshift_cost * SCALE)
    # With its extension refunded, the best deletion along the row is a running maximum.
    deletion_refund = vectors.ramp(recent, 0, SCORING.gap_extend * SCALE)
    deletion_cost = vectors.ramp(recent, SCORING.gap_open * SCALE, SCORING.gap_extend * SCALE)
    vector_extend = _in_all_lanes(matrix, LANES * SCORING.gap_extend * SCALE)

    corner = get(recent, codon_back + low - 1) if low else entry_score(matrix, row, query, signals)
    left_in_frame = _in_all_lanes(matrix, corner)
    left_shifted = _in_all_lanes(
        matrix, max(get(recent, one_back + low - 1), get(recent, two_back + low - 1))
    )
    deletion = best = zeros
    for column in range(low, get(matrix.band.high, row), LANES):
        in_frame = vectors.load(recent, codon_back + column)
        insertion = vectors.load(matrix.in_insertion, frame_start + column)
        insertion = vectors.maximum(insertion, vectors.subtract(in_frame, gap_open))
        insertion = vectors.maximum(vectors.subtract(insertion, insertion_extend), zeros)
        vectors.store(matrix.in_insertion, frame_start + column, insertion)

        shifted = vectors.maximum(
            vectors.load(recent, one_back + column), vectors.load(recent, two_back + column)
        )
        frameshift = vectors.maximum(shifted, vectors.shift_in(left_shifted, shifted))
        frameshift = vectors.subtract(frameshift, frameshift_cost)

        diagonal = vectors.shift_in(left_in_frame, in_frame)
        match = vectors.add(diagonal, vectors.load(matrix.profile, profile_start + column))
        intron = vectors.load(recent, here + column)
        cell = vectors.maximum(vectors.maximum(match, insertion), vectors.maximum(frameshift, intron))
        best = vectors.maximum(best, cell)

        own_deletion = vectors.running_maximum(vectors.add(cell, deletion_refund))
        cell = vectors.maximum(cell, vectors.subtract(vectors.maximum(own_deletion, deletion), deletion_cost))
        vectors.store(recent, here + column, cell)
        vectors.store(matrix.cells, get(matrix.band.origin, row) + column, cell)

        # The next vector waits for this line alone, so the slow move across lanes is kept out of it.
        deletion = vectors.subtract(
            vectors.maximum(vectors.spread_last(own_deletion), deletion), vector_extend
        )
        left_in_frame, left_shifted = in_frame, shifted
    return best


@inline
def _clear_row(matrix: SplicedMatrix, row: int, query: SplicedQuery) -> None:
    """Forget the row whose buffer this one takes, and the insertions that leave the band."""
    band, zeros = matrix.band, _in_all_lanes(matrix, 0)
    for column in range(get(band.low, row - _RECENT_ROWS), get(band.high, row - _RECENT_ROWS), LANES):
        vectors.store(matrix.recent_rows, _recent_row(row, query) + column, zeros)
    for column in range(get(band.low, row - 3), get(band.high, row - 3), LANES):
        if not get(band.low, row) <= column < get(band.high, row):
            vectors.store(matrix.in_insertion, (row % 3) * query.stride + column, zeros)


@inline
def last_intron_start(row: int, query: SplicedQuery) -> int:
    """Of an intron that is long enough to close at this row in any phase."""
    return row - 2 - query.min_intron


@kernel
def fill_matrix(matrix: SplicedMatrix, rows: int, query: SplicedQuery, signals: Signals) -> tuple[int, int]:
    """Returns the best cell, and the first row that has it."""
    band = matrix.band
    matrix.recent_rows[: LANES + _RECENT_ROWS * query.stride] = 0
    matrix.in_insertion[: 3 * query.stride] = 0
    matrix.in_intron[: phase_start(3, query.stride)] = FORBIDDEN
    best = best_rows = _in_all_lanes(matrix, 0)  # by lane
    for row in range(MARGIN, rows - MARGIN):
        _clear_row(matrix, row, query)
        intron_start = last_intron_start(row, query)
        if intron_start >= MARGIN and (
            get(band.high, intron_start) > 0 or get(band.high, intron_start - 2) > 0
        ):
            _open_introns(matrix, intron_start, query, signals)
        if get(band.high, row) > 0:
            _close_introns(matrix, row, query, signals)
            scores = _fill_row(matrix, row, query, signals)
            improved = vectors.bitwise_and(vectors.exceeds(scores, best), _in_all_lanes(matrix, row))
            best, best_rows = vectors.maximum(best, scores), vectors.maximum(best_rows, improved)
    score = vectors.largest(best)
    is_best = vectors.exceeds(best, _in_all_lanes(matrix, score - 1))
    rows_left = vectors.bitwise_and(is_best, vectors.subtract(_in_all_lanes(matrix, rows), best_rows))
    return score, rows - vectors.largest(rows_left)
