"""Root the species tree on its likeliest branch, by its duplications and its shape.

A duplication that a clade shares happened on the branch to it, so the root is not inside that clade. This is
the idea of STRIDE (Emms and Kelly 2017). Where duplications do not decide, sister clades should be about
equally deep, and as balanced as Yule's process makes them. The midpoint would go to the fastest lineage.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from orthoduck.parameters.phylogeny import SPECIES_TREE
from orthoduck.phylogeny.family_distances import Family
from orthoduck.phylogeny.guide_trees import GuideTree
from orthoduck.phylogeny.results import NONE, SpeciesTree
from orthoduck.phylogeny.unrooted import Branch, Side, Unrooted, branches_from


class Duplication(NamedTuple):
    """Sets of genomes, with a bit for each."""

    with_both: int
    with_any: int  # those that have either copy, or the copies' sister


def list_duplications(family: Family, guide: GuideTree) -> Iterator[Duplication]:
    """Those that several genomes share, and that are about as old as the clade of those genomes.

    A gene from outside the clade often lies nearer to the slower copy, so where it joins does not count.
    """
    genomes = [family.genomes[leaf] for leaf in guide.leaves]
    leaves = [[leaf] for leaf in guide.leaves]
    depths = [0.0] * len(genomes)  # of the deepest speciation
    is_single_copy = [True] * len(genomes)  # but for copies within one genome
    waiting: dict[int, int] = {}  # by node, the genomes with both copies, until its sister is known
    for left, right in guide.joins:
        with_both = genomes[left] & genomes[right]
        distance = float(family.distance[np.ix_(leaves[left], leaves[right])].mean())
        depth = max(depths[left], depths[right])
        are_single_copy = is_single_copy[left] and is_single_copy[right]
        is_shared = with_both.bit_count() > 1
        if is_shared and are_single_copy and distance <= SPECIES_TREE.max_stem_ratio * depth:
            waiting[len(genomes)] = with_both
        genomes.append(genomes[left] | genomes[right])
        leaves.append(leaves[left] + leaves[right])
        depths.append(depth if with_both else max(depth, distance))
        is_single_copy.append(are_single_copy and not is_shared)
        yield from (Duplication(waiting.pop(node), genomes[-1]) for node in (left, right) if node in waiting)
    yield from (Duplication(with_both, genomes[-1]) for with_both in waiting.values())


class _Clade(NamedTuple):
    """What lies behind one side of a branch."""

    genomes: int  # a bit for each
    depth: float  # the mean length of the paths to them, with both halves of each clade weighing alike
    cost: float  # -ln of the prior of its shape and its depths


def root_species_tree(
    tree: Unrooted, duplications: Iterable[Duplication], strays: int = 0
) -> tuple[SpeciesTree, str]:
    """Also says how. `strays` has a bit for each genome that shares too few genes to have a say."""
    clades = _describe_sides(tree, strays)
    counts = Counter(duplications)
    support = _count_support(tree, clades, counts)
    votes = _compare_roots(tree, support, (next(iter(tree[0])), 0))
    favourite = max(votes, key=lambda branch: votes[branch][1] - votes[branch][0])
    votes = _compare_roots(tree, support, favourite)
    votes = {
        (one, other): own
        for (one, other), own in votes.items()
        if clades[one, other].genomes & ~strays and clades[other, one].genomes & ~strays
    }
    # Half the square of a sign test's z is its log likelihood ratio.
    against = {
        branch: (broken - made) ** 2 / (2 * max(broken + made, 1)) for branch, (broken, made) in votes.items()
    }
    costs = {branch: against[branch] + _cost_of_shape(tree, clades, branch) for branch in votes}
    root, *others = sorted(costs, key=costs.__getitem__)

    clear = math.log(SPECIES_TREE.clear_root_odds)
    if not others:
        how = "its midpoint"
    elif max(against.values()) < clear:
        how = "its branch lengths, for lack of duplications"
    elif min(against[branch] for branch in others) - against[root] >= clear:
        how = f"{counts.total():,} duplications"
    else:
        how = f"{counts.total():,} duplications and its branch lengths"
    if others and costs[others[0]] - costs[root] < clear:
        how += "; another root is nearly as likely"
    return _rooted_on(tree, clades, root), how


def _describe_sides(tree: Unrooted, strays: int) -> dict[Side, _Clade]:
    downward = branches_from(tree, (next(iter(tree[0])), 0))
    clades: dict[Side, _Clade] = {}
    for node, away in [*reversed(downward), *(branch[::-1] for branch in downward)]:
        halves = [(clades[child, node], own.length) for child, own in tree[node].items() if child != away]
        if not halves:
            clades[node, away] = _Clade(1 << node, 0.0, 0.0)
            continue
        (one, one_stem), (other, other_stem) = halves
        genomes = one.genomes | other.genomes
        depths = one.depth + one_stem, other.depth + other_stem
        if not one.genomes & ~strays or not other.genomes & ~strays:
            kept = int(bool(other.genomes & ~strays))
            clades[node, away] = _Clade(genomes, depths[kept], (one, other)[kept].cost)
            continue
        by_yule = math.log(genomes.bit_count() - 1)
        clades[node, away] = _Clade(
            genomes, sum(depths) / 2, one.cost + other.cost + by_yule + _cost_of_rates(*depths)
        )
    return clades


def _cost_of_rates(depth: float, other_depth: float) -> float:
    """Sister clades are equally old, so their depths differ by their rates, whose log has Student's t."""
    ratio = (depth + SPECIES_TREE.depth_error) / (other_depth + SPECIES_TREE.depth_error)
    deviations, freedom = math.log(ratio) / SPECIES_TREE.rate_deviation, SPECIES_TREE.rate_freedom
    return (freedom + 1) / 2 * math.log1p(deviations**2 / freedom)


def _cost_of_shape(tree: Unrooted, clades: dict[Side, _Clade], root: Side) -> float:
    one, other = clades[root], clades[root[::-1]]
    length = tree[root[0]][root[1]].length
    to_one = split_root_branch(length, one.depth, other.depth)
    return one.cost + other.cost + _cost_of_rates(one.depth + to_one, other.depth + length - to_one)


def _count_support(
    tree: Unrooted, clades: dict[Side, _Clade], duplications: Counter[Duplication]
) -> Counter[Side]:
    """A duplication speaks for a clade if both its halves have both copies, and those outside have one."""
    support: Counter[Side] = Counter()
    for (node, away), (genomes, *_) in clades.items():
        if len(tree[node]) == 1:
            continue
        one, other = (clades[child, node].genomes for child in tree[node] if child != away)
        fewest = SPECIES_TREE.min_retention * genomes.bit_count()
        for (with_both, with_any), count in duplications.items():
            spans_clade = with_both & one and with_both & other and not with_both & ~genomes
            if spans_clade and with_any & ~genomes and with_both.bit_count() >= fewest:
                support[node, away] += count
    return support


def _compare_roots(tree: Unrooted, support: Counter[Side], root: Side) -> dict[Side, tuple[int, int]]:
    """For each branch: the support of the clades that a root there would break up, and of those it makes."""
    votes = {root: (0, 0)}
    for start in (root, root[::-1]):
        for node, parent in branches_from(tree, start):
            broken, made = votes.get((node, parent), (0, 0))
            for child in tree[node]:
                if child != parent:
                    votes[child, node] = broken + support[node, parent], made + support[node, child]
    return votes


def _rooted_on(tree: Unrooted, clades: dict[Side, _Clade], root: Side) -> SpeciesTree:
    one, other = root
    branch = tree[one][other]
    to_one = split_root_branch(branch.length, clades[one, other].depth, clades[other, one].depth)
    rows = [(NONE, NONE, math.nan, math.nan)]
    waiting = [
        (other, one, 0, Branch(branch.length - to_one, branch.support)),
        (one, other, 0, Branch(to_one, branch.support)),
    ]
    while waiting:
        node, above, parent, stem = waiting.pop()
        is_leaf = len(tree[node]) == 1
        rows.append((parent, node if is_leaf else NONE, stem.length, math.nan if is_leaf else stem.support))
        waiting += [(child, node, len(rows) - 1, own) for child, own in tree[node].items() if child != above]
    return SpeciesTree(*map(np.array, zip(*rows, strict=True)))


def split_root_branch(length: float, depth_one: float, depth_other: float) -> float:
    """The part that goes to the first side, so that the genomes of both lie about equally deep."""
    margin = SPECIES_TREE.min_root_share * length
    return min(max((length + depth_other - depth_one) / 2, margin), length - margin)
