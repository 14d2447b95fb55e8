"""Turn a stream of rows into the columns of three tables."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from orthoduck.core import rows
from orthoduck.core.text import Text, segment_at
from orthoduck.runtime.jit import kernel


class Maxmers(NamedTuple):
    maxmer_id: np.ndarray
    length: np.ndarray
    is_palindrome: np.ndarray


class Contexts(NamedTuple):
    maxmer_id: np.ndarray
    genome: np.ndarray
    left: np.ndarray  # letter codes, 0 for NULL
    right: np.ndarray


class Places(NamedTuple):
    sequence_id: np.ndarray
    start: np.ndarray
    is_reverse: np.ndarray


class Segments(NamedTuple):
    """Where each segment of a text lies."""

    sequence_id: np.ndarray
    start: np.ndarray


class Columns(NamedTuple):
    maxmers: Maxmers
    occurrences: Contexts
    places: Places  # of the occurrences
    census: Contexts
    counts: np.ndarray  # of the census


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
    while index < len(stream) and stream[index] & rows.KIND_MASK != rows.MAXMER:
        index += 1
    return index


def to_columns(stream: np.ndarray, first_id: int, text: Text, segments: Segments) -> Columns:
    maxmers, listed, counted = np.bincount(stream & rows.KIND_MASK, minlength=3)
    context_types = (np.int64, np.int8, np.int8, np.int8)
    columns = Columns(
        Maxmers(
            np.arange(first_id, first_id + maxmers), np.empty(maxmers, np.int64), np.empty(maxmers, bool)
        ),
        Contexts(*(np.empty(listed, kind) for kind in context_types)),
        Places(*(np.empty(listed, kind) for kind in (np.int32, np.int64, bool))),
        Contexts(*(np.empty(counted, kind) for kind in context_types)),
        np.empty(counted, np.int64),
    )
    _fill(stream, text, segments, *columns)
    return columns


@kernel
def _fill(
    stream: np.ndarray,
    text: Text,
    segments: Segments,
    maxmers: Maxmers,
    occurrences: Contexts,
    places: Places,
    census: Contexts,
    counts: np.ndarray,
) -> None:
    maxmer = listed = counted = -1
    for row in stream:
        kind, flag, value = row & rows.KIND_MASK, row >> rows.FLAG_SHIFT & 1, row >> rows.VALUE_SHIFT
        if kind == rows.MAXMER:
            maxmer += 1
            maxmers.length[maxmer], maxmers.is_palindrome[maxmer] = value, flag
            continue
        if kind == rows.OCCURRENCE:
            listed += 1
            contexts, index, position = occurrences, listed, value >> 1
            segment = segment_at(text, position)
            places.sequence_id[listed], places.is_reverse[listed] = segments.sequence_id[segment], value & 1
            places.start[listed] = segments.start[segment] + position - text.bounds[segment]
        else:
            counted += 1
            contexts, index, counts[counted] = census, counted, value
        contexts.maxmer_id[index], contexts.genome[index] = maxmers.maxmer_id[maxmer], flag + 1
        contexts.left[index] = row >> rows.LEFT_SHIFT & rows.LETTER_MASK
        contexts.right[index] = row >> rows.RIGHT_SHIFT & rows.LETTER_MASK
