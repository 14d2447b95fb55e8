"""Align pairs of proteins, on all threads.

A pair's band holds the diagonals of its two starts, of its two ends and of its seed, all between them,
and a margin.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment import local
from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.alignment.profile import ALPHABET_SIZE, fill_profile, mask_low_complexity
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.alignment.runs import Runs
from orthoduck.parameters.scoring import PROTEIN_BAND, SCORING
from orthoduck.runtime.jit import get, inline, kernel, widen
from orthoduck.runtime.threads import map_threads
from orthoduck.runtime.vectors import LANES

_LONGEST_IN_16_BITS = 2900  # no residue scores over 11
_RESIDUES_PER_TASK = 1 << 18
_FLAT_BLOSUM62 = BLOSUM62.astype(np.int8).ravel()


class Pairs(NamedTuple):
    query: np.ndarray
    target: np.ndarray
    diagonal: np.ndarray  # of the seed
    is_doubtful: np.ndarray  # it scores 0 unless it passes the prefilter, in a narrow band around the seed


class Alignments(NamedTuple):
    score: np.ndarray  # corrected for composition
    plain_score: np.ndarray  # of the same path, by BLOSUM62 alone
    start1: np.ndarray
    end1: np.ndarray
    start2: np.ndarray
    end2: np.ndarray
    identical: np.ndarray
    columns: np.ndarray  # pairs of residues; gaps do not count


class _Task(NamedTuple):
    cell_type: type
    pair_numbers: np.ndarray


def memory(longest: int) -> int:
    """The bytes that one thread needs for proteins of up to this length."""
    cells = min(PROTEIN_BAND.max_cells, longest * longest)
    row_padding_and_profile = 200 * longest
    return 4 * (cells + row_padding_and_profile)


def cell_count(longest: int) -> int:
    """The cells that the band of any two proteins of up to this length needs."""
    return min(PROTEIN_BAND.max_cells, longest * longest) + 8 * LANES * (longest + 1)


def align(proteins: ProteinSet, pairs: Pairs, threads: int) -> Alignments:
    """Quickest when pairs with one query follow one another."""
    alignments = _unaligned(len(pairs.query))
    spare_cells: list[np.ndarray] = []  # reused, since fresh pages are slow

    def run(task: _Task) -> None:
        own_pairs = Pairs(*(column[task.pair_numbers].astype(np.int64) for column in pairs))
        width = int(proteins.lengths[own_pairs.query].max()) + LANES
        try:
            cells = spare_cells.pop()
        except IndexError:
            cells = np.empty(cell_count(proteins.longest), np.int32)
        matrix = local.Matrix(
            profile=np.empty(ALPHABET_SIZE * width, task.cell_type),
            cells=cells.view(task.cell_type),
            gaps=np.empty(width, task.cell_type),
        )
        runs = Runs.allocate(width)
        profile_column = np.empty(2 * LANES, np.int16)
        found = _unaligned(len(task.pair_numbers))
        _align_pairs(proteins.residues, proteins.starts, own_pairs, matrix, runs, profile_column, found)
        for column, values in zip(alignments, found, strict=True):
            column[task.pair_numbers] = values
        spare_cells.append(cells)

    map_threads(run, _plan_tasks(proteins, pairs), threads)
    return alignments


def _unaligned(count: int) -> Alignments:
    return Alignments(*np.zeros((len(Alignments._fields), count), np.int32))


def _plan_tasks(proteins: ProteinSet, pairs: Pairs) -> list[_Task]:
    """The few pairs whose scores need 32 bits come first, since they take longest."""
    shorter = np.minimum(proteins.lengths[pairs.query], proteins.lengths[pairs.target])
    is_giant = shorter > _LONGEST_IN_16_BITS
    tasks = []
    for cell_type, is_chosen in ((np.int32, is_giant), (np.int16, ~is_giant)):
        task_of_pair = shorter[is_chosen].cumsum() // _RESIDUES_PER_TASK
        cuts = np.flatnonzero(np.diff(task_of_pair)) + 1
        for pair_numbers in np.split(np.flatnonzero(is_chosen), cuts):
            if len(pair_numbers):
                tasks.append(_Task(cell_type, pair_numbers))
    return tasks


@inline
def choose_band(query_length: int, target_length: int, seed_diagonal: int) -> local.Band:
    margin = PROTEIN_BAND.margin + min(query_length, target_length) // PROTEIN_BAND.residues_per_margin
    end_diagonal = query_length - target_length
    low = min(0, end_diagonal, seed_diagonal) - margin
    high = max(0, end_diagonal, seed_diagonal) + margin
    max_width = PROTEIN_BAND.max_cells // max(target_length, 1)
    if min(high - low, query_length) > max_width:
        low = max(low, min(seed_diagonal - max_width // 2, high - max_width))
        high = low + max_width
    return local.make_band(query_length, low, high, SCORING.gap_open, SCORING.gap_extend)


@inline
def _passes_prefilter(
    query_length: int, target: np.ndarray, seed_diagonal: int, matrix: local.Matrix
) -> bool:
    low = seed_diagonal - PROTEIN_BAND.prefilter_margin
    high = seed_diagonal + PROTEIN_BAND.prefilter_margin
    band = local.make_band(query_length, low, high, SCORING.gap_open, SCORING.gap_extend)
    score, _ = local.fill(query_length, target, band, matrix)
    return score >= PROTEIN_BAND.min_prefilter_score


@inline
def _describe_path(
    query: np.ndarray, target: np.ndarray, runs: Runs, run_count: int, alignments: Alignments, pair: int
) -> None:
    """Fill in all but the corrected score. The runs are those of `local.trace`, the last first."""
    substitution_score = identical = columns = 0
    for run in range(run_count):
        for offset in range(runs.length[run]):
            residue1 = widen(get(query, runs.start1[run] + offset))
            residue2 = widen(get(target, runs.start2[run] + offset))
            substitution_score += get(_FLAT_BLOSUM62, residue1 * ALPHABET_SIZE + residue2)
            identical += (residue1 == residue2) & (residue1 != 0)
        columns += runs.length[run]

    first, last = run_count - 1, 0
    start1, end1 = runs.start1[first], runs.start1[last] + runs.length[last]
    start2, end2 = runs.start2[first], runs.start2[last] + runs.length[last]
    residues_in_gaps = (end1 - start1 - columns) + (end2 - start2 - columns)
    gap_cost = SCORING.gap_open * (run_count - 1) + SCORING.gap_extend * residues_in_gaps
    alignments.plain_score[pair] = substitution_score - gap_cost
    alignments.start1[pair], alignments.end1[pair] = start1, end1
    alignments.start2[pair], alignments.end2[pair] = start2, end2
    alignments.identical[pair] = identical
    alignments.columns[pair] = columns


@kernel
def _align_pairs(
    residues: np.ndarray,
    starts: np.ndarray,
    pairs: Pairs,
    matrix: local.Matrix,
    runs: Runs,
    profile_column: np.ndarray,
    alignments: Alignments,
) -> None:
    for pair in range(len(pairs.query)):
        query_number, target_number = pairs.query[pair], pairs.target[pair]
        query = residues[starts[query_number] : starts[query_number + 1] - 1]
        target = residues[starts[target_number] : starts[target_number + 1] - 1]
        seed_diagonal = pairs.diagonal[pair]
        if pair == 0 or query_number != pairs.query[pair - 1]:
            fill_profile(query, matrix.profile, len(query) + LANES, profile_column)
            mask_low_complexity(query, matrix.profile, len(query) + LANES)
        if pairs.is_doubtful[pair] and not _passes_prefilter(len(query), target, seed_diagonal, matrix):
            continue
        band = choose_band(len(query), len(target), seed_diagonal)
        score, row = local.fill(len(query), target, band, matrix)
        if score > 0:
            alignments.score[pair] = score
            run_count = local.trace(len(query), target, band, matrix, score, row, runs)
            _describe_path(query, target, runs, run_count, alignments, pair)
