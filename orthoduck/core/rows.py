"""The stream in which both engines hand over their results, one 64-bit word a row.

A maxmer's word is followed by those of its listed occurrences and of its census.

    bits    13 and up       12                  7-11          2-6          0-1
    maxmer  length          is a palindrome                                MAXMER
    listed  start << 1 | is reverse   genome    right letter  left letter  OCCURRENCE
    census  occurrences     genome              right letter  left letter  CENSUS
"""

import ctypes
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from orthoduck.runtime.jit import call_back, inline, kernel

MAXMER, OCCURRENCE, CENSUS = range(3)
KIND_MASK, LETTER_MASK = 3, 31
LEFT_SHIFT, RIGHT_SHIFT, FLAG_SHIFT, VALUE_SHIFT = 2, 7, 12, 13

# A sink is a buffer of rows behind a short header. One with no callback only counts.
_USED, _CALLBACK, COUNTED, _HEADER = range(4)
_SINK_WORDS = 1 << 16

Write = Callable[[np.ndarray], object]


@contextmanager
def open_sink(write: Write | None) -> Iterator[np.ndarray]:
    """A sink for kernels to fill. Whenever it is full they call back, and its rows go to `write`."""
    sink = np.empty(_SINK_WORDS, np.int64)
    failures: list[BaseException] = []

    def drain() -> None:
        try:
            if write and not failures:
                write(sink[_HEADER : sink[_USED]])
        except BaseException as failure:  # it cannot travel through the kernel
            failures.append(failure)

    callback = ctypes.CFUNCTYPE(None)(drain)
    # `ctypes.cast` would tie the callback, and so the sink, into a cycle.
    sink[:_HEADER] = _HEADER, ctypes.c_int64.from_buffer(callback).value if write else 0, 0
    yield sink
    drain()
    if failures:
        raise failures[0]


@inline
def only_counts(sink: np.ndarray) -> bool:
    return sink[_CALLBACK] == 0


@inline
def _push(sink: np.ndarray, row: int) -> None:
    if sink[_USED] == len(sink):
        call_back(sink[_CALLBACK])
        sink[_USED] = _HEADER
    sink[sink[_USED]] = row
    sink[_USED] += 1


@inline
def context_bits(genome: int, left: int, right: int) -> int:
    return genome << FLAG_SHIFT | right << RIGHT_SHIFT | left << LEFT_SHIFT


@inline
def push_maxmer(sink: np.ndarray, length: int, is_palindrome: bool) -> None:
    _push(sink, length << VALUE_SHIFT | is_palindrome << FLAG_SHIFT | MAXMER)


@inline
def push_occurrence(sink: np.ndarray, start: int, is_reverse: bool, context: int) -> None:
    _push(sink, (start << 1 | is_reverse) << VALUE_SHIFT | context | OCCURRENCE)


@inline
def push_census(sink: np.ndarray, occurrences: int, context: int) -> None:
    _push(sink, occurrences << VALUE_SHIFT | context | CENSUS)


def whole_maxmers(pieces: Iterable[np.ndarray], batch_rows: int) -> Iterator[np.ndarray]:
    """Regroup a stream into batches of about `batch_rows` rows that split no maxmer."""
    held: list[np.ndarray] = []
    count = 0
    for piece in pieces:
        while count + len(piece) > batch_rows:
            cut = _next_maxmer(piece, max(batch_rows - count, 0))
            if cut == len(piece):
                break
            yield np.concatenate([*held, piece[:cut]])
            held, count, piece = [], 0, piece[cut:]
        held.append(piece)
        count += len(piece)
    if count:
        yield np.concatenate(held)


@kernel
def _next_maxmer(stream: np.ndarray, index: int) -> int:
    while index < len(stream) and stream[index] & KIND_MASK != MAXMER:
        index += 1
    return index
