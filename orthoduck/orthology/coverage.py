"""The bases of a gene that its matched regions with another gene cover, each counted once."""

from typing import NamedTuple

import numpy as np

from orthoduck.orthology.regions import Regions
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, shift_right, widen
from orthoduck.runtime.vectors import count_ones

_WORD_BITS = 64
_LOOK_AHEAD = 16  # regions, for prefetching


class CoveredPairs(NamedTuple):
    """Pairs of genes, sorted, each with a bit for every base from its gene's first to its last."""

    bounds: np.ndarray  # the pairs of gene g lie from bounds[g] to bounds[g + 1]
    other_key: np.ndarray
    gene_start: np.ndarray
    first_word: np.ndarray  # of each pair, and of one more
    words: np.ndarray

    @staticmethod
    def of(pairs: dict[str, np.ndarray], key_count: int) -> "CoveredPairs":
        """`pairs` has the columns gene_key, other_key, start and end."""
        bounds = np.searchsorted(pairs["gene_key"], np.arange(key_count + 1))
        first_word = np.append(0, ((pairs["end"] - pairs["start"]) // _WORD_BITS + 1).cumsum())
        return CoveredPairs(
            bounds, pairs["other_key"], pairs["start"], first_word, np.zeros(first_word[-1], np.int64)
        )


@inline
def _pair_number(pairs: CoveredPairs, gene_key: int, other_key: int) -> int:
    """-1 if it is not among the pairs."""
    low, high = get(pairs.bounds, gene_key), get(pairs.bounds, gene_key + 1)
    while low < high:
        middle = (low + high) >> 1
        if get(pairs.other_key, middle) == other_key:
            return middle
        if get(pairs.other_key, middle) < other_key:
            low = middle + 1
        else:
            high = middle
    return -1


@kernel
def mark_covered(regions: Regions, pairs: CoveredPairs, first_bits: np.ndarray) -> None:
    """Set the bits of the regions that belong to the pairs. `first_bits` is a buffer, an item a region."""
    # Two loops, so that the second can prefetch its scattered words.
    count = len(regions.start)
    for region in range(count):
        pair = _pair_number(
            pairs, widen(get(regions.gene_key, region)), widen(get(regions.other_key, region))
        )
        first_bit = -1
        if pair >= 0:
            offset = get(regions.start, region) - get(pairs.gene_start, pair)
            first_bit = get(pairs.first_word, pair) * _WORD_BITS + offset
        put(first_bits, region, first_bit)
    for region in range(count):
        prefetch(pairs.words, get(first_bits, min(region + _LOOK_AHEAD, count - 1)) // _WORD_BITS)
        bit = get(first_bits, region)
        stop = bit + get(regions.length, region)
        while 0 <= bit < stop:
            word, in_word = bit // _WORD_BITS, bit % _WORD_BITS
            size = min(_WORD_BITS - in_word, stop - bit)
            put(pairs.words, word, get(pairs.words, word) | (shift_right(-1, _WORD_BITS - size) << in_word))
            bit += size


@kernel
def count_covered(pairs: CoveredPairs, bases: np.ndarray) -> None:
    for pair in range(len(bases)):
        total = 0
        for word in range(pairs.first_word[pair], pairs.first_word[pair + 1]):
            total += count_ones(get(pairs.words, word))
        bases[pair] = total
