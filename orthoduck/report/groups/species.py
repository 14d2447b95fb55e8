"""The species tree as the figures need it: its clades, and a choice among its genomes."""

from collections.abc import Sequence
from typing import NamedTuple

from orthoduck.database.steps import Database
from orthoduck.report.groups.svg import FAINT, INK, Svg


class Node(NamedTuple):
    """A row of species_node, with the events on the branch above it."""

    key: int
    name: str
    parent: int | None
    length: float | None
    support: float | None
    first_leaf: int
    end_leaf: int
    gains: int
    losses: int
    duplications: int
    genes: int

    @property
    def leaves(self) -> int:
        return self.end_leaf - self.first_leaf


class SpeciesTree:
    """`nodes` are in preorder, and `genomes` in the order of the leaves.

    A file without trees has no nodes, and its genomes are in the order of their names.
    """

    def __init__(self, database: Database) -> None:
        self.nodes = [Node(*row) for row in database.rows("report/groups/species_nodes")]
        self.genomes = [node.name for node in self.nodes if node.leaves == 1]
        self.genomes = self.genomes or [name for (name,) in database.rows("database/groups/names")]
        self.has_lengths = any(node.length for node in self.nodes[1:])
        lengths = [max(node.length or 0, 0) for node in self.nodes]
        self.distance = root_distances([node.parent for node in self.nodes], lengths)

    def clade(self, top: Node) -> list[Node]:
        return self.nodes[top.key : top.key + 2 * top.leaves - 1]

    def children(self, node: Node) -> tuple[Node, Node]:
        first = self.nodes[node.key + 1]
        return first, self.nodes[first.key + 2 * first.leaves - 1]

    def common_ancestor(self, leaves: Sequence[int]) -> Node:
        first, last = min(leaves), max(leaves)
        return [node for node in self.nodes if node.first_leaf <= first and last < node.end_leaf][-1]

    def draw_beside(self, svg: Svg, y_of_leaf: dict[int, float], left: float, right: float) -> None:
        """The tree of these leaves alone, each joined to the right edge by a faint line."""
        top = self.common_ancestor(list(y_of_leaf))
        clade, origin = self.clade(top), self.distance[top.key]
        tips = [node for node in clade if node.leaves == 1 and node.first_leaf in y_of_leaf]
        scale = (right - left) / (max(self.distance[tip.key] for tip in tips) - origin or 1)
        x = {node.key: left + (self.distance[node.key] - origin) * scale for node in clade}
        y = {tip.key: y_of_leaf[tip.first_leaf] for tip in tips}
        branches = []
        for node in reversed(clade):
            kept = [child.key for child in self.children(node) if child.key in y] if node.leaves > 1 else []
            if kept:
                y[node.key] = sum(y[child] for child in kept) / len(kept)
            for child in kept:
                branches.append(elbow(x[node.key], y[node.key], x[child], y[child]))
        is_crowded = len(tips) > 100
        if not is_crowded:
            leaders = "".join(f"M{x[tip.key]:.1f} {y[tip.key]:.1f}H{right:.1f}" for tip in tips)
            svg.add("path", d=leaders, stroke=FAINT, stroke_width=0.5, stroke_dasharray="1 2")
        svg.add("path", d="".join(branches), fill="none", stroke=INK, stroke_width=0.4 if is_crowded else 0.9)


def root_distances(parents: Sequence[int | None], lengths: Sequence[float]) -> list[float]:
    """Of nodes in preorder. A tree without any length is drawn as a cladogram, with its leaves in line."""
    branches = [(node, parent) for node, parent in enumerate(parents) if parent is not None]
    if any(lengths[1:]):
        distance = [0.0] * len(parents)
        for node, parent in branches:
            distance[node] = distance[parent] + lengths[node]
        return distance
    height = [0.0] * len(parents)
    for node, parent in reversed(branches):
        height[parent] = max(height[parent], height[node] + 1)
    return [height[0] - own for own in height]


def elbow(parent_x: float, parent_y: float, x: float, y: float) -> str:
    """The path of one branch."""
    return f"M{parent_x:.1f} {parent_y:.1f}V{y:.1f}H{x:.1f}"


def evenly_spaced(leaves: Sequence[int], most: int) -> list[int]:
    count = min(len(leaves), most)
    return [leaves[number * len(leaves) // count] for number in range(count)]
