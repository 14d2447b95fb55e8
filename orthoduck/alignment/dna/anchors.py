"""Anchors at which to cut a large DNA alignment: hits of a spaced seed, extended to HSPs, and chained."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment import chaining
from orthoduck.alignment.dna.boxes import Box, box_of_run
from orthoduck.alignment.dna.scores import CODES, chance_score, fill_scores, pair_score
from orthoduck.alignment.dna.stack import write_run
from orthoduck.alignment.hashing import HASH_MULTIPLIER
from orthoduck.alignment.runs import Runs
from orthoduck.parameters.synteny import CHAINING, DNA_ALIGNMENT, DNA_SEED
from orthoduck.runtime.jit import get, inline, kernel, leading_zeros, shift_right, widen

_SEED_SPAN = len(DNA_SEED.shape)
_SEED_OFFSETS = np.flatnonzero([digit == "1" for digit in DNA_SEED.shape])
_BASE_MASK = 3  # a base takes two bits
_NO_SEED = 0
_ANY_GAP = 1 << 40
_IN_CHAIN = -1  # in place of a score


class _SeedIndex(NamedTuple):
    """A hash table of the seeds of sequence 2. Each is known by its end, and linked to the one before."""

    seed_mask: int  # of a k-mer whose last base is lowest
    bucket_bits: int
    last_end: np.ndarray  # by bucket
    previous_end: np.ndarray  # by a seed's end, that of the one before it in its bucket


class AnchorBuffers(NamedTuple):
    last_end: np.ndarray  # these two are for a `_SeedIndex`
    previous_end: np.ndarray
    scores: np.ndarray
    covered_to: np.ndarray  # by diagonal, where the last HSP ended in sequence 1
    hsps: Runs
    one_group: np.ndarray  # zeros
    chains: chaining.BestChains

    @staticmethod
    def allocate(side: int) -> "AnchorBuffers":
        return AnchorBuffers(
            last_end=np.empty(max(8 * side, 4**DNA_ALIGNMENT.min_seed_weight), np.int32),
            previous_end=np.empty(side + 1, np.int32),
            scores=np.empty(CODES * CODES, np.int8),
            covered_to=np.empty(2 * side, np.int32),
            hsps=Runs.allocate(2 * side),
            one_group=np.zeros(2 * side, np.int64),
            chains=chaining.BestChains(*np.empty((2, 2 * side), np.int64)),
        )


@kernel
def find_anchors(one: np.ndarray, two: np.ndarray, box: Box, buffers: AnchorBuffers) -> int:
    """Collinear ungapped runs that are more alike than chance allows. Returns their number in `hsps`."""
    bases1, bases2, hsps = one[box.start1 : box.end1], two[box.start2 : box.end2], buffers.hsps
    covered_to = buffers.covered_to[: len(bases1) + len(bases2)]
    covered_to[:] = 0
    count = _find_hsps(bases1, bases2, _build_index(bases2, buffers), buffers.scores, covered_to, hsps)
    if count == 0:
        return 0
    _sort(hsps, count)
    count = _trim(hsps, _keep_best_chain(count, buffers))
    for number in range(count):
        hsps.start1[number] += box.start1
        hsps.start2[number] += box.start2
    return count


@inline
def _sort(hsps: Runs, count: int) -> None:
    """By their start in sequence 1. They are nearly in order, so each is moved back to its place."""
    for number in range(1, count):
        hsp, place = box_of_run(hsps, number), number
        while place > 0 and hsps.start1[place - 1] > hsp.start1:
            write_run(hsps, place, box_of_run(hsps, place - 1))
            place -= 1
        write_run(hsps, place, hsp)


@inline
def _keep_best_chain(count: int, buffers: AnchorBuffers) -> int:
    """Move its members to the front of `hsps`. Returns their number."""
    hsps, chains = buffers.hsps, buffers.chains
    anchors = chaining.Anchors(
        buffers.one_group[:count], hsps.start1[:count], hsps.start2[:count], hsps.length[:count]
    )
    chaining.link_anchors(anchors, _ANY_GAP, CHAINING, chains)
    member = 0
    for number in range(count):
        if chains.score[number] > chains.score[member]:
            member = number
    while member != chaining.UNCHAINED:
        chains.score[member] = _IN_CHAIN
        member = chains.previous[member]
    kept = 0
    for number in range(count):
        if chains.score[number] == _IN_CHAIN:
            kept = write_run(hsps, kept, box_of_run(hsps, number))
    return kept


@inline
def _trim(hsps: Runs, count: int) -> int:
    """Cut off both ends of each, and what those before it reach over. Returns the number that are left."""
    kept = reached1 = reached2 = 0
    for number in range(count):
        hsp, trim = box_of_run(hsps, number), hsps.length[number] // DNA_ALIGNMENT.anchor_trim_divisor
        cut = max(trim, reached1 - hsp.start1, reached2 - hsp.start2)
        anchor = Box(hsp.start1 + cut, hsp.end1 - trim, hsp.start2 + cut, hsp.end2 - trim, True, True)
        reached1, reached2 = max(reached1, anchor.end1), max(reached2, anchor.end2)
        if anchor.start1 < anchor.end1:
            kept = write_run(hsps, kept, anchor)
    return kept


@inline
def _build_index(sequence: np.ndarray, buffers: AnchorBuffers) -> _SeedIndex:
    """There are several buckets for each position, and about as many possible seeds as buckets."""
    bucket_bits = max(64 - leading_zeros(len(sequence)) + 2, 2 * DNA_ALIGNMENT.min_seed_weight)
    seed_mask = 0
    for offset in _SEED_OFFSETS[: bucket_bits // 2]:
        seed_mask |= _BASE_MASK << (2 * offset)
    buffers.last_end[: 1 << bucket_bits] = _NO_SEED
    index = _SeedIndex(seed_mask, bucket_bits, buffers.last_end, buffers.previous_end)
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
    """Returns their number, which is at most that of the diagonals."""
    fill_scores(one, two, scores)
    cutoff = chance_score(len(one), len(two))
    kmer = count = 0
    for end1 in range(1, len(one) + 1):
        kmer = _append_base(kmer, get(one, end1 - 1))
        end2 = widen(get(index.last_end, _bucket(index, kmer)))
        if _is_repetitive(index, end2):
            continue
        while end2 != _NO_SEED and count < len(covered_to):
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
