"""From seeds to proposals: extend each likely seed along its diagonal, and keep each query's best targets.

A *stretch* is the best-scoring ungapped run around a seed. A target's *promise* is the sum of its stretches,
in which a letter of the query counts once and each stretch pays for the gap before it.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.proteins.seeds import (
    FLANK,
    LOOK_AHEAD,
    SeedIndex,
    Seeds,
    differing_classes,
    entries_to_try,
    list_seeds,
)
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, widen

LEAST_ALIKE_FLANKS = 5  # of 16; about one chance seed in 30 has as many
DROP = 16  # an extension ends this far below its best score
LEAST_STRETCH, STRETCH_COST = 36, 26
_SLOTS = 1 << 12
_PENDING = 1 << 10
_SCORES = np.pad(BLOSUM62, ((0, 1), (0, 11)), constant_values=-100).astype(np.int8).ravel()
_QUERY, _PROMISE, _COVERED, _DENSITY, _BEST, _DIAGONAL = range(6)
_OWNER_BITS = 5


class ProteinText(NamedTuple):
    residues: np.ndarray
    corrections: np.ndarray  # what each letter loses for its composition
    starts: np.ndarray
    owners: np.ndarray  # the protein at every 32nd place

    @staticmethod
    def of(proteins: ProteinSet, corrections: np.ndarray) -> "ProteinText":
        places = np.arange(0, len(proteins.residues), 1 << _OWNER_BITS)
        owners = np.maximum(np.searchsorted(proteins.starts, places, "right") - 1, 0).astype(np.int32)
        return ProteinText(proteins.residues, corrections, proteins.starts, owners)


class _Work(NamedTuple):
    seeds: Seeds
    pending: np.ndarray  # likely seeds, as the query's place above the target's
    reached: np.ndarray  # for recent diagonals, how far into the query each was extended
    tallies: np.ndarray  # by target
    touched: np.ndarray


def propose(text: ProteinText, queries: np.ndarray, index: SeedIndex, most: int) -> np.ndarray:
    """Rows of query, target, promise and diagonal: the `most` best targets of each query, but for itself."""
    longest, count = int((text.starts[queries + 1] - text.starts[queries]).max()), len(text.starts)
    work = _Work(
        Seeds.allocate(longest),
        np.empty(2 * _PENDING, np.int64),
        np.zeros(_SLOTS, np.int64),
        np.zeros((count, 6), np.int32),
        np.empty(count, np.int64),
    )
    found = np.empty((len(queries) * most, 4), np.int64)
    return found[: _propose(text, queries, index, most, work, found)]


@inline
def extend_ungapped(
    text: ProteinText, query: int, others: np.ndarray, target: int, step: int
) -> tuple[int, int]:
    """The best score from a pair of letters on, in the direction `step`, and the letters that reach it."""
    score = best = offset = length = 0
    while score >= best - DROP:
        own, other = widen(get(text.residues, query + offset)), widen(get(others, target + offset))
        gain = widen(get(_SCORES, own << 5 | other))
        score += gain - (gain > 0) * widen(get(text.corrections, query + offset))
        offset += step
        length = offset if score > best else length
        best = max(best, score)
    return best, length * step


@inline
def _tally(row: np.ndarray, start: int, end: int, score: int, diagonal: int) -> None:
    overlap = max(0, min(row[_COVERED], end) - start)
    gain = score - (overlap * row[_DENSITY] >> 4) - (STRETCH_COST if row[_PROMISE] else 0)
    if gain > 0:
        row[_PROMISE] += gain
        row[_COVERED], row[_DENSITY] = max(end, row[_COVERED]), (score << 4) // (end - start)
    if score > row[_BEST]:
        row[_BEST], row[_DIAGONAL], row[_PROMISE] = score, diagonal, max(row[_PROMISE], score)


@inline
def _extend_pending(text: ProteinText, query: int, work: _Work, pending: int, touched: int) -> int:
    """Returns the new number of targets touched."""
    origin = text.starts[query]
    for seed in range(pending):
        prefetch(text.residues, get(work.pending, seed + LOOK_AHEAD) & 0xFFFFFFFF)
        own, other = get(work.pending, seed) >> 32, get(work.pending, seed) & 0xFFFFFFFF
        slot = other - own & _SLOTS - 1
        is_known = get(work.reached, slot) >> 32 == other - own
        if own == other or (
            is_known and origin <= own < get(work.reached, slot) & 0xFFFFFFFF <= text.starts[query + 1]
        ):
            continue
        ahead, after = extend_ungapped(text, own, text.residues, other, 1)
        behind, before = extend_ungapped(text, own - 1, text.residues, other - 1, -1)
        if ahead + behind < LEAST_STRETCH:
            continue
        put(work.reached, slot, other - own << 32 | own + after)
        target = protein_at(text, other)
        row = work.tallies[target]
        if row[_QUERY] != query + 1:
            row[:] = 0
            row[_QUERY], work.touched[touched] = query + 1, target
            touched += target != query
        diagonal = own - origin - (other - text.starts[target])
        _tally(row, own - origin - before, own - origin + after, ahead + behind, diagonal)
    return touched


@inline
def protein_at(text: ProteinText, place: int) -> int:
    protein = widen(get(text.owners, place >> _OWNER_BITS))
    while get(text.starts, protein + 1) <= place:
        protein += 1
    return protein


@inline
def prefilter_seeds(
    index: SeedIndex, seeds: Seeds, seed: int, count: int, pending: np.ndarray
) -> tuple[int, int]:
    """Look seeds up until `pending` is half full. Returns the next seed, and the number pending."""
    size = 0
    while seed < count and 2 * size < len(pending):
        prefetch(index.ends, get(seeds.bucket, seed + LOOK_AHEAD))
        soon = widen(
            get(index.ends, get(seeds.bucket, seed + LOOK_AHEAD // 2) & (1 << index.bucket_bits) - 1)
        )
        prefetch(index.flanks, soon)
        prefetch(index.flanks, soon + 8)
        prefetch(index.place, soon)
        flanks, own = get(seeds.flanks, seed), get(seeds.place, seed)
        low, high = entries_to_try(index, get(seeds.bucket, seed), flanks)
        for entry in range(low, high):  # no branch: it could not be predicted
            put(pending, size, own << 32 | widen(get(index.place, entry)))
            size += differing_classes(flanks, get(index.flanks, entry)) <= 2 * FLANK - LEAST_ALIKE_FLANKS
        seed += 1
    return seed, size


@inline
def _find_targets(text: ProteinText, query: int, index: SeedIndex, work: _Work) -> int:
    count = list_seeds(text.residues, text.starts[query], text.starts[query + 1] - 1, index, work.seeds, 0)
    seed = touched = 0
    while seed < count:
        seed, pending = prefilter_seeds(index, work.seeds, seed, count, work.pending)
        touched = _extend_pending(text, query, work, pending, touched)
    return touched


@kernel
def _propose(
    text: ProteinText, queries: np.ndarray, index: SeedIndex, most: int, work: _Work, found: np.ndarray
) -> int:
    size = 0
    for query in queries:
        touched = _find_targets(text, query, index, work)
        for rank in range(touched):
            work.touched[rank] |= -widen(work.tallies[work.touched[rank], _PROMISE]) << 32
        for rank in range(min(most, touched)):
            for other in range(rank + 1, touched):
                if work.touched[other] < work.touched[rank]:
                    work.touched[other], work.touched[rank] = work.touched[rank], work.touched[other]
            target = work.touched[rank] & 0xFFFFFFFF
            found[size, 0], found[size, 1] = query, target
            found[size, 2], found[size, 3] = work.tallies[target, _PROMISE], work.tallies[target, _DIAGONAL]
            size += 1
    return size
