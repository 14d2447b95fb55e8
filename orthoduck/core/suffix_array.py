"""The suffix-array engine: any alphabet of up to 31 codes, and any minimum length.

Its *symbols* are the codes with a NULL before and after each segment. When both strands are searched,
their reverse complement follows, so that the whole equals its own reverse complement.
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
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, widen
from orthoduck.runtime.threads import map_threads

NODE_BYTES = 40
_LEAST_NODES = 1 << 18
_LOOK_AHEAD = 16  # suffixes, for prefetching
_MAX_32_BIT_SYMBOLS = (1 << 31) - 1
_CODES = 1 << GENOME_SHIFT
_COMPLEMENTS = np.array([NULL, 4, 3, 2, 1], np.uint8)


class SuffixArray(NamedTuple):
    symbols: np.ndarray
    suffixes: np.ndarray  # by rank, the position of each suffix
    lcp: np.ndarray  # the permuted LCP array: by position, what a suffix shares with the next in rank
    separators: np.ndarray  # where the forward strand has its NULLs
    genome2_start: int  # among the symbols


class _Path(NamedTuple):
    """The open nodes of the suffix tree, from the root down. `rules.add_branch` explains the last three."""

    depth: np.ndarray  # the length of the node's string
    first_rank: np.ndarray
    lefts: np.ndarray
    lone_lefts: np.ndarray
    has_match: np.ndarray


class SuffixArrayEngine:
    def __init__(
        self,
        sequence: np.ndarray | Text,
        bounds: np.ndarray,
        genome2_start: int,
        search: Search,
        partition_count: int = 1,
    ) -> None:
        """`sequence` is a packed text, or codes from 1. `bounds` are as in a `Text`.

        Partitions are ranges of the one array. They let threads share the walk, but save no memory.
        """
        self.sequence = sequence
        self.bounds = bounds
        self.genome2_start = genome2_start
        self.search = search
        self.partition_count = partition_count

    def _array_memory(self) -> int:
        strands = 2 if self.search.both_strands else 1
        symbols = strands * (int(self.bounds[-1]) + len(self.bounds))
        bytes_per_position = 4 if symbols <= _MAX_32_BIT_SYMBOLS else 8
        return symbols * (2 + 2 * bytes_per_position)  # the codes, the symbols and the two arrays

    def least_memory(self) -> int:
        return self._array_memory() + self.partition_count * _LEAST_NODES * NODE_BYTES

    def run(self, partitions: Sequence[int], sink_for: SinkOpener, threads: int, memory: int) -> None:
        if not partitions:
            return
        # On another thread, so that this one can hear Ctrl-C.
        (array,) = map_threads(self._sort_suffixes, [threads], 1)
        (longest_repeat,) = map_threads(_fill_lcp, [array], 1)
        affordable_nodes = (memory - self._array_memory()) // NODE_BYTES // self.partition_count
        node_count = min(longest_repeat + 2, affordable_nodes)

        def first_rank(partition: int) -> int:
            even_share = len(array.suffixes) * partition // self.partition_count
            return _next_unspanned_rank(array, self.search.min_length, even_share)

        def walk(partition: int) -> None:
            part = array._replace(suffixes=array.suffixes[first_rank(partition) : first_rank(partition + 1)])
            path = _Path(*np.empty((len(_Path._fields), node_count), np.int64))
            context_counts = np.zeros((2 * _CODES, _CODES), np.int64)
            with sink_for(partition) as sink:
                if not _visit_nodes(part, self.search, path, context_counts, sink):
                    raise OrthoduckError(
                        "A long repeat outgrew the memory. Raise --memory, or use --engine partitioned."
                    )

        map_threads(walk, partitions, threads)

    def _symbols(self) -> np.ndarray:
        if isinstance(self.sequence, Text):
            codes = np.empty(self.sequence.size, np.uint8)
            unpack(self.sequence.words, 0, codes)
        else:
            codes = self.sequence
        forward = np.insert(codes, self.bounds, NULL)
        if not self.search.both_strands:
            return forward
        return np.concatenate([forward, _COMPLEMENTS[forward[::-1]]])

    def _sort_suffixes(self, threads: int) -> SuffixArray:
        """The LCP array is still to be filled."""
        import pydivsufsort

        symbols = self._symbols()
        with suppress(AttributeError):  # a build without OpenMP has one thread
            if len(symbols) <= _MAX_32_BIT_SYMBOLS:
                pydivsufsort.dll.libdivsufsort.omp_set_num_threads(threads)
            else:
                pydivsufsort.dll.libdivsufsort64.omp_set_num_threads(threads)
        suffixes = pydivsufsort.divsufsort(symbols)
        separators = self.bounds + np.arange(len(self.bounds))
        genome2_start = int(separators[np.searchsorted(self.bounds, self.genome2_start)])
        return SuffixArray(symbols, suffixes, np.empty_like(suffixes), separators, genome2_start)


@kernel
def _fill_lcp(array: SuffixArray) -> int:
    """Kasai's method, stopped at each NULL, which matches nothing. Returns the greatest value."""
    symbols, suffixes, lcp = array.symbols, array.suffixes, array.lcp
    last = len(suffixes) - 1
    # At first `lcp` holds the position of the next suffix in rank. The last gets position 0, a NULL.
    for rank in range(last):
        prefetch(lcp, get(suffixes, min(rank + _LOOK_AHEAD, last)))
        put(lcp, get(suffixes, rank), get(suffixes, rank + 1))
    lcp[suffixes[last]] = 0

    length = longest = 0
    for position in range(len(symbols)):
        prefetch(symbols, get(lcp, min(position + _LOOK_AHEAD, last)))
        following = get(lcp, position)
        length = max(length - 1, 0)
        while get(symbols, position + length) == get(symbols, following + length) != NULL:
            length += 1
        put(lcp, position, length)
        longest = max(longest, length)
    return longest


@kernel
def _next_unspanned_rank(array: SuffixArray, min_length: int, rank: int) -> int:
    """The first rank from here on whose suffix shares no match with the one before."""
    while 0 < rank < len(array.suffixes) and array.lcp[array.suffixes[rank - 1]] >= min_length:
        rank += 1
    return rank


@inline
def _left_bit_at(array: SuffixArray, position: int) -> int:
    """The bit of a suffix's genome and left context, in the sets of `core.rules`."""
    forward_position = position
    if position > array.separators[-1]:
        forward_position = len(array.symbols) - 1 - position
    is_in_genome2 = forward_position > array.genome2_start
    return (is_in_genome2 << GENOME_SHIFT) | widen(array.symbols[position - 1])


@inline
def _open_node(path: _Path, node: int, depth: int, first_rank: int) -> None:
    put(path.depth, node, depth)
    put(path.first_rank, node, first_rank)
    put(path.lefts, node, 0)
    put(path.lone_lefts, node, 0)
    put(path.has_match, node, 0)


@inline
def _with_branch(path: _Path, node: int, branch: int) -> tuple[int, int, bool]:
    has_match = get(path.has_match, node) != 0
    return add_branch(get(path.lefts, node), get(path.lone_lefts, node), has_match, branch)


@kernel
def _visit_nodes(
    array: SuffixArray, search: Search, path: _Path, context_counts: np.ndarray, sink: np.ndarray
) -> bool:
    """Walk the suffix tree from the bottom up, and list its maxmers. Returns False if `path` is too short."""
    top = 0
    _open_node(path, top, 0, 0)
    for rank in range(len(array.suffixes)):
        coming = get(array.suffixes, min(rank + _LOOK_AHEAD, len(array.suffixes) - 1))
        prefetch(array.lcp, coming)
        prefetch(array.symbols, coming - 1)
        position = get(array.suffixes, rank)
        depth = widen(get(array.lcp, position))
        if depth < search.min_length:
            depth = 0

        # The branch is this suffix, and then each node that ends with it.
        branch_rank = rank
        branch_lefts = 1 << _left_bit_at(array, position)
        while depth < get(path.depth, top):
            branch_rank = get(path.first_rank, top)
            branch_lefts, lone_lefts, has_match = _with_branch(path, top, branch_lefts)
            if is_listed(search.keep, branch_lefts, lone_lefts, has_match):
                positions = array.suffixes[branch_rank : rank + 1]
                length = get(path.depth, top)
                _list_maxmer(array, search, context_counts, sink, positions, length, branch_lefts)
            top -= 1
        if depth == 0:
            continue  # the root is no maxmer
        if depth > get(path.depth, top):
            top += 1
            if top == len(path.depth):
                return False
            _open_node(path, top, depth, branch_rank)
        lefts, lone_lefts, has_match = _with_branch(path, top, branch_lefts)
        put(path.lefts, top, lefts)
        put(path.lone_lefts, top, lone_lefts)
        put(path.has_match, top, has_match)
    return True


@inline
def _compare_with_reverse_complement(symbols: np.ndarray, position: int, length: int) -> int:
    """Negative if the string is below its reverse complement, and zero if it is a palindrome."""
    mirror = len(symbols) - position - length
    for offset in range(length):
        difference = widen(symbols[position + offset]) - widen(symbols[mirror + offset])
        if difference:
            return difference
    return 0


@kernel
def _list_maxmer(
    array: SuffixArray,
    search: Search,
    context_counts: np.ndarray,
    sink: np.ndarray,
    positions: np.ndarray,
    length: int,
    lefts: int,
) -> None:
    """Write a maxmer's rows. Of a string and its reverse complement, only the lower is listed."""
    is_palindrome = False
    if search.both_strands:
        order = _compare_with_reverse_complement(array.symbols, positions[0], length)
        if order > 0:
            return
        is_palindrome = order == 0
    if rows.only_counts(sink):
        sink[rows.COUNTED] += len(positions)
        return

    rights = 0
    for position in positions:
        left_bit = _left_bit_at(array, position)
        right = widen(array.symbols[position + length])
        context_counts[left_bit, right] += 1
        rights |= 1 << census.right_bit(left_bit, right)
    unlisted = census.unlisted_letters(search.keep, lefts, rights)
    rows.push_maxmer(sink, length, is_palindrome)
    census.write_census(context_counts, sink, lefts, rights, unlisted, False)

    for position in positions:
        left_bit = _left_bit_at(array, position)
        right = widen(array.symbols[position + length])
        if census.is_unlisted(left_bit, right, unlisted):
            continue
        is_reverse = position > array.separators[-1]
        start = len(array.symbols) - position - length if is_reverse else position
        start_in_text = start - count_below(array.separators, start)
        rows.push_occurrence(sink, start_in_text, is_reverse, census.context(left_bit, right, False))
