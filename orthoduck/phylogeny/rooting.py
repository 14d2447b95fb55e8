"""Root the species tree: where duplications allow, and there as near the middle as can be.

A duplication that a clade shares happened on the branch to it, so the root is not inside that clade. This is
the idea of STRIDE (Emms and Kelly 2017).
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from orthoduck.parameters.phylogeny import SPECIES_TREE
from orthoduck.phylogeny.family_distances import Family
from orthoduck.phylogeny.guide_trees import GuideTree
from orthoduck.phylogeny.results import NONE, SpeciesTree
from orthoduck.phylogeny.unrooted import Branch, Unrooted, path_lengths


def list_duplications(family: Family, guide: GuideTree) -> Iterator[int]:
    """For each duplication that is about as old as the clade of its copies, the genomes that have both.

    A gene from outside the clade often lies nearer to the slower copy, so the tree is not asked where it joins.
    """
    genomes = [family.genomes[leaf] for leaf in guide.leaves]
    leaves = [[leaf] for leaf in guide.leaves]
    depths = [0.0] * len(genomes)  # of the deepest speciation
    is_single_copy = [True] * len(genomes)  # but for copies within one genome
    for left, right in guide.joins:
        with_both = genomes[left] & genomes[right]
        distance = float(family.distance[np.ix_(leaves[left], leaves[right])].mean())
        depth = max(depths[left], depths[right])
        are_single_copy = is_single_copy[left] and is_single_copy[right]
        is_shared = with_both.bit_count() > 1
        if is_shared and are_single_copy and distance <= SPECIES_TREE.max_stem_ratio * depth:
            yield with_both
        genomes.append(genomes[left] | genomes[right])
        leaves.append(leaves[left] + leaves[right])
        depths.append(depth if with_both else max(depth, distance))
        is_single_copy.append(are_single_copy and not is_shared)


def root_species_tree(tree: Unrooted, duplications: Iterable[int]) -> tuple[SpeciesTree, str]:
    """Also says how it was rooted."""
    genome_count = len(tree) // 2 + 1
    sides = _Sides(tree, genome_count)
    side_of = {genomes: side for side, genomes in sides.genomes.items()}
    support = Counter(side_of[genomes] for genomes in duplications if genomes in side_of)
    against = sides.count_against(support)
    fewest = min(against.values())
    allowed = [branch for branch, count in against.items() if not _is_clearly_more(count, fewest)]
    middles = _distances_from_middle(tree, genome_count)
    best = min(
        allowed,
        key=lambda branch: (min(middles[node] for node in branch), sum(middles[node] for node in branch)),
    )
    agreeing = support.total() - against[best]
    if len(against) == 1:
        how = "its midpoint"
    elif len(allowed) == len(against):
        how = "its midpoint, for lack of duplications"
    elif len(allowed) == 1:
        how = f"{agreeing:,} duplications, against {against[best]:,}"
    else:
        how = (
            f"{agreeing:,} duplications, which allow {len(allowed):,} branches, and of those the most central"
        )
    return rooted_on(tree, best, genome_count), how


def _is_clearly_more(count: int, fewest: int) -> bool:
    """A sign test."""
    by_chance = SPECIES_TREE.rooting_deviations * math.sqrt(count + fewest)
    return count - fewest >= max(by_chance, SPECIES_TREE.min_rooting_duplications)


class _Sides:
    """A directed branch (node, away) stands for the genomes that lie behind `node`, seen from `away`."""

    def __init__(self, tree: Unrooted, genome_count: int) -> None:
        self.tree = tree
        self.downward = [(child, 0) for child in tree[0]]  # each node with its parent, seen from genome 0
        for node, parent in self.downward:
            self.downward += [(child, node) for child in tree[node] if child != parent]
        everyone = (1 << genome_count) - 1
        self.genomes: dict[tuple[int, int], int] = {}
        for node, parent in reversed(self.downward):
            below = sum(self.genomes[child, node] for child in tree[node] if child != parent) or 1 << node
            self.genomes[node, parent], self.genomes[parent, node] = below, everyone ^ below

    def count_against(self, support: Counter[tuple[int, int]]) -> dict[tuple[int, int], int]:
        """For each branch, the duplications that a root on it would contradict."""
        first = self.downward[0]
        against = {first: sum(support[parent, node] for node, parent in self.downward[1:])}
        for node, parent in self.downward:
            for child in self.tree[node]:
                if child != parent:
                    against[child, node] = (
                        against[node, parent] + support[node, parent] - support[node, child]
                    )
        return against


def _distances_from_middle(tree: Unrooted, genome_count: int) -> dict[int, float]:
    """How far each node is from its farthest genome, which is least at the midpoint."""

    def from_farthest(lengths: dict[int, float]) -> dict[int, float]:
        return path_lengths(tree, max(range(genome_count), key=lengths.__getitem__))

    one_end = from_farthest(path_lengths(tree, 0))
    other_end = from_farthest(one_end)
    return {node: max(one_end[node], other_end[node]) for node in tree}


def rooted_on(tree: Unrooted, root: tuple[int, int], genome_count: int) -> SpeciesTree:
    one, other = root
    branch = tree[one][other]
    from_one = path_lengths(tree, one)
    from_other = path_lengths(tree, other)
    behind_other = _behind(tree, other, one)
    depth_one = np.mean([from_one[genome] for genome in range(genome_count) if genome not in behind_other])
    depth_other = np.mean([from_other[genome] for genome in range(genome_count) if genome in behind_other])
    to_one = split_root_branch(branch.length, float(depth_one), float(depth_other))

    rows = [(NONE, NONE, math.nan, math.nan)]
    waiting = [
        (other, one, 0, Branch(branch.length - to_one, branch.support)),
        (one, other, 0, Branch(to_one, branch.support)),
    ]
    while waiting:
        node, above, parent, stem = waiting.pop()
        is_leaf = node < genome_count
        rows.append((parent, node if is_leaf else NONE, stem.length, math.nan if is_leaf else stem.support))
        waiting += [(child, node, len(rows) - 1, own) for child, own in tree[node].items() if child != above]
    return SpeciesTree(*map(np.array, zip(*rows, strict=True)))


def split_root_branch(length: float, depth_one: float, depth_other: float) -> float:
    """The part that goes to the first side, so that the genomes of both lie about equally deep."""
    margin = SPECIES_TREE.min_root_share * length
    return min(max((length + depth_other - depth_one) / 2, margin), length - margin)


def _behind(tree: Unrooted, node: int, away: int) -> set[int]:
    seen, waiting = {away, node}, [node]
    while waiting:
        new = tree[waiting.pop()].keys() - seen
        seen |= new
        waiting += new
    return seen - {away}
