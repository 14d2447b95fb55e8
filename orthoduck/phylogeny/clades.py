"""The species tree as the reconciliation asks it questions."""

import numpy as np

from orthoduck.phylogeny.results import NONE, SpeciesTree

ROOT = 0


class Clades:
    """Genomes are ranked in the order of the leaves. A clade is a range of ranks, and a set a bit mask."""

    def __init__(self, tree: SpeciesTree) -> None:
        self.parent: list[int] = tree.parent.tolist()
        is_leaf = tree.genome != NONE
        self.leaf_of_rank: list[int] = np.flatnonzero(is_leaf).tolist()
        self.rank_of_genome = np.argsort(tree.genome[is_leaf])
        self.children: list[list[int]] = [[] for _ in self.parent]
        self.depth = [0.0] * len(self.parent)  # from the root, in substitutions per site
        for node, length in enumerate(tree.length.tolist()):
            if node != ROOT:
                self.children[self.parent[node]].append(node)
                self.depth[node] = self.depth[self.parent[node]] + length
        self.first: list[int] = (np.cumsum(is_leaf) - is_leaf).tolist()
        self.stop = [first + 1 for first in self.first]
        for node in reversed(range(len(self.parent))):
            if self.children[node]:
                self.stop[node] = self.stop[self.children[node][-1]]

    def mask(self, node: int) -> int:
        return (1 << self.stop[node]) - (1 << self.first[node])

    def holds(self, node: int, other: int) -> bool:
        return self.first[node] <= self.first[other] and self.stop[other] <= self.stop[node]

    def ancestor(self, ranks: int) -> int:
        """The last common ancestor of a set of genomes."""
        node = self.leaf_of_rank[ranks.bit_length() - 1]
        lowest = (ranks & -ranks).bit_length() - 1
        while self.first[node] > lowest:
            node = self.parent[node]
        return node

    def ancestor_of_range(self, lowest: int, highest: int, node: int) -> int:
        """The same for two ranks, sought downwards from a node that holds both."""
        if lowest == highest:
            return self.leaf_of_rank[lowest]
        while True:
            left, right = self.children[node]
            if lowest < self.first[right] <= highest:
                return node
            node = left if highest < self.first[right] else right

    def leaf_depth(self, rank: int) -> float:
        return self.depth[self.leaf_of_rank[rank]]
