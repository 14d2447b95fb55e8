"""Walk a spliced alignment back from its best cell. The scores alone tell the way.

The result is a CIGAR whose operations carry their own positions, so insertions and deletions need none.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.spliced.band import MARGIN
from orthoduck.alignment.spliced.matrix import (
    FORBIDDEN,
    SCALE,
    STOP_RESIDUE,
    UNKNOWN_RESIDUE,
    SplicedMatrix,
    SplicedQuery,
    acceptor_score,
    bases_after_intron,
    donor_score,
    entry_score,
    inserted_codon_cost,
    last_intron_start,
    phase_start,
    residue_before,
)
from orthoduck.alignment.spliced.signals import Signals
from orthoduck.parameters.lifting import SPLICED_SCORING
from orthoduck.parameters.scoring import SCORING
from orthoduck.runtime.jit import get, inline, kernel, widen

# The kinds of operation. An IN_FRAME_STOP is a mark: it ends a MATCH, or lies in an insertion.
MATCH, INTRON, FRAME_SLIP, IN_FRAME_STOP = range(4)
_NO_PHASE = -1


class CigarColumns(NamedTuple):
    """The operations of an alignment, from its last to its first."""

    kind: np.ndarray
    start: np.ndarray  # in the DNA
    end: np.ndarray
    residue: np.ndarray  # the first that it holds, or else the next


@inline
def _cell(matrix: SplicedMatrix, row: int, column: int) -> int:
    if row >= 0 and matrix.band.low[row] <= column < matrix.band.high[row]:
        return widen(get(matrix.cells, matrix.band.origin[row] + column))
    return 0


@inline
def _column_before_intron(column: int, phase: int) -> int:
    """A split codon takes a column."""
    return column - 1 if phase > 0 else column


@inline
def _intron_before(
    matrix: SplicedMatrix, row: int, column: int, query: SplicedQuery, signals: Signals
) -> tuple[int, int]:
    """The phase and the start of an intron that explains the cell; or _NO_PHASE."""
    score = _cell(matrix, row, column)
    for phase in range(3):
        end = row - bases_after_intron(phase)
        acceptor = acceptor_score(matrix.window, end, query, signals)
        if acceptor == FORBIDDEN:
            continue
        column_before = _column_before_intron(column, phase)
        index = phase_start(phase, query.stride) + column_before
        for start in range(last_intron_start(row, query), MARGIN - 1, -1):
            before = _cell(matrix, start - phase, column_before)
            length_cost = widen(matrix.intron_extend[index]) * (end - start)
            without_donor = before + matrix.intron_open[index] - length_cost + acceptor
            if before == 0 or without_donor < score:  # no donor scores above 0
                continue
            if without_donor + donor_score(matrix.window, start, query, signals) == score:
                return phase, start
    return _NO_PHASE, 0


@inline
def _deleted_residues(matrix: SplicedMatrix, row: int, column: int) -> int:
    """The length of a deletion that explains the cell, or 0."""
    score = _cell(matrix, row, column)
    for residues in range(1, column - matrix.band.low[row] + 1):
        cost = SCORING.gap_open + residues * SCORING.gap_extend
        if _cell(matrix, row, column - residues) == score + cost * SCALE:
            return residues
    return 0


@inline
def _inserted_codons(matrix: SplicedMatrix, row: int, column: int, query: SplicedQuery) -> int:
    """The length of an insertion that explains the cell, or 0."""
    score = _cell(matrix, row, column)
    cost = SCORING.gap_open
    for codons in range(1, row // 3 + 1):
        start = row - 3 * codons
        before = _cell(matrix, start, column)
        if before == 0:
            break
        cost += inserted_codon_cost(residue_before(matrix.window, start + 3, query))
        if before == score + cost * SCALE:
            return codons
    return 0


@inline
def _add_operation(cigar: CigarColumns, count: int, kind: int, start: int, end: int, residue: int) -> int:
    """Returns the new count. A match joins the one that it leads into."""
    last = count - 1
    is_after_match = kind == MATCH and count > 0 and cigar.kind[last] == MATCH
    if is_after_match and cigar.start[last] == end and cigar.residue[last] == residue + 1:
        cigar.start[last], cigar.residue[last] = start, residue
        return count
    cigar.kind[count], cigar.residue[count] = kind, residue
    cigar.start[count], cigar.end[count] = start, end
    return min(count + 1, len(cigar.kind) - 1)


@inline
def _step_back(
    matrix: SplicedMatrix,
    row: int,
    column: int,
    query: SplicedQuery,
    signals: Signals,
    cigar: CigarColumns,
    count: int,
) -> tuple[int, int, int]:
    """From a cell that no match explains. Returns the cell before it, and the new count of operations."""
    before_frameshift = _cell(matrix, row, column) + SPLICED_SCORING.frameshift_cost * SCALE
    for bases in (1, 2):
        for residues in (0, 1):
            if _cell(matrix, row - bases, column - residues) == before_frameshift:
                count = _add_operation(cigar, count, FRAME_SLIP, row - bases, row, column + 1)
                return row - bases, column - residues, count
    phase, start = _intron_before(matrix, row, column, query, signals)
    if phase != _NO_PHASE:
        column_before = _column_before_intron(column, phase)
        count = _add_operation(
            cigar, count, INTRON, start, row - bases_after_intron(phase), column_before + 1
        )
        return start - phase, column_before, count
    residues = _deleted_residues(matrix, row, column)
    if residues > 0:
        return row, column - residues, count
    codons = _inserted_codons(matrix, row, column, query)
    if codons == 0:
        return 0, column, count  # nothing explains the cell, and row 0 is empty
    for end in range(row, row - 3 * codons, -3):
        if residue_before(matrix.window, end, query) == STOP_RESIDUE:
            count = _add_operation(cigar, count, IN_FRAME_STOP, end - 3, end, column + 1)
    return row - 3 * codons, column, count


@kernel
def trace_back(
    protein: np.ndarray,
    matrix: SplicedMatrix,
    best: int,
    row: int,
    query: SplicedQuery,
    signals: Signals,
    cigar: CigarColumns,
) -> tuple[int, int, int]:
    """From the result of `fill_matrix`. Counts the aligned residues, identical ones and operations."""
    column = widen(matrix.band.low[row])
    while _cell(matrix, row, column) != best:
        column += 1
    aligned = identical = count = 0
    while column >= 0 and _cell(matrix, row, column) != 0:
        residue = residue_before(matrix.window, row, query)
        before = _cell(matrix, row - 3, column - 1) if column else entry_score(matrix, row, query, signals)
        if _cell(matrix, row, column) != before + get(matrix.profile, residue * query.stride + column):
            row, column, count = _step_back(matrix, row, column, query, signals, cigar, count)
            continue
        if column < len(protein):
            aligned += 1
            is_start_codon = column == 0 and before != 0
            if residue == protein[column] or is_start_codon:
                identical += 1
            if residue == STOP_RESIDUE and protein[column] != UNKNOWN_RESIDUE:
                count = _add_operation(cigar, count, IN_FRAME_STOP, row - 3, row, column)
        count = _add_operation(cigar, count, MATCH, row - 3, row, column)
        row, column = row - 3, column - 1
    return aligned, identical, count
