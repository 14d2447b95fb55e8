"""Tell without sorting a range that no nem ends within the word of its keys.

The two occurrences of a nem differ on the left, so at least one of them has a *rare* left letter: not the
one that most of the range has. That occurrence is not nested, so no member of the other genome follows it
further than the nem goes. Hence only one node matters for each rare member: the deepest that it shares with
the other genome. Two passes over the range find those nodes, for all the rare members at once.

In a repeat of close genomes, nearly every such node lacks a nem: the member's own ortholog nests it.
"""

from orthoduck.core.partitioned.workspace import (
    COUNT_BITS,
    COUNT_MASK,
    MOST_RARE,
    WORD_LETTERS,
    Workspace,
    left_set,
    push_task,
)
from orthoduck.core.rules import GENOME_SHIFT, can_differ, may_have_nem
from orthoduck.runtime import vectors
from orthoduck.runtime.jit import get, inline, kernel, leading_zeros, put
from orthoduck.runtime.vectors import LANES

_LARGEST_RANGE = 256
_LETTER_MASK = (1 << GENOME_SHIFT) - 1
_GENOME_MARK = 1 << 2 * WORD_LETTERS  # just above the letters
_WHOLE_WORD = 1  # the bound below which lies only the difference of equal words


@inline
def _marked_letters(key: int, member: int) -> int:
    return key >> COUNT_BITS | (member >> GENOME_SHIFT & 1) * _GENOME_MARK


@inline
def _find_rare_members(work: Workspace, low: int, high: int) -> int:
    """Fill the probes, and return their number; or 0 if they are too many, or if a key ends early."""
    one, two, three = (
        get(work.members, low),
        get(work.members, (low + high) >> 1),
        get(work.members, high - 1),
    )
    usual = max((one & two | three & (one | two)) & _LETTER_MASK, 1)  # any letter but NULL would do
    count = 0
    for index in range(low, high):
        key, member = get(work.keys, index), get(work.members, index)
        put(work.probes, count, _marked_letters(key, member) ^ _GENOME_MARK)
        count += member & _LETTER_MASK != usual
        if count > MOST_RARE or key & COUNT_MASK != WORD_LETTERS:
            return 0
    return count


@inline
def _find_reaches(work: Workspace, low: int, high: int, first: int, stop: int) -> None:
    """The more letters two words share, the smaller is their exclusive or, their *difference*.

    A reach is noted as a bound: the words that share as many letters with the probe differ by less.
    """
    probes = vectors.load(work.probes, first)
    least = vectors.ramp(probes, _GENOME_MARK, 0)
    for index in range(low, high):
        letters = _marked_letters(get(work.keys, index), get(work.members, index))
        least = vectors.minimum(least, vectors.bitwise_xor(probes, vectors.ramp(probes, letters, 0)))
    vectors.store(work.reaches, first, least)
    for rare in range(first, stop):
        unshared_letters = (65 - leading_zeros(get(work.reaches, rare))) >> 1
        put(work.reaches, rare, 1 << 2 * unshared_letters)


@inline
def _find_node_lefts(work: Workspace, low: int, high: int, first: int) -> None:
    bounds = vectors.load(work.reaches, first)
    words = vectors.bitwise_and(vectors.load(work.probes, first), vectors.ramp(bounds, _GENOME_MARK - 1, 0))
    lefts = vectors.ramp(bounds, 0, 0)
    for index in range(low, high):
        difference = vectors.bitwise_xor(words, vectors.ramp(words, get(work.keys, index) >> COUNT_BITS, 0))
        own_left = vectors.ramp(words, left_set(get(work.members, index)), 0)
        lefts = vectors.bitwise_or(lefts, vectors.bitwise_and(own_left, vectors.exceeds(bounds, difference)))
    vectors.store(work.node_lefts, first, lefts)


@kernel
def screen(work: Workspace, low: int, high: int) -> int:
    """The number of rare members if surely no nem ends within the word, and 0 if the range must be split."""
    count = _find_rare_members(work, low, high) if high - low <= _LARGEST_RANGE else 0
    for first in range(0, count, LANES):
        stop = min(first + LANES, count)
        _find_reaches(work, low, high, first, stop)
        _find_node_lefts(work, low, high, first)
        is_suspect = False
        for rare in range(first, stop):
            is_suspect |= (get(work.reaches, rare) != _WHOLE_WORD) & may_have_nem(get(work.node_lefts, rare))
        if is_suspect:
            return 0
    return count


@kernel
def push_whole_words(work: Workspace, rare_count: int, top: int, low: int, high: int, depth: int) -> int:
    """After `screen`: gather each set of equal keys that may hold a longer nem, and make a task of it.

    Returns the new top of the task list.
    """
    for rare in range(rare_count):
        lefts, word = get(work.node_lefts, rare), get(work.probes, rare) & _GENOME_MARK - 1
        if (get(work.reaches, rare) == _WHOLE_WORD) & can_differ(lefts):
            end = _move_to_front(work, low, high, word)
            top, low = push_task(work.keys, top, low, end, depth, lefts), end
            for later in range(rare + 1, rare_count):  # these have gone with it
                is_apart = get(work.probes, later) & _GENOME_MARK - 1 != word
                put(work.node_lefts, later, get(work.node_lefts, later) * is_apart)
    return top


@inline
def _move_to_front(work: Workspace, low: int, high: int, word: int) -> int:
    """Move the members with this word, in order and with no branch. Returns their end."""
    front = low
    for index in range(low, high):
        key, member = get(work.keys, index), get(work.members, index)
        put(work.keys, index, get(work.keys, front))
        put(work.members, index, get(work.members, front))
        put(work.keys, front, key)
        put(work.members, front, member)
        front += key >> COUNT_BITS == word
    return front
