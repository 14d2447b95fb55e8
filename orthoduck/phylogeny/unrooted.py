"""The unrooted species tree: neighbour joining on the markers, with bootstrap support."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orthoduck.parameters.phylogeny import SPECIES_TREE
from orthoduck.phylogeny.joining import Joins, neighbour_joining
from orthoduck.phylogeny.markers import Markers, corrected_distance
from orthoduck.phylogeny.placing import End, place_genomes

_ROUNDING = 1e-12


class Branch(NamedTuple):
    length: float
    support: float = math.nan


# For each node, its neighbours. Genomes are the nodes 0 to n - 1, and every other node has three neighbours.
Unrooted = dict[int, dict[int, Branch]]
Side = tuple[int, int]  # a node and its neighbour, for the genomes that lie behind the node as seen from that


def build_unrooted(markers: Markers) -> Unrooted:
    builder = _Builder(markers)
    tree = builder.tree_of(list(range(len(markers.starts))))
    builder.support_grafts(tree)
    return dict(tree)


def branches_from(tree: Unrooted, first: Side) -> list[Side]:
    """All on one side of a branch, each pointing back to it, and each after the one above it."""
    branches = [first]
    for node, parent in branches:
        branches += [(child, node) for child in tree[node] if child != parent]
    return branches


class _Builder:
    def __init__(self, markers: Markers) -> None:
        self.markers = markers
        self._new_nodes = itertools.count(len(markers.starts))
        # For each replicate, how often it draws each block of markers.
        chance, blocks = np.random.RandomState(0), markers.blocks()  # whose stream never changes
        self._replicates = [
            np.bincount(chance.randint(blocks, size=blocks), minlength=blocks)
            for _ in range(SPECIES_TREE.bootstrap_replicates)
        ]

    def tree_of(self, genomes: list[int], anchors: int = 1) -> Unrooted:
        """Of too many genomes, far-apart ones make a backbone, which always has the first `anchors`.

        The others are placed on its branches. Those of one branch are joined with a genome from beyond each
        of its ends, and their tree takes its place.
        """
        if len(genomes) <= SPECIES_TREE.max_joined_genomes:
            return self._join_all(genomes)
        leaves, distances = self._far_apart(genomes, anchors)
        tree = self._join_all(leaves)
        lengths = {node: {other: own.length for other, own in tree[node].items()} for node in tree}
        half_a_change = 0.5 / max(int(self.markers.lengths.sum()), 1)
        for ends, placed in list(place_genomes(lengths, genomes, leaves, distances, half_a_change)):
            _graft(tree, ends, self.tree_of([*(end.anchor for end in ends), *placed], anchors=2))
        return tree

    def support_grafts(self, tree: Unrooted) -> None:
        """No bootstrap has seen the branch that holds a graft. Four genomes around it give its support."""
        branches = [(one, other) for one in tree for other in tree[one] if one < other]
        for one, other in branches:
            if len(tree[one]) > 1 and len(tree[other]) > 1 and math.isnan(tree[one][other].support):
                quartet = np.array([*_near_genomes(tree, one, other), *_near_genomes(tree, other, one)])
                # Two by two, these pairs are the three ways to split a quartet. The tree has the first.
                counts = self.markers.count_sites(quartet[[0, 2, 0, 1, 0, 1]], quartet[[1, 3, 2, 3, 3, 2]])
                distances = corrected_distance(*(counts @ np.transpose(self._replicates)))
                own, *rivals = distances[0::2] + distances[1::2]
                support = float(np.mean(own < np.minimum(*rivals) - _ROUNDING))
                _connect(tree, one, other, Branch(tree[one][other].length, support))

    def _far_apart(self, genomes: list[int], anchors: int) -> tuple[list[int], np.ndarray]:
        """Each next one is the farthest from those before. Also gives their distances to all the genomes."""
        members = np.array(genomes)
        to_nearest = np.full(len(members), np.inf)
        chosen, rows = [], []
        for number in range(SPECIES_TREE.max_joined_genomes):
            at = number if number < anchors else int(to_nearest.argmax())
            row = self.markers.distances(np.full(len(members), members[at]), members)
            row[at] = 0  # even if it has no marker
            to_nearest = np.minimum(to_nearest, row)
            to_nearest[at] = -1
            chosen.append(genomes[at])
            rows.append(row)
        return chosen, np.array(rows)

    def _join_all(self, genomes: list[int]) -> Unrooted:
        cells = np.triu_indices(len(genomes), 1)
        differences, sites = self.markers.count_sites(*(np.array(genomes)[side] for side in cells))

        def join_blocks(weights: np.ndarray) -> Joins:
            distances = np.zeros((len(genomes), len(genomes)))
            distances[cells] = distances[cells[::-1]] = corrected_distance(
                differences @ weights, sites @ weights
            )
            return neighbour_joining(distances)

        joins = join_blocks(np.ones(self.markers.blocks(), np.int64))
        seen: Counter[int] = Counter()
        if len(genomes) > 3:
            for weights in self._replicates:
                seen.update(_supported_splits(join_blocks(weights)))

        splits = _splits(joins)

        def branch(node: int, length: float) -> Branch:
            is_trivial = splits[node].bit_count() in (1, len(genomes) - 1)
            return Branch(
                length, math.nan if is_trivial else seen[splits[node]] / SPECIES_TREE.bootstrap_replicates
            )

        tree: Unrooted = defaultdict(dict)
        nodes = list(genomes)
        *inner, last = zip(*(column.tolist() for column in joins), strict=True)
        for left, right, left_length, right_length in inner:
            nodes.append(next(self._new_nodes))
            _connect(tree, nodes[-1], nodes[left], branch(left, left_length))
            _connect(tree, nodes[-1], nodes[right], branch(right, right_length))
        left, right, left_length, right_length = last
        _connect(tree, nodes[left], nodes[right], branch(left, left_length + right_length))
        return tree


def _graft(tree: Unrooted, ends: tuple[End, End], part: Unrooted) -> None:
    """Put `part` in place of a branch. Its two anchors give way to the branch's ends."""
    one, other = ends
    del tree[one.node][other.node], tree[other.node][one.node]
    stems = [part.pop(end.anchor).popitem() for end in ends]
    for end, (top, _) in zip(ends, stems, strict=True):
        del part[top][end.anchor]
    tree.update(part)
    for end, (top, stem) in zip(ends, stems, strict=True):
        _connect(tree, end.node, top, Branch(max(stem.length - end.to_anchor, 0)))


def _near_genomes(tree: Unrooted, node: int, away: int) -> Iterator[int]:
    """One behind each of a node's two other branches, reached by always taking the shorter way on."""
    for start in tree[node]:
        previous, reached = node, start
        while start != away and len(tree[reached]) > 1:
            onward = [(own.length, child) for child, own in tree[reached].items() if child != previous]
            previous, reached = reached, min(onward)[1]
        if start != away:
            yield reached


def _connect(tree: Unrooted, one: int, other: int, branch: Branch) -> None:
    tree[one][other] = tree[other][one] = branch


def _splits(joins: Joins) -> list[int]:
    """For each node, the side of its branch that lacks the first leaf, with a bit for each leaf."""
    sides = [1 << leaf for leaf in range(len(joins.left) + 1)]
    for left, right in joins.pairs():
        sides.append(sides[left] | sides[right])
    return [sides[-1] ^ side if side & 1 else side for side in sides]


def _supported_splits(joins: Joins) -> set[int]:
    """A branch without length is only how a tie was broken."""
    splits = _splits(joins)
    nodes, lengths = np.append(joins.left, joins.right), np.append(joins.left_length, joins.right_length)
    return {splits[node] for node in nodes[lengths > _ROUNDING].tolist()}
