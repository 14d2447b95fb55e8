"""Find the nems of proteins by a radix sort of their suffixes, which stops wherever no match can start.

In close proteomes most suffixes lie inside a match that starts further left. A set of suffixes is sorted no
deeper once all its members of the two genomes have the same letter before them.

The *symbols* are the codes of the residues, with a NULL after each protein. Suffixes are put into
buckets by their first letters. A suffix is then held in one *word*: from the highest bits down, its next few
letters, the bit of its genome and left letter (see `core.rules`), and its position.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.core import census, rows
from orthoduck.core.partitioned.sorting import STACK_WORDS, sort_by_key
from orthoduck.core.rules import GENOME_SHIFT, KEEP_NEM, add_branch, can_differ, is_listed
from orthoduck.core.text import NULL
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, widen
from orthoduck.runtime.threads import map_threads

PADDING = 16  # NULLs after the last protein, for the letters of a word
_LETTER_BITS = 5
_LETTER_MASK = (1 << _LETTER_BITS) - 1
_LEFT_BITS = _LETTER_BITS + 1
_LEFT_MASK = (1 << _LEFT_BITS) - 1
_BUCKET_LETTERS = 2
_MOST_WORD_LETTERS = 6
_WORDS_PER_CACHE_LINE = 8


class _Layout(NamedTuple):
    min_length: int
    genome2_start: int
    bucket_letters: int
    word_letters: int
    position_bits: int


class _Nodes(NamedTuple):
    """A stack of ranges of sorted words whose suffixes share a prefix."""

    first: np.ndarray
    stop: np.ndarray
    offset: np.ndarray  # in each suffix, of the letters that its word holds


class _Work(NamedTuple):
    nodes: _Nodes
    unused_values: np.ndarray  # for `sort_by_key`
    sort_stack: np.ndarray
    context_counts: np.ndarray
    sink: np.ndarray


def find_nems(symbols: np.ndarray, genome2_start: int, min_length: int, threads: int) -> list[np.ndarray]:
    """The stream of `core.rows`, in pieces. The start of an occurrence counts among the symbols."""
    position_bits = len(symbols).bit_length()
    word_letters = min((63 - _LEFT_BITS - position_bits) // _LETTER_BITS, _MOST_WORD_LETTERS)
    layout = _Layout(min_length, genome2_start, min(min_length, _BUCKET_LETTERS), word_letters, position_bits)

    counts = np.zeros(1 << (_LETTER_BITS * layout.bucket_letters), np.int64)
    _count_suffixes(symbols, layout, counts)
    ends = counts.cumsum()
    words = np.empty(ends[-1], np.int64)
    _scatter_suffixes(symbols, layout, ends - counts, words)

    def list_bucket(bucket: int) -> list[np.ndarray]:
        own = words[ends[bucket] - counts[bucket] : ends[bucket]]
        own.sort()
        pieces: list[np.ndarray] = []
        with rows.open_sink(lambda found: pieces.append(found.copy())) as sink:
            work = _Work(
                nodes=_Nodes(*np.empty((len(_Nodes._fields), len(own)), np.int64)),
                unused_values=np.empty_like(own),
                sort_stack=np.empty(STACK_WORDS, np.int64),
                context_counts=np.zeros((1 << _LEFT_BITS, 1 << _LETTER_BITS), np.int64),
                sink=sink,
            )
            _list_bucket(symbols, layout, own, work)
        return pieces

    buckets = [bucket for bucket in np.flatnonzero(counts > 1).tolist() if not _holds_null(bucket, layout)]
    return [piece for pieces in map_threads(list_bucket, buckets, threads) for piece in pieces]


def _holds_null(bucket: int, layout: _Layout) -> bool:
    letters = [(bucket >> (_LETTER_BITS * index)) & _LETTER_MASK for index in range(layout.bucket_letters)]
    return NULL in letters


@inline
def _read_letters(symbols: np.ndarray, position: int, count: int) -> int:
    letters = 0
    for index in range(count):
        letters = (letters << _LETTER_BITS) | widen(get(symbols, position + index))
    return letters


@kernel
def _count_suffixes(symbols: np.ndarray, layout: _Layout, counts: np.ndarray) -> None:
    bucket = _read_letters(symbols, 0, layout.bucket_letters - 1)
    for position in range(len(symbols) - PADDING):
        entering = widen(get(symbols, position + layout.bucket_letters - 1))
        bucket = ((bucket << _LETTER_BITS) | entering) & (len(counts) - 1)
        put(counts, bucket, get(counts, bucket) + 1)


@kernel
def _scatter_suffixes(symbols: np.ndarray, layout: _Layout, cursors: np.ndarray, words: np.ndarray) -> None:
    span = layout.bucket_letters + layout.word_letters
    word_bits = _LETTER_BITS * layout.word_letters
    letters = _read_letters(symbols, 0, span - 1)
    left = NULL
    for position in range(len(symbols) - PADDING):
        letters = (letters << _LETTER_BITS) | widen(get(symbols, position + span - 1))
        bucket = (letters >> word_bits) & (len(cursors) - 1)
        left_bit = ((position >= layout.genome2_start) << GENOME_SHIFT) | left
        context = ((letters & ((1 << word_bits) - 1)) << _LEFT_BITS) | left_bit
        cursor = get(cursors, bucket)
        prefetch(words, cursor + _WORDS_PER_CACHE_LINE)
        put(words, cursor, (context << layout.position_bits) | position)
        put(cursors, bucket, cursor + 1)
        left = widen(get(symbols, position))


@inline
def _position(layout: _Layout, word: int) -> int:
    return word & ((1 << layout.position_bits) - 1)


@inline
def _left_bit(layout: _Layout, word: int) -> int:
    return (word >> layout.position_bits) & _LEFT_MASK


@inline
def _prefix(layout: _Layout, word: int, count: int) -> int:
    """The first `count` of a word's letters."""
    return word >> (layout.position_bits + _LEFT_BITS + _LETTER_BITS * (layout.word_letters - count))


@inline
def _letter(layout: _Layout, word: int, index: int) -> int:
    return _prefix(layout, word, index + 1) & _LETTER_MASK


@inline
def _shared_letters(layout: _Layout, word: int, other: int) -> int:
    """A NULL matches nothing."""
    count = 0
    while (
        count < layout.word_letters and _letter(layout, word, count) == _letter(layout, other, count) != NULL
    ):
        count += 1
    return count


@inline
def _common_length(symbols: np.ndarray, layout: _Layout, words: np.ndarray, known: int) -> int:
    """Of all these suffixes, which agree for `known` letters."""
    leader = _position(layout, get(words, 0))
    length = known
    while get(symbols, leader + length) != NULL:
        for member in range(1, len(words)):
            if get(symbols, _position(layout, get(words, member)) + length) != get(symbols, leader + length):
                return length
        length += 1
    return length


@inline
def _read_on(symbols: np.ndarray, layout: _Layout, words: np.ndarray, offset: int, work: _Work) -> None:
    """Give the words their letters from `offset` on, and sort them again."""
    letters_shift = layout.position_bits + _LEFT_BITS
    for member in range(len(words)):
        word = get(words, member)
        letters = _read_letters(symbols, _position(layout, word) + offset, layout.word_letters)
        put(words, member, (letters << letters_shift) | (word & ((1 << letters_shift) - 1)))
    sort_by_key(words, work.unused_values, 0, len(words), work.sort_stack)


@inline
def _push(nodes: _Nodes, height: int, first: int, stop: int, offset: int) -> int:
    put(nodes.first, height, first)
    put(nodes.stop, height, stop)
    put(nodes.offset, height, offset)
    return height + 1


@inline
def _list_maxmer(
    layout: _Layout, words: np.ndarray, index: int, length: int, lefts: int, work: _Work
) -> None:
    """The words are its occurrences, and their letter `index` is the right letter."""
    rights = 0
    for word in words:
        left_bit, right = _left_bit(layout, word), _letter(layout, word, index)
        work.context_counts[left_bit, right] += 1
        rights |= 1 << census.right_bit(left_bit, right)
    unlisted = census.unlisted_letters(KEEP_NEM, lefts, rights)
    rows.push_maxmer(work.sink, length, False)
    census.write_census(work.context_counts, work.sink, lefts, rights, unlisted, False)
    for word in words:
        left_bit, right = _left_bit(layout, word), _letter(layout, word, index)
        if not census.is_unlisted(left_bit, right, unlisted):
            rows.push_occurrence(
                work.sink, _position(layout, word), False, census.context(left_bit, right, False)
            )


@inline
def _visit_node(symbols: np.ndarray, layout: _Layout, words: np.ndarray, work: _Work, height: int) -> int:
    """List the node at `height` of the stack if it has nems, and put its live branches in its place."""
    nodes = work.nodes
    first, stop, offset = get(nodes.first, height), get(nodes.stop, height), get(nodes.offset, height)
    shared = _shared_letters(layout, get(words, first), get(words, stop - 1))
    if shared == layout.word_letters:
        offset = _common_length(symbols, layout, words[first:stop], offset + shared)
        _read_on(symbols, layout, words[first:stop], offset, work)
        shared = 0

    lefts, lone_lefts, has_match = 0, 0, False
    branch_first, branch_lefts = first, 0
    for member in range(first, stop):
        word = get(words, member)
        branch_lefts |= 1 << _left_bit(layout, word)
        right = _letter(layout, word, shared)
        if right == NULL or member + 1 == stop or _letter(layout, get(words, member + 1), shared) != right:
            lefts, lone_lefts, has_match = add_branch(lefts, lone_lefts, has_match, branch_lefts)
            if can_differ(branch_lefts):
                height = _push(nodes, height, branch_first, member + 1, offset)
            branch_first, branch_lefts = member + 1, 0
    if offset + shared >= layout.min_length and is_listed(KEEP_NEM, lefts, lone_lefts, has_match):
        _list_maxmer(layout, words[first:stop], shared, offset + shared, lefts, work)
    return height


@kernel
def _list_bucket(symbols: np.ndarray, layout: _Layout, words: np.ndarray, work: _Work) -> None:
    """Walk the suffix tree from the top down, below each prefix that is long enough to be a match."""
    prefix_letters = min(layout.min_length - layout.bucket_letters, layout.word_letters)
    first = lefts = 0
    for member in range(len(words)):
        word = get(words, member)
        lefts |= 1 << _left_bit(layout, word)
        following = get(words, member + 1) if member + 1 < len(words) else -1
        if _prefix(layout, following, prefix_letters) != _prefix(layout, word, prefix_letters):
            if can_differ(lefts):
                height = _push(work.nodes, 0, first, member + 1, layout.bucket_letters)
                while height > 0:
                    height = _visit_node(symbols, layout, words, work, height - 1)
            first, lefts = member + 1, 0
