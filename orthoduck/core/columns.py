"""Turn a stream of rows into the columns of three tables, with the facts by which SQL classifies them.

Letters are numbered from 1 by the caller's table, and 0 is NULL. A set of letters has bit n for letter n,
and never holds NULL.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.core import rows
from orthoduck.core.text import Text, segment_at
from orthoduck.runtime.jit import get, inline, kernel, put, widen

_GENOME_BITS = 32  # a word holds a set of letters, or a count, for each genome
_GENOME_MASK = (1 << _GENOME_BITS) - 1
_MANY = 2  # counts of copies and of repeats stop here


class Maxmers(NamedTuple):
    maxmer_id: np.ndarray
    length: np.ndarray
    is_palindrome: np.ndarray
    repeats: np.ndarray  # context letters that an earlier occurrence has on the same side
    apart1: np.ndarray  # listed occurrences that have neither context letter in the other genome's sets
    apart2: np.ndarray


class Occurrences(NamedTuple):
    maxmer_id: np.ndarray
    genome: np.ndarray
    left_code: np.ndarray
    right_code: np.ndarray
    sequence_id: np.ndarray
    start: np.ndarray
    is_reverse: np.ndarray
    length: np.ndarray
    is_palindrome: np.ndarray
    repeats: np.ndarray
    copies: np.ndarray  # of its maxmer in its own genome
    other_lefts: np.ndarray  # the set of its maxmer's left letters in the other genome
    other_rights: np.ndarray


class Census(NamedTuple):
    maxmer_id: np.ndarray
    genome: np.ndarray
    left_code: np.ndarray
    right_code: np.ndarray
    occurrences: np.ndarray


class Segments(NamedTuple):
    """Where each segment of a text lies."""

    sequence_id: np.ndarray
    start: np.ndarray


class Columns(NamedTuple):
    maxmer: Maxmers
    occurrence: Occurrences
    census: Census


def to_columns(
    stream: np.ndarray, first_id: int, text: Text, segments: Segments, codes: np.ndarray
) -> Columns:
    """`codes` gives the number of each of the stream's letters."""

    def empty(count: int, *types: str) -> list[np.ndarray]:
        return [np.empty(count, kind) for kind in " ".join(types).split()]

    (maxmers, listed, counted), context = _count_kinds(stream), "i8 i1 i1 i1"
    columns = Columns(
        Maxmers(np.arange(first_id, first_id + maxmers), *empty(maxmers, "i8 ? i1 i8 i8")),
        Occurrences(*empty(listed, context, "i4 i8 ? i8 ? i1 i1 i4 i4")),
        Census(*empty(counted, context, "i8")),
    )
    _fill(stream, text, segments, codes, *columns)
    return columns


@kernel
def _count_kinds(stream: np.ndarray) -> tuple[int, int, int]:
    listed = counted = 0
    for index in range(len(stream)):
        listed += get(stream, index) & rows.KIND_MASK == rows.OCCURRENCE
        counted += get(stream, index) & rows.KIND_MASK == rows.CENSUS
    return len(stream) - listed - counted, listed, counted


@inline
def _context(row: int, codes: np.ndarray) -> tuple[int, int, int]:
    """The genome, 0 or 1, and the left and the right letter."""
    left, right = row >> rows.LEFT_SHIFT & rows.LETTER_MASK, row >> rows.RIGHT_SHIFT & rows.LETTER_MASK
    return row >> rows.FLAG_SHIFT & 1, widen(get(codes, left)), widen(get(codes, right))


@inline
def _of_genome(word: int, genome: int) -> int:
    return word >> _GENOME_BITS * genome & _GENOME_MASK


@inline
def _repeats(letters: int, letter: int, copies: int) -> int:
    return (letter != 0) * (copies - 1 + ((letters | letters >> _GENOME_BITS) >> letter & 1))


@inline
def _survey(stream: np.ndarray, at: int, codes: np.ndarray) -> tuple[int, int, int, int, int]:
    """Read a maxmer's rows. Returns their end, its left and right letters, its copies and its repeats."""
    lefts = rights = copies = repeats = 0
    while at < len(stream) and get(stream, at) & rows.KIND_MASK != rows.MAXMER:
        row = get(stream, at)
        genome, left, right = _context(row, codes)
        count = min(row >> rows.VALUE_SHIFT, _MANY) if row & rows.KIND_MASK == rows.CENSUS else 1
        repeats += _repeats(lefts, left, count) + _repeats(rights, right, count)
        lefts |= (1 << left & ~1) << _GENOME_BITS * genome
        rights |= (1 << right & ~1) << _GENOME_BITS * genome
        copies += min(count, _MANY - _of_genome(copies, genome)) << _GENOME_BITS * genome
        at += 1
    return at, lefts, rights, copies, min(repeats, _MANY)


@kernel
def _fill(
    stream: np.ndarray,
    text: Text,
    segments: Segments,
    codes: np.ndarray,
    maxmers: Maxmers,
    found: Occurrences,
    census: Census,
) -> None:
    at = listed = counted = 0
    for maxmer in range(len(maxmers.maxmer_id)):
        length, is_palindrome = (
            get(stream, at) >> rows.VALUE_SHIFT,
            get(stream, at) >> rows.FLAG_SHIFT & 1 == 1,
        )
        end, lefts, rights, copies, repeats = _survey(stream, at + 1, codes)
        maxmer_id, apart1, apart2 = get(maxmers.maxmer_id, maxmer), 0, 0
        for row in stream[at + 1 : end]:
            genome, left, right = _context(row, codes)
            value = row >> rows.VALUE_SHIFT
            if row & rows.KIND_MASK == rows.CENSUS:
                census.maxmer_id[counted], census.occurrences[counted] = maxmer_id, value
                census.genome[counted] = genome + 1
                census.left_code[counted], census.right_code[counted] = left, right
                counted += 1
                continue
            segment = segment_at(text, value >> 1)
            other_lefts, other_rights = _of_genome(lefts, 1 - genome), _of_genome(rights, 1 - genome)
            put(found.maxmer_id, listed, maxmer_id)
            put(found.genome, listed, genome + 1)
            put(found.left_code, listed, left)
            put(found.right_code, listed, right)
            put(found.sequence_id, listed, get(segments.sequence_id, segment))
            put(found.start, listed, get(segments.start, segment) + (value >> 1) - get(text.bounds, segment))
            put(found.length, listed, length)
            put(found.repeats, listed, repeats)
            put(found.copies, listed, _of_genome(copies, genome))
            put(found.other_lefts, listed, other_lefts)
            put(found.other_rights, listed, other_rights)
            found.is_reverse[listed], found.is_palindrome[listed] = value & 1, is_palindrome
            is_apart = ~(other_lefts >> left | other_rights >> right) & 1
            apart1, apart2, listed = apart1 + is_apart * (1 - genome), apart2 + is_apart * genome, listed + 1
        maxmers.length[maxmer], maxmers.is_palindrome[maxmer] = length, is_palindrome
        maxmers.repeats[maxmer], maxmers.apart1[maxmer], maxmers.apart2[maxmer] = repeats, apart1, apart2
        at = end
