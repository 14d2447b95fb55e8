"""Anchors at which to cut a large DNA alignment: hits of a spaced seed, extended to HSPs, and chained."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment import chaining
from orthoduck.alignment.dna.scores import CODES, chance_score, fill_scores, pair_score
from orthoduck.alignment.hashing import HASH_MULTIPLIER
from orthoduck.alignment.runs import Runs
from orthoduck.parameters.synteny import DNA_ALIGNMENT, DNA_SEED
from orthoduck.runtime.jit import get, inline, kernel, shift_right, widen

_SEED_SPAN = len(DNA_SEED.shape)
_SEED_OFFSETS = [offset for offset, digit in enumerate(DNA_SEED.shape) if digit == "1"]
_BASE_MASK = 3  # a base takes two bits
_NO_SEED = 0
_ANY_GAP = 1 << 40


class _SeedIndex(NamedTuple):
    """A hash table of the seeds of sequence 2. Each is known by its end, and linked to the one before."""

    seed_mask: int  # of a k-mer whose last base is lowest
    bucket_bits: int
    last_end: np.ndarray  # by bucket
    previous_end: np.ndarray  # by a seed's end, that of the one before it in its bucket


def find_anchors(one: np.ndarray, two: np.ndarray) -> Runs:
    """Collinear ungapped runs that are more alike than chance allows."""
    scores = np.empty(CODES * CODES, np.int8)
    covered_to = np.zeros(len(one) + len(two), np.int32)
    hsps = Runs.allocate(len(one) + len(two))
    count = _find_hsps(one, two, _build_index(two), scores, covered_to, hsps)
    hsps = hsps.select(slice(count)).sorted()
    if count == 0:
        return hsps
    one_group = np.zeros(count, np.int64)
    chain = hsps.select(chaining.best_chain(chaining.Anchors(one_group, *hsps), _ANY_GAP))
    trim = chain.length // DNA_ALIGNMENT.anchor_trim_divisor
    return Runs(chain.start1 + trim, chain.start2 + trim, chain.length - 2 * trim).without_overlaps()


def _build_index(sequence: np.ndarray) -> _SeedIndex:
    """There are several buckets for each position, and about as many possible seeds as buckets."""
    bucket_bits = max(len(sequence).bit_length() + 2, 2 * DNA_ALIGNMENT.min_seed_weight)
    weight = bucket_bits // 2
    index = _SeedIndex(
        seed_mask=sum(_BASE_MASK << (2 * offset) for offset in _SEED_OFFSETS[:weight]),
        bucket_bits=bucket_bits,
        last_end=np.zeros(1 << bucket_bits, np.int32),  # _NO_SEED
        previous_end=np.empty(len(sequence) + 1, np.int32),
    )
    _enter_seeds(sequence, index)
    return index


@inline
def _append_base(kmer: int, base: int) -> int:
    return (kmer << 2) | (widen(base) & _BASE_MASK)


@inline
def _bucket(index: _SeedIndex, kmer: int) -> int:
    return shift_right((kmer & index.seed_mask) * HASH_MULTIPLIER, 64 - index.bucket_bits)


@kernel
def _enter_seeds(sequence: np.ndarray, index: _SeedIndex) -> None:
    kmer = 0
    for end in range(1, len(sequence) + 1):
        kmer = _append_base(kmer, get(sequence, end - 1))
        if end >= _SEED_SPAN:
            bucket = _bucket(index, kmer)
            index.previous_end[end] = index.last_end[bucket]
            index.last_end[bucket] = end


@inline
def _is_repetitive(index: _SeedIndex, last_end: int) -> bool:
    end, hits = last_end, 0
    while end != _NO_SEED and hits <= DNA_ALIGNMENT.max_seed_hits:
        end = widen(get(index.previous_end, end))
        hits += 1
    return hits > DNA_ALIGNMENT.max_seed_hits


@inline
def _extend_ungapped(
    scores: np.ndarray, one: np.ndarray, two: np.ndarray, from1: int, from2: int, step: int, max_length: int
) -> tuple[int, int]:
    """X-drop extension in the direction `step` (1 or -1). Returns the best score, and its length."""
    score = best_score = best_length = 0
    for offset in range(min(max_length, DNA_ALIGNMENT.max_extension)):
        score += pair_score(scores, get(one, from1 + step * offset), get(two, from2 + step * offset))
        best_length = offset + 1 if score > best_score else best_length
        best_score = max(best_score, score)
        if score < best_score - DNA_ALIGNMENT.x_drop:
            break
    return best_score, best_length


@kernel
def _find_hsps(
    one: np.ndarray,
    two: np.ndarray,
    index: _SeedIndex,
    scores: np.ndarray,
    covered_to: np.ndarray,
    hsps: Runs,
) -> int:
    """`covered_to` holds, by diagonal, where the last HSP ended in `one`. Returns the number of HSPs."""
    fill_scores(one, two, scores)
    cutoff = chance_score(len(one), len(two))
    kmer = count = 0
    for end1 in range(1, len(one) + 1):
        kmer = _append_base(kmer, get(one, end1 - 1))
        end2 = widen(get(index.last_end, _bucket(index, kmer)))
        if _is_repetitive(index, end2):
            continue
        while end2 != _NO_SEED and count < len(hsps.length):
            diagonal = end1 - end2 + len(two)
            if end1 > covered_to[diagonal]:
                left_room = min(end1 - covered_to[diagonal], end2)
                right_room = min(len(one) - end1, len(two) - end2)
                left_score, left_length = _extend_ungapped(
                    scores, one, two, end1 - 1, end2 - 1, -1, left_room
                )
                right_score, right_length = _extend_ungapped(scores, one, two, end1, end2, 1, right_room)
                if left_score + right_score > cutoff:
                    hsps.start1[count] = end1 - left_length
                    hsps.start2[count] = end2 - left_length
                    hsps.length[count] = left_length + right_length
                    covered_to[diagonal] = end1 + right_length
                    count += 1
            end2 = widen(get(index.previous_end, end2))
    return count
