"""Count the distinct canonical k-mers that two DNA sequences share."""

import numpy as np

from orthoduck.alignment.hashing import HASH_MULTIPLIER
from orthoduck.parameters.search import SHARED_KMERS
from orthoduck.runtime.jit import inline, kernel, shift_right, widen

_K = SHARED_KMERS.kmer_length
_CODE_OF_BASE = np.array([b"ACGT".find(byte) for byte in range(256)], np.int8)  # -1 for an N
_KMER_MASK = (1 << (2 * _K)) - 1
_FIRST_BASE_SHIFT = 2 * (_K - 1)
_EMPTY = -1
_COUNTED = 1 << (2 * _K)  # a flag above the k-mer's bits


def count_shared(one: np.ndarray, two: np.ndarray) -> int:
    """Both are upper-case ASCII. A k-mer and its reverse complement count as one, and none holds an N."""
    shorter, longer = sorted((one, two), key=len)
    table = np.full(2 << len(shorter).bit_length(), _EMPTY, np.int64)
    _visit_kmers(shorter, table, True)
    return _visit_kmers(longer, table, False)


@inline
def _find_slot(table: np.ndarray, kmer: int) -> int:
    """Linear probing, in a table whose size is a power of two."""
    slot_mask = len(table) - 1
    slot = shift_right(kmer * HASH_MULTIPLIER, 32) & slot_mask
    while table[slot] != _EMPTY and (table[slot] & _KMER_MASK) != kmer:
        slot = (slot + 1) & slot_mask
    return slot


@kernel
def _visit_kmers(bases: np.ndarray, table: np.ndarray, is_filling: bool) -> int:
    """Enter each canonical k-mer in the table, or else count those that are in it, each once."""
    forward = reverse = known_bases = count = 0
    for base in bases:
        code = widen(_CODE_OF_BASE[base])
        if code < 0:
            known_bases = 0
            continue
        known_bases += 1
        forward = ((forward << 2) | code) & _KMER_MASK
        reverse = (reverse >> 2) | ((3 - code) << _FIRST_BASE_SHIFT)
        if known_bases < _K:
            continue
        kmer = min(forward, reverse)
        slot = _find_slot(table, kmer)
        if is_filling:
            table[slot] = kmer
        elif table[slot] == kmer:
            table[slot] = kmer | _COUNTED
            count += 1
    return count
