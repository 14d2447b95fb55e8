"""Gather homologs into families small enough for a tree, cutting no orthogroup if it can be helped."""

from collections.abc import Iterator

import numpy as np

from orthoduck.parameters.phylogeny import FAMILIES
from orthoduck.phylogeny.homologs import Homologs

_PAIRS_AT_ONCE = 100_000


def gather_families(homologs: Homologs, genomes_of_protein: list[int]) -> np.ndarray:
    """Single linkage from the best pair on. Gives each protein the lowest number in its family.

    `genomes_of_protein` has a bit for each genome. Two clusters stay apart only if they are too large for one
    tree, are both widespread, and are paralogs. So a giant family is cut at its deepest duplications.
    """
    clusters = _Clusters(len(genomes_of_protein))
    sizes = [1] * len(genomes_of_protein)
    genomes = list(genomes_of_protein)
    max_leaves = min(FAMILIES.max_leaves, FAMILIES.leaves_per_genome * max(genomes).bit_length())
    for pair in _from_the_best(homologs):
        one, other = sorted(map(clusters.root, pair))
        if one == other:
            continue
        if sizes[one] + sizes[other] > max_leaves and _are_paralogs(genomes[one], genomes[other]):
            continue
        clusters.merge(one, other)
        sizes[one] += sizes[other]
        genomes[one] |= genomes[other]
    return clusters.roots()


def _are_paralogs(genomes: int, other_genomes: int) -> bool:
    shared = (genomes & other_genomes).bit_count()
    return shared > 1 and shared > FAMILIES.paralog_overlap * (genomes | other_genomes).bit_count()


def coarsen_giants(homologs: Homologs, family: np.ndarray) -> np.ndarray:
    """For each protein, the one that stands for it in its family's tree.

    In a giant family the closest are merged, until the leaves are few enough to align in all pairs.
    """
    leaves = np.bincount(family).tolist()
    is_giant = np.array(leaves)[family] > FAMILIES.max_giant_leaves
    homologs = homologs.select(is_giant[homologs.one] & (family[homologs.one] == family[homologs.other]))
    clusters = _Clusters(len(family))
    for one, other in _from_the_best(homologs):
        if leaves[family[one]] > FAMILIES.max_giant_leaves and clusters.root(one) != clusters.root(other):
            clusters.merge(one, other)
            leaves[family[one]] -= 1
    cluster = clusters.roots()
    # The best connected protein is the most typical.
    connection = np.bincount(np.append(homologs.one, homologs.other), np.tile(homologs.score, 2), len(family))
    order = np.lexsort((-connection, cluster))
    first = order[np.diff(cluster[order], prepend=-1) != 0]
    typical = np.empty(len(family), np.int64)
    typical[cluster[first]] = first
    return typical[cluster]


def _from_the_best(homologs: Homologs) -> Iterator[tuple[int, int]]:
    order = np.lexsort((homologs.other, homologs.one, -homologs.score))
    for part in np.array_split(order, len(order) // _PAIRS_AT_ONCE + 1):
        yield from zip(homologs.one[part].tolist(), homologs.other[part].tolist(), strict=True)


class _Clusters:
    """Disjoint sets, each known by its lowest member."""

    def __init__(self, count: int) -> None:
        self._parent = list(range(count))

    def root(self, member: int) -> int:
        parent = self._parent
        while parent[member] != member:
            parent[member] = parent[parent[member]]
            member = parent[member]
        return member

    def merge(self, one: int, other: int) -> None:
        lower, higher = sorted((self.root(one), self.root(other)))
        self._parent[higher] = lower

    def roots(self) -> np.ndarray:
        return np.array([self.root(member) for member in range(len(self._parent))], np.int64)
