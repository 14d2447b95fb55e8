"""Align pairs of proteins, on all threads.

The band is a *corridor*: the diagonals of the two starts, of the two ends and of the seed, all between,
and a margin.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment import local
from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.alignment.profile import ALPHABET_SIZE, fill_profile, mask_low_complexity
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.alignment.runs import Runs
from orthoduck.parameters.scoring import SCORING
from orthoduck.runtime.jit import get, inline, kernel, widen
from orthoduck.runtime.threads import map_threads
from orthoduck.runtime.vectors import LANES

GAP_OPEN, GAP_EXTEND = SCORING.gap_open, SCORING.gap_extend
MARGIN, LETTERS_PER_MARGIN = 24, 32  # the margin grows by one for so many letters of the shorter protein
MOST_CELLS = 1 << 24  # a larger corridor is narrowed around the seed
TRIAL_MARGIN, LEAST_TRIAL_SCORE = 12, 50  # a doubtful seed must reach this close to its own diagonal
_LONGEST_IN_16_BITS = 2900  # no letter scores over 11
_LETTERS_PER_TASK = 1 << 18
_SCORE, _PLAIN_SCORE, _START1, _END1, _START2, _END2, _IDENTICAL, _COLUMNS = range(8)
_SCORES = BLOSUM62.astype(np.int8).ravel()


class Alignments(NamedTuple):
    score: np.ndarray  # corrected for composition
    plain_score: np.ndarray  # of the same path, by BLOSUM62 alone
    start1: np.ndarray
    end1: np.ndarray
    start2: np.ndarray
    end2: np.ndarray
    identical: np.ndarray
    columns: np.ndarray  # pairs of letters; gaps do not count


class Pairs(NamedTuple):
    query: np.ndarray
    target: np.ndarray
    diagonal: np.ndarray
    is_doubtful: np.ndarray  # it scores 0 unless it passes a trial


def memory(longest: int) -> int:
    """What one thread needs for proteins of up to this length."""
    return 4 * (min(MOST_CELLS, longest * longest) + 200 * longest)


def align(proteins: ProteinSet, pairs: Pairs, threads: int) -> Alignments:
    """Quickest when pairs with one query follow one another."""
    results = np.zeros((len(pairs.query), len(Alignments._fields)), np.int32)
    lengths, spare_cells = proteins.lengths, list[np.ndarray]()
    shorter = np.minimum(lengths[pairs.query], lengths[pairs.target])
    tasks = []
    for kind, is_chosen in (
        (np.int32, shorter > _LONGEST_IN_16_BITS),
        (np.int16, shorter <= _LONGEST_IN_16_BITS),
    ):
        cuts = np.flatnonzero(np.diff(shorter[is_chosen].cumsum() // _LETTERS_PER_TASK)) + 1
        tasks += [(kind, chosen) for chosen in np.split(np.flatnonzero(is_chosen), cuts) if len(chosen)]

    def run(task: tuple[type, np.ndarray]) -> None:
        kind, chosen = task
        own = Pairs(*(column[chosen].astype(np.int64) for column in pairs))
        width = int(lengths[own.query].max()) + LANES
        try:
            cells = spare_cells.pop()
        except IndexError:
            cells = np.empty(MOST_CELLS + 8 * LANES * (int(lengths.max()) + 1), np.int32)
        matrix = local.Matrix(np.empty(ALPHABET_SIZE * width, kind), cells.view(kind), np.empty(width, kind))
        found, runs = np.zeros((len(chosen), results.shape[1]), np.int32), Runs.allocate(width)
        _align_pairs(
            proteins.residues, proteins.starts, own, matrix, runs, np.empty(2 * LANES, np.int16), found
        )
        results[chosen] = found
        spare_cells.append(cells)

    map_threads(run, tasks, threads)
    return Alignments(*results.T.copy())


@inline
def _corridor(query_length: int, target_length: int, seed: int) -> local.Band:
    margin = MARGIN + min(query_length, target_length) // LETTERS_PER_MARGIN
    ends = query_length - target_length
    low, high = min(0, ends, seed) - margin, max(0, ends, seed) + margin
    widest = MOST_CELLS // max(target_length, 1)
    if min(high - low, query_length) > widest:
        low = max(low, min(seed - widest // 2, high - widest))
        high = low + widest
    return local.make_band(query_length, low, high, GAP_OPEN, GAP_EXTEND)


@inline
def _describe(query: np.ndarray, target: np.ndarray, runs: Runs, count: int, result: np.ndarray) -> None:
    plain, identical, columns = -GAP_OPEN * (count - 1), 0, 0
    for run in range(count):
        for offset in range(runs.length[run]):
            own, other = (
                widen(get(query, runs.start1[run] + offset)),
                widen(get(target, runs.start2[run] + offset)),
            )
            plain, identical = (
                plain + get(_SCORES, own * ALPHABET_SIZE + other),
                identical + ((own == other) & (own != 0)),
            )
        columns += runs.length[run]
    result[_START1], result[_END1] = runs.start1[count - 1], runs.start1[0] + runs.length[0]
    result[_START2], result[_END2] = runs.start2[count - 1], runs.start2[0] + runs.length[0]
    in_gaps = result[_END1] - result[_START1] + result[_END2] - result[_START2] - 2 * columns
    result[_PLAIN_SCORE], result[_IDENTICAL], result[_COLUMNS] = (
        plain - GAP_EXTEND * in_gaps,
        identical,
        columns,
    )


@kernel
def _align_pairs(
    residues: np.ndarray,
    starts: np.ndarray,
    pairs: Pairs,
    matrix: local.Matrix,
    runs: Runs,
    column: np.ndarray,
    results: np.ndarray,
) -> None:
    for pair in range(len(results)):
        query = residues[starts[pairs.query[pair]] : starts[pairs.query[pair] + 1] - 1]
        target = residues[starts[pairs.target[pair]] : starts[pairs.target[pair] + 1] - 1]
        size, seed = len(query), pairs.diagonal[pair]
        if pair == 0 or pairs.query[pair] != pairs.query[pair - 1]:
            fill_profile(query, matrix.profile, size + LANES, column)
            mask_low_complexity(query, matrix.profile, size + LANES)
        if pairs.is_doubtful[pair]:
            band = local.make_band(size, seed - TRIAL_MARGIN, seed + TRIAL_MARGIN, GAP_OPEN, GAP_EXTEND)
            if local.fill(size, target, band, matrix)[0] < LEAST_TRIAL_SCORE:
                continue
        band = _corridor(size, len(target), seed)
        score, row = local.fill(size, target, band, matrix)
        if score:
            results[pair, _SCORE] = score
            count = local.trace(size, target, band, matrix, score, row, runs)
            _describe(query, target, runs, count, results[pair])
