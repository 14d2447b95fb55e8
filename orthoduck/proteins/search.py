"""Propose the pairs of proteins that are worth aligning.

A quick search with a quarter of the seeds finds close relatives. The proteins for which it finds none in the
other genome are *lonely*. They are searched again with all seeds, and then among themselves with more shapes.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from orthoduck.alignment.profile import own_corrections
from orthoduck.alignment.protein_pairs import Pairs
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.parameters.search import SEED_SHAPES
from orthoduck.proteins import hsps
from orthoduck.proteins.seeds import SeedIndex, Shape, build_index
from orthoduck.runtime.threads import map_threads

QUICK_THINNING = 2
FULL_PATTERN = "11101100101101"
LONELY_PATTERNS = ("11010011011011", "10110001110111", "11110010101011", "11001010001111")
MOST_TARGETS = 6
LEAST_PROMISE, LEAST_QUICK_PROMISE = 42, 60
CLEAR_PROMISE, CLEAR_PROMISE_PER_LETTER = 100, 0.8  # a close relative has both
LEAST_SHARE = 0.5  # of a query's best promise in the other genome
LEAST_PARALOG_SHARE = 0.6
BYTES_PER_RESIDUE = 20
_CLASS_ODDS, _SEEDS_PER_BUCKET = 8.3, 12
_QUERIES_PER_TASK, _RESIDUES_PER_TASK = 256, 1 << 20
_QUERY, _TARGET, _PROMISE, _DIAGONAL = range(4)


def propose_pairs(proteins: ProteinSet, members: Sequence[np.ndarray], threads: int) -> Pairs:
    """Pairs between two sets of members, and the pairs within each that are about as alike."""
    text = prepare_text(proteins, threads)

    def indexes(sets: Sequence[np.ndarray], pattern: str, thinning: int = 0) -> list[SeedIndex]:
        residues = max(1, *(int(proteins.lengths[own].sum()) for own in sets))
        shape = Shape.of(pattern, seed_weight(residues) + (thinning > 0), thinning)
        return map_threads(lambda own: build_index(proteins, own, shape), sets, threads)

    def lonely() -> list[np.ndarray]:
        """A protein that both genomes have is its own closest relative."""
        clear = np.maximum(CLEAR_PROMISE, CLEAR_PROMISE_PER_LETTER * proteins.lengths)
        are_lonely = [_best_promise(found, len(proteins)) < clear for found in across]
        return [
            np.setdiff1d(members[side][are_lonely[side][members[side]]], members[1 - side]) for side in (0, 1)
        ]

    quick = indexes(members, SEED_SHAPES.fast_shape, QUICK_THINNING)
    found = _search(text, list(zip([*members, *members], quick[::-1] + quick, strict=True)), threads)
    across, within = [rows[rows[:, _PROMISE] >= LEAST_QUICK_PROMISE] for rows in found[:2]], found[2:]
    del quick
    for pattern in (FULL_PATTERN, *LONELY_PATTERNS):
        queries = lonely()
        if any(map(len, queries)):
            targets = indexes(members if pattern == FULL_PATTERN else queries, pattern)
            found = _search(text, list(zip(queries, targets[::-1], strict=True)), threads)
            across = [np.concatenate(both) for both in zip(across, found, strict=True)]
            del targets
    kept = (rows for side in (0, 1) for rows in _choose(across[side], within[side], len(proteins)))
    return _distinct_pairs(np.concatenate(list(kept)))


def seed_weight(residues: int) -> int:
    """A larger index takes a heavier seed, so that a look-up costs about the same."""
    return min(max(math.ceil(math.log(residues / _SEEDS_PER_BUCKET, _CLASS_ODDS)), 5), 7)


def prepare_text(proteins: ProteinSet, threads: int) -> hsps.ProteinText:
    lost = np.empty(len(proteins.residues), np.uint8)

    def fill(first: int) -> None:
        stop = min(first + _RESIDUES_PER_TASK, len(lost))
        own_corrections(proteins.residues, first, stop, lost, np.empty(32, np.int16))

    map_threads(fill, range(0, len(lost), _RESIDUES_PER_TASK), threads)
    return hsps.ProteinText.of(proteins, lost)


def _search(
    text: hsps.ProteinText, searches: list[tuple[np.ndarray, SeedIndex]], threads: int
) -> list[np.ndarray]:
    """For each search, the rows of `hsps.propose`."""
    tasks = [
        (number, queries[first : first + _QUERIES_PER_TASK], index)
        for number, (queries, index) in enumerate(searches)
        for first in range(0, len(queries), _QUERIES_PER_TASK)
    ]
    found = map_threads(lambda task: hsps.propose(text, *task[1:], MOST_TARGETS), tasks, threads)
    parts: list[list[np.ndarray]] = [[np.empty((0, 4), np.int64)] for _ in searches]
    for (number, *_), rows in zip(tasks, found, strict=True):
        parts[number].append(rows)
    return list(map(np.concatenate, parts))


def _best_promise(found: np.ndarray, count: int) -> np.ndarray:
    best = np.zeros(count, np.int64)
    np.maximum.at(best, found[:, _QUERY], found[:, _PROMISE])
    return best


def _choose(across: np.ndarray, within: np.ndarray, count: int) -> Iterator[np.ndarray]:
    best = _best_promise(across, count)
    yield across[across[:, _PROMISE] >= np.maximum(LEAST_PROMISE, LEAST_SHARE * best[across[:, _QUERY]])]
    least = np.maximum(LEAST_QUICK_PROMISE, LEAST_PARALOG_SHARE * best[within[:, _QUERY]])
    yield within[within[:, _PROMISE] >= least]


def _distinct_pairs(found: np.ndarray) -> Pairs:
    """Each pair once, the lower number first. Of its rows, the most promising gives the diagonal."""
    query, target, promise, diagonal = found.T
    diagonal = np.where(query <= target, diagonal, -diagonal)
    pair = np.minimum(query, target) << 32 | np.maximum(query, target)
    order = np.lexsort((diagonal, -promise, pair))
    order = order[np.diff(pair[order], prepend=-1) != 0]
    return Pairs(
        pair[order] >> 32, pair[order] & 0xFFFFFFFF, diagonal[order], promise[order] < LEAST_QUICK_PROMISE
    )
