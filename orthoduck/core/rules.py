"""When a string is a maxmer and when an occurrence is nested, decided from sets of letters.

A *letter set* has bit `32 * genome + letter` for each context letter seen, where the genome is 0 or
1 and letter 0 is NULL. Nothing here assumes an alphabet of four.
"""

from typing import NamedTuple

from orthoduck.runtime.jit import inline, shift_right

KEEP_MODES = ("nem", "non-nested", "all")
KEEP_NEM, KEEP_NON_NESTED, KEEP_ALL = range(3)
GENOME_SHIFT = 5
_GENOME1 = (1 << 32) - 1
_NULLS = 1 | 1 << 32


class Search(NamedTuple):
    min_length: int
    keep: int
    both_strands: bool


@inline
def _swap_genomes(letters: int) -> int:
    return letters << 32 | shift_right(letters, 32)


@inline
def _in_both_genomes(letters: int) -> bool:
    return (letters & _GENOME1 != 0) & (shift_right(letters, 32) != 0)


@inline
def can_differ(letters: int) -> bool:
    """Whether some occurrence in genome 1 and some in genome 2 differ in this context."""
    pooled = (letters | shift_right(letters, 32)) & _GENOME1
    return _in_both_genomes(letters) & (pooled & (pooled - 1) | pooled & 1 != 0)


@inline
def shared(letters: int) -> int:
    """The letters that make an occurrence nested: those of the other genome, save NULL."""
    return _swap_genomes(letters) & ~_NULLS


@inline
def may_have_nem(lefts: int) -> bool:
    """Whether each genome has an occurrence that its left letter does not make nested."""
    return _in_both_genomes(lefts & ~shared(lefts))


@inline
def add_branch(lefts: int, lone_lefts: int, has_match: bool, branch: int) -> tuple[int, int, bool]:
    """Add to a string's summary the left letters of its occurrences that go on with one right letter.

    The summary holds all left letters; those of occurrences whose right letter the other genome
    lacks; and whether some pair differs on both sides, which makes the string a maxmer.
    """
    has_match |= can_differ(lefts & _GENOME1 | branch & ~_GENOME1)
    has_match |= can_differ(branch & _GENOME1 | lefts & ~_GENOME1)
    return lefts | branch, lone_lefts | (0 if _in_both_genomes(branch) else branch), has_match


@inline
def is_listed(keep: int, lefts: int, lone_lefts: int, has_match: bool) -> bool:
    """Whether a string with this summary has occurrences to list."""
    non_nested = lone_lefts & ~shared(lefts)
    if keep == KEEP_NEM:
        return _in_both_genomes(non_nested)
    return has_match & ((keep == KEEP_ALL) | (non_nested != 0))
