"""Names as single words, for the programs that cut a name at a space or put it into a tree."""

import re
from collections.abc import Sequence

_SPACES = re.compile(r"\s+")
_NOT_IN_A_TREE = re.compile(r"[^\w.|+#/-]|^\W")


def without_spaces(names: Sequence[str]) -> list[str]:
    return _distinct(names, [_SPACES.sub("_", name.strip()) for name in names])


def tree_words(names: Sequence[str]) -> list[str]:
    """A name that needs no quotes in Newick format stays as it is."""
    return _distinct(names, [_NOT_IN_A_TREE.sub("_", name) for name in names])


def _distinct(names: Sequence[str], words: list[str]) -> list[str]:
    """A word that recurs gets underscores. The names that were words already come first."""
    taken: set[str] = set()
    for place in sorted(range(len(names)), key=lambda place: words[place] != names[place]):
        while words[place] in taken:
            words[place] += "_"
        taken.add(words[place])
    return words
