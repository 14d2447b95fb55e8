"""The unrooted species tree: neighbour joining on the markers, with bootstrap support."""

import itertools
import math
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from orthoduck.parameters.phylogeny import SPECIES_TREE
from orthoduck.phylogeny.joining import Joins, neighbour_joining
from orthoduck.phylogeny.markers import Markers, corrected_distance


class Branch(NamedTuple):
    length: float
    support: float = math.nan


# For each node, its neighbours. Genomes are the nodes 0 to n - 1, and every other node has three neighbours.
Unrooted = dict[int, dict[int, Branch]]


def build_unrooted(markers: Markers) -> Unrooted:
    builder = _Builder(markers)
    builder.join(list(range(len(markers.starts))))
    return dict(builder.tree)


class _Builder:
    def __init__(self, markers: Markers) -> None:
        self.markers = markers
        self.tree: Unrooted = defaultdict(dict)
        self._new_nodes = itertools.count(len(markers.starts))

    def join(self, genomes: list[int]) -> None:
        """Too many genomes are divided among far-apart ones, and each part is then joined in its place."""
        parts = self._divide(genomes)
        self._join_all(list(parts), self.tree)
        waiting = [(genome, part, list(parts)) for genome, part in parts.items()]
        while waiting:
            centre, part, centres = waiting.pop()
            if len(part) > 1:
                others = np.array([other for other in centres if other != centre])
                outgroup = int(others[self.markers.distances(np.full(len(others), centre), others).argmin()])
                inner_parts = self._divide([centre, *(genome for genome in part if genome != centre)])
                self._replace(centre, list(inner_parts), outgroup)
                waiting += [(genome, own, [*inner_parts, outgroup]) for genome, own in inner_parts.items()]

    def _divide(self, genomes: list[int]) -> dict[int, list[int]]:
        """Choose centres farthest first, from the first genome on. Each genome goes with the nearest."""
        if len(genomes) <= SPECIES_TREE.max_joined_genomes:
            return {genome: [genome] for genome in genomes}
        members = np.array(genomes)
        distance, centre = np.full(len(members), np.inf), np.zeros(len(members), np.int64)
        # Identical genomes are dealt out in turn, or else one centre would get them all.
        turn = np.arange(len(members)) % SPECIES_TREE.max_joined_genomes
        for number in range(SPECIES_TREE.max_joined_genomes):
            chosen = int(distance.argmax())
            to_chosen = self.markers.distances(np.full(len(members), members[chosen]), members)
            is_nearer = (to_chosen < distance) | ((to_chosen == distance) & (turn >= number))
            distance[is_nearer], centre[is_nearer] = to_chosen[is_nearer], members[chosen]
            distance[chosen], centre[chosen] = -1, members[chosen]
        return {int(own): members[centre == own].tolist() for own in members[distance < 0]}

    def _replace(self, centre: int, genomes: list[int], outgroup: int) -> None:
        """Put the tree of some genomes, rooted by the outgroup, where one of them stands for them all."""
        ((above, stem),) = self.tree.pop(centre).items()
        del self.tree[above][centre]
        part: Unrooted = defaultdict(dict)
        self._join_all([*genomes, outgroup], part)
        (top,) = part.pop(outgroup)
        del part[top][outgroup]
        self.tree |= part
        _connect(self.tree, above, top, Branch(max(stem.length - path_lengths(part, top)[centre], 0)))

    def _join_all(self, genomes: list[int], tree: Unrooted) -> None:
        cells = np.triu_indices(len(genomes), 1)
        differences, sites = self.markers.count(*(np.array(genomes)[side] for side in cells))

        def join_blocks(weights: np.ndarray) -> Joins:
            distances = np.zeros((len(genomes), len(genomes)))
            distances[cells] = distances[cells[::-1]] = corrected_distance(
                differences @ weights, sites @ weights
            )
            return neighbour_joining(distances)

        blocks = sites.shape[1]
        joins = join_blocks(np.ones(blocks, np.int64))
        seen: Counter[int] = Counter()
        if len(genomes) > 3:
            chance = np.random.RandomState(0)  # whose stream never changes
            for _ in range(SPECIES_TREE.bootstrap_replicates):
                weights = np.bincount(chance.randint(blocks, size=blocks), minlength=blocks)
                seen.update(_supported_splits(join_blocks(weights)))

        splits = _splits(joins)

        def branch(node: int, length: float) -> Branch:
            is_trivial = splits[node].bit_count() in (1, len(genomes) - 1)
            return Branch(
                length, math.nan if is_trivial else seen[splits[node]] / SPECIES_TREE.bootstrap_replicates
            )

        nodes = list(genomes)
        *inner, last = zip(*(column.tolist() for column in joins), strict=True)
        for left, right, left_length, right_length in inner:
            nodes.append(next(self._new_nodes))
            _connect(tree, nodes[-1], nodes[left], branch(left, left_length))
            _connect(tree, nodes[-1], nodes[right], branch(right, right_length))
        left, right, left_length, right_length = last
        _connect(tree, nodes[left], nodes[right], branch(left, left_length + right_length))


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
    return {splits[node] for node in nodes[lengths > 1e-12].tolist()}


def path_lengths(tree: Unrooted, start: int) -> dict[int, float]:
    lengths, waiting = {start: 0.0}, [start]
    while waiting:
        node = waiting.pop()
        for other, branch in tree[node].items():
            if other not in lengths:
                lengths[other] = lengths[node] + branch.length
                waiting.append(other)
    return lengths
