"""Sort the suffixes of proteins only as far as their maximal matches need.

Suffixes are filed by their first three letters. Each bucket is then sorted eight letters at a step, and a
run of equal words is left as it is once no two of its members differ on the left: no match starts there.
"""

from collections.abc import Iterator

import numpy as np

from orthoduck.core.partitioned.sorting import STACK_WORDS, sort_by_key
from orthoduck.core.rows import open_sink
from orthoduck.core.rules import Search, can_differ
from orthoduck.core.suffix_array import Index, left_bit_at, visit_nodes
from orthoduck.runtime.jit import (
    get,
    inline,
    kernel,
    leading_zeros,
    prefetch,
    put,
    shift_right,
    swap_bytes,
    trailing_zeros,
    widen,
)
from orthoduck.runtime.threads import map_threads

BYTES_PER_RESIDUE, SPARE = 6, 32
SUFFIXES_PER_TASK = 1 << 16
_PREFIX, _LETTER_BITS, _WORD = 3, 5, 8
_LOOK_AHEAD = 12
_ONES = 0x0101010101010101


def find_rows(
    symbols: np.ndarray, genome2_start: int, longest: int, search: Search, threads: int
) -> Iterator[np.ndarray]:
    """The stream of `core.rows` for one strand and 3 letters or more, with places among `symbols`.

    A NULL stands before and after each protein, and `SPARE` more follow the last.
    """
    symbols = symbols[: len(symbols) // _WORD * _WORD]
    ends = np.zeros((1 << _PREFIX * _LETTER_BITS) + 2, np.int64)
    _file_suffixes(symbols, ends, np.empty(0, np.int32))
    suffixes = np.empty(int(np.cumsum(ends, out=ends)[-1]) + 1, np.int32)
    _file_suffixes(symbols, ends, suffixes)
    whole = Index(symbols, suffixes, np.array([len(symbols)]), genome2_start - 1, is_by_rank=True)
    cuts = np.unique(
        [*np.searchsorted(ends, range(0, ends[-1], SUFFIXES_PER_TASK), "right") - 1, len(ends) - 1]
    )

    def run(task: int) -> list[np.ndarray]:
        own = ends[cuts[task] : cuts[task + 1] + 1]
        index = whole._replace(suffixes=suffixes[own[0] : own[-1]])
        common, pieces = np.zeros(len(index.suffixes), np.int32), list[np.ndarray]()
        keys, tasks = np.empty(len(common), np.int64), np.empty((len(common) // 2 + 1, 3), np.int64)
        stack = np.empty(STACK_WORDS, np.int64)
        _sort_buckets(index, symbols.view(np.int64), own - own[0], common, keys, tasks, stack)
        nodes, counts = np.empty((longest + 2, 5), np.int64), np.zeros((64, 32), np.int64)
        with open_sink(lambda rows: pieces.append(rows.copy())) as sink:
            visit_nodes(index, common, search, nodes, counts, sink)
        return pieces

    for first in range(0, len(cuts) - 1, 16 * threads):  # so that few rows wait in memory
        for pieces in map_threads(run, range(first, min(first + 16 * threads, len(cuts) - 1)), threads):
            yield from pieces


@kernel
def _file_suffixes(symbols: np.ndarray, ends: np.ndarray, suffixes: np.ndarray) -> None:
    """A counting sort of those that open with three letters. While `suffixes` has no room, it only counts."""
    prefix = run = 0
    for position in range(len(symbols)):
        letter = widen(get(symbols, position))
        prefix, run = (
            (prefix << _LETTER_BITS | letter) & (1 << _PREFIX * _LETTER_BITS) - 1,
            (run + 1) * (letter != 0),
        )
        if run >= _PREFIX:
            slot = prefix + (1 if len(suffixes) else 2)
            if len(suffixes):
                put(suffixes, get(ends, slot), position - _PREFIX + 1)
            put(ends, slot, get(ends, slot) + 1)


@inline
def _word_at(words: np.ndarray, position: int) -> int:
    """Eight letters, the first highest, with all after a NULL made NULL too."""
    index, bits = position >> 3, 8 * (position & 7)
    word = shift_right(get(words, index), bits) | get(words, index + 1) << 1 << 63 - bits
    nulls = word - _ONES & ~word & _ONES << 7
    return swap_bytes(word & (nulls & -nulls) - 1)


@inline
def _sort_run(
    index: Index, words: np.ndarray, keys: np.ndarray, low: int, high: int, depth: int, stack: np.ndarray
) -> None:
    for rank in range(low, high):
        prefetch(index.symbols, get(index.suffixes, min(rank + _LOOK_AHEAD, high - 1)) + depth)
        put(keys, rank, _word_at(words, get(index.suffixes, rank) + depth))
    sort_by_key(keys, index.suffixes, low, high, stack)


@kernel
def _sort_buckets(
    index: Index,
    words: np.ndarray,
    ends: np.ndarray,
    common: np.ndarray,
    keys: np.ndarray,
    tasks: np.ndarray,
    stack: np.ndarray,
) -> None:
    """`common` gets what each suffix shares with the next; within a run that is left, what is known."""
    for bucket in range(len(ends) - 1):
        tasks[0, 0], tasks[0, 1], tasks[0, 2] = ends[bucket], ends[bucket + 1], _PREFIX
        waiting = widen(ends[bucket + 1] - ends[bucket] > 1)
        while waiting:
            waiting -= 1
            low, high, depth = tasks[waiting, 0], tasks[waiting, 1], tasks[waiting, 2]
            _sort_run(index, words, keys, low, high, depth, stack)
            start = low
            for rank in range(low, high):
                key, shared = get(keys, rank), 0
                if rank + 1 < high:
                    shared = (
                        min(leading_zeros(key ^ get(keys, rank + 1)), 64 - (trailing_zeros(key) & ~7)) >> 3
                    )
                    put(common, rank, depth + shared)
                if shared < _WORD:
                    lefts = 0
                    for member in range(start, rank + 1 if rank > start else start):
                        lefts |= 1 << left_bit_at(index, get(index.suffixes, member))
                    if can_differ(lefts):
                        tasks[waiting, 0], tasks[waiting, 1], tasks[waiting, 2] = (
                            start,
                            rank + 1,
                            depth + _WORD,
                        )
                        waiting += 1
                    start = rank + 1
