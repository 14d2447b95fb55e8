"""The suffix-array engine: any alphabet of up to 31 letters, and any minimum length.

Its *symbols* are the letter codes with a NULL before and after each segment. When both strands are
searched, their reverse complement follows, so that the whole equals its own reverse complement.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from orthoduck.core import census, rows
from orthoduck.core.engine import SinkOpener
from orthoduck.core.rules import GENOME_SHIFT, Search, add_branch, is_listed
from orthoduck.core.text import NULL, Text, count_below, unpack
from orthoduck.errors import OrthoduckError
from orthoduck.runtime.jit import get, inline, kernel, prefetch, widen
from orthoduck.runtime.threads import map_threads

_DEPTH, _LOW, _LEFTS, _LONE_LEFTS, _HAS_MATCH = range(5)
NODE_BYTES, _LEAST_NODES = 40, 1 << 18
_LOOK_AHEAD = 16
_COMPLEMENTS = np.array([NULL, 4, 3, 2, 1], np.uint8)


class Index(NamedTuple):
    symbols: np.ndarray
    suffixes: np.ndarray
    separators: np.ndarray  # where the forward strand has its NULLs
    genome2_start: int  # among the symbols
    is_by_rank: bool = False  # the common prefixes are listed like the suffixes, and not by position


class SuffixArrayEngine:
    def __init__(
        self,
        letters: np.ndarray | Text,
        bounds: np.ndarray,
        genome2_start: int,
        search: Search,
        partition_count: int = 1,
    ) -> None:
        """`letters` is a packed text, or letter codes from 1. `bounds` are as in a `Text`.

        Partitions are stretches of the one array. They let threads share the walk, but save no memory.
        """
        self.letters, self.bounds, self.genome2_start, self.search = letters, bounds, genome2_start, search
        self.partition_count = partition_count

    def _index_memory(self) -> int:
        symbols = (int(self.bounds[-1]) + len(self.bounds)) * (1 + self.search.both_strands)
        return symbols * (10 if symbols < 1 << 31 else 18)

    def least_memory(self) -> int:
        return self._index_memory() + self.partition_count * _LEAST_NODES * NODE_BYTES

    def run(self, partitions: Sequence[int], sink_for: SinkOpener, threads: int, memory: int) -> None:
        if not partitions:
            return
        (index,) = map_threads(self._build_index, [threads], 1)
        common = np.empty_like(index.suffixes)
        (longest,) = map_threads(lambda _: _common_prefixes(index.symbols, index.suffixes, common), [0], 1)
        most_nodes = (memory - self._index_memory()) // NODE_BYTES // self.partition_count

        def search(partition: int) -> None:
            first, stop = (
                _next_root_child(index, common, self.search, len(common) * share // self.partition_count)
                for share in (partition, partition + 1)
            )
            stretch = index._replace(suffixes=index.suffixes[first:stop])
            nodes = np.empty((min(longest + 2, most_nodes), 5), np.int64)
            with sink_for(partition) as sink:
                if not visit_nodes(stretch, common, self.search, nodes, np.zeros((64, 32), np.int64), sink):
                    raise OrthoduckError(
                        "A long repeat outgrew the memory. Raise --memory, or use --engine partitioned."
                    )

        map_threads(search, partitions, threads)

    def _build_index(self, threads: int) -> Index:
        import pydivsufsort

        if isinstance(codes := self.letters, Text):
            text, codes = codes, np.empty(codes.size, np.uint8)
            unpack(text.words, 0, codes)
        symbols = np.insert(codes, self.bounds, NULL)
        if self.search.both_strands:
            symbols = np.concatenate([symbols, _COMPLEMENTS[symbols[::-1]]])
        separators = self.bounds + np.arange(len(self.bounds))
        with suppress(AttributeError):  # a build without OpenMP has one thread
            library = (
                pydivsufsort.dll.libdivsufsort if len(symbols) < 1 << 31 else pydivsufsort.dll.libdivsufsort64
            )
            library.omp_set_num_threads(threads)
        genome2_start = int(separators[np.searchsorted(self.bounds, self.genome2_start)])
        return Index(symbols, pydivsufsort.divsufsort(symbols), separators, genome2_start)


@kernel
def _common_prefixes(symbols: np.ndarray, suffixes: np.ndarray, common: np.ndarray) -> int:
    """For each position, the letters that its suffix shares with the next in order. Returns the most.

    This is Kasai's method, stopped at each NULL, which matches nothing.
    """
    for rank in range(len(suffixes)):
        prefetch(common, get(suffixes, min(rank + _LOOK_AHEAD, len(suffixes) - 1)))
        common[suffixes[rank]] = suffixes[rank + 1] if rank + 1 < len(suffixes) else 0
    length = longest = 0
    for position in range(len(symbols)):
        prefetch(symbols, get(common, min(position + _LOOK_AHEAD, len(common) - 1)))
        following, length = common[position], max(length - 1, 0)
        while symbols[position + length] == symbols[following + length] != NULL:
            length += 1
        common[position], longest = length, max(longest, length)
    return longest


@kernel
def _next_root_child(index: Index, common: np.ndarray, search: Search, rank: int) -> int:
    """The first rank from here on that no match spans."""
    while 0 < rank < len(common) and common[index.suffixes[rank - 1]] >= search.min_length:
        rank += 1
    return rank


@inline
def left_bit_at(index: Index, position: int) -> int:
    forward = (
        min(position, len(index.symbols) - 1 - position) if position > index.separators[-1] else position
    )
    return (forward > index.genome2_start) << GENOME_SHIFT | widen(index.symbols[position - 1])


@kernel
def visit_nodes(
    index: Index, common: np.ndarray, search: Search, nodes: np.ndarray, counts: np.ndarray, sink: np.ndarray
) -> bool:
    """Walk the suffix tree from the bottom up. Returns False if `nodes` cannot hold a path."""
    top = 0
    nodes[top, :] = 0
    for rank in range(len(index.suffixes)):
        ahead = get(index.suffixes, min(rank + _LOOK_AHEAD, len(index.suffixes) - 1))
        prefetch(common, rank if index.is_by_rank else ahead)
        prefetch(index.symbols, ahead - 1)
        position = get(index.suffixes, rank)
        depth = widen(get(common, rank if index.is_by_rank else position))
        depth = depth if depth >= search.min_length else 0
        low, branch = rank, 1 << left_bit_at(index, position)
        while depth < nodes[top, _DEPTH]:
            node = nodes[top]
            lefts, lone_lefts, has_match = add_branch(
                node[_LEFTS], node[_LONE_LEFTS], node[_HAS_MATCH] != 0, branch
            )
            if is_listed(search.keep, lefts, lone_lefts, has_match):
                _list_maxmer(index, search, counts, sink, node[_LOW], rank + 1, node[_DEPTH], lefts)
            low, branch, top = node[_LOW], lefts, top - 1
        if depth > nodes[top, _DEPTH]:
            top += 1
            if top == len(nodes):
                return False
            nodes[top, :] = 0
            nodes[top, _DEPTH], nodes[top, _LOW] = depth, low
        node = nodes[top]
        node[_LEFTS], node[_LONE_LEFTS], node[_HAS_MATCH] = add_branch(
            node[_LEFTS], node[_LONE_LEFTS], node[_HAS_MATCH] != 0, branch
        )
    return True


@inline
def _against_reverse_complement(symbols: np.ndarray, position: int, length: int) -> int:
    """Negative if the string is below its reverse complement, and zero if it is a palindrome."""
    mirror = len(symbols) - position - length
    for offset in range(length):
        difference = widen(symbols[position + offset]) - widen(symbols[mirror + offset])
        if difference:
            return difference
    return 0


@kernel
def _list_maxmer(
    index: Index,
    search: Search,
    counts: np.ndarray,
    sink: np.ndarray,
    low: int,
    high: int,
    length: int,
    lefts: int,
) -> None:
    order = (
        _against_reverse_complement(index.symbols, index.suffixes[low], length) if search.both_strands else -1
    )
    if order > 0:
        return
    if rows.only_counts(sink):
        sink[rows.COUNTED] += high - low
        return
    rights = 0
    for position in index.suffixes[low:high]:
        left_bit, right = left_bit_at(index, position), widen(index.symbols[position + length])
        counts[left_bit, right] += 1
        rights |= 1 << census.right_bit(left_bit, right)
    unlisted = census.unlisted_letters(search.keep, lefts, rights)
    rows.push_maxmer(sink, length, order == 0)
    census.write_census(counts, sink, lefts, rights, unlisted)
    for position in index.suffixes[low:high]:
        left_bit, right = left_bit_at(index, position), widen(index.symbols[position + length])
        if not census.is_unlisted(left_bit, right, unlisted):
            is_reverse = position > index.separators[-1]
            start = len(index.symbols) - position - length if is_reverse else position
            start -= count_below(index.separators, start)
            rows.push_occurrence(sink, start, is_reverse, census.context(left_bit, right))
