"""The diagonals on which the proteins of a family align."""

import numpy as np

from orthoduck.phylogeny.homologs import Homologs
from orthoduck.runtime.jit import inline, kernel


class Diagonals:
    """Where to lay the band for two proteins of a family: as the search found, or through their homologs."""

    def __init__(self, homologs: Homologs, family: np.ndarray) -> None:
        homologs = homologs.select(family[homologs.one] == family[homologs.other])
        self._count = len(family)
        self._keys, first = np.unique(homologs.one * self._count + homologs.other, return_index=True)
        self._found = homologs.diagonal[first]
        self._shift = np.zeros(self._count, np.int64)
        order = np.lexsort((homologs.other, homologs.one, -homologs.score))
        _line_up(
            homologs.one[order],
            homologs.other[order],
            homologs.diagonal[order].astype(np.int64),
            np.arange(self._count),
            np.ones(self._count, np.int64),
            self._shift,
        )

    def between(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        """`one` has the lower numbers."""
        diagonals = self._shift[other] - self._shift[one]
        if len(self._keys):
            keys = one * self._count + other
            at = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
            diagonals = np.where(self._keys[at] == keys, self._found[at], diagonals)
        return diagonals


@kernel
def _line_up(
    ones: np.ndarray,
    others: np.ndarray,
    diagonals: np.ndarray,
    parent: np.ndarray,
    size: np.ndarray,
    shift: np.ndarray,
) -> None:
    """Shift each protein so that the pairs of a spanning tree, the best first, lie across from each other."""
    for pair in range(len(ones)):
        one, one_shift = _find_root(parent, shift, ones[pair])
        other, other_shift = _find_root(parent, shift, others[pair])
        apart = diagonals[pair] + one_shift - other_shift
        if one != other and size[one] >= size[other]:
            parent[other], shift[other] = one, apart
            size[one] += size[other]
        elif one != other:
            parent[one], shift[one] = other, -apart
            size[other] += size[one]
    for protein in range(len(parent)):
        parent[protein], shift[protein] = _find_root(parent, shift, protein)


@inline
def _find_root(parent: np.ndarray, shift: np.ndarray, protein: int) -> tuple[int, int]:
    """Also the protein's shift against that root."""
    total = 0
    while parent[protein] != protein:
        total += shift[protein]
        protein = parent[protein]
    return protein, total
