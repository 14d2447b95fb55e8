"""Spell a reconciled lineage out as a binary tree, and tell the lineal copy at each duplication."""

import itertools
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from orthoduck.parameters.orthology import LINEAL_COPY
from orthoduck.phylogeny.clades import ROOT
from orthoduck.phylogeny.gene_order import evenly_sampled
from orthoduck.phylogeny.lineages import FamilyGenes, Lineage
from orthoduck.phylogeny.results import NONE, GeneTrees, Role


class _Part(NamedTuple):
    """What a lineage has within one clade."""

    lineage: Lineage
    node: int
    ranks: list[int]  # of its own genes, rising
    copies: list[tuple[int, Lineage]]
    outside: list[int]  # a few of the nearest orthologs beyond the clade


class _Merit(NamedTuple):
    """A copy's claim to be the lineal one, by the orthologs outside its clade."""

    shared_neighbours: int
    nearness: float


class _Rival(NamedTuple):
    """One of the copies that arose above a node. A list of them has the parent, and then the youngest."""

    part: _Part
    merit: _Merit
    best_so_far: _Merit


def spell_tree(lineage: Lineage, genes: FamilyGenes) -> GeneTrees:
    """Its parents count from its own root."""
    return _Speller(genes).spell(lineage)


class _Speller:
    def __init__(self, genes: FamilyGenes) -> None:
        self.genes, self.clades = genes, genes.clades
        self.rows: list[tuple[int, int, int, bool, int]] = []
        self.waiting: list[tuple[list[_Rival] | _Part, int, Role]] = []

    def spell(self, lineage: Lineage) -> GeneTrees:
        self.waiting.append(
            (_Part(lineage, ROOT, sorted(lineage.genes), lineage.copies, []), NONE, Role.NO_COPY)
        )
        while self.waiting:
            entry, parent, role = self.waiting.pop()
            if isinstance(entry, _Part):
                self._add_part(entry, parent, role)
            else:
                self._add_duplication(entry, parent, role)
        parents, genes, nodes, is_duplication, roles = zip(*self.rows, strict=True)
        return GeneTrees(
            parent=np.array(parents, np.int32),
            gene=np.array(genes, np.int32),
            species_node=np.array(nodes, np.int32),
            is_duplication=np.array(is_duplication, bool),
            role=np.array(roles, np.int8),
            length=self._lengths(parents, genes),
        )

    def _add_part(self, part: _Part, parent: int, role: Role) -> None:
        lineage, node, ranks, copies, outside = part
        if not copies:
            node = self.clades.ancestor_of_range(ranks[0], ranks[-1], node)
        elif any(born == node for born, _ in copies):
            self._add_duplication(self._rivals(part), parent, role)
            return
        if not self.clades.children[node]:
            self.rows.append((parent, lineage.genes[ranks[0]], node, False, role))
            return

        left, right = self.clades.children[node]
        cut = bisect_left(ranks, self.clades.first[right])
        halves = []
        for child, own, others in ((right, ranks[cut:], ranks[:cut]), (left, ranks[:cut], ranks[cut:])):
            own_copies = [(born, copy) for born, copy in copies if self.clades.holds(child, born)]
            if own_copies and others:
                halves.append(_Part(lineage, child, own, own_copies, self._sample(lineage, others)))
            elif own or own_copies:
                halves.append(_Part(lineage, child, own, own_copies, outside))
        if len(halves) == 2:
            self.rows.append((parent, NONE, node, False, role))
            parent, role = len(self.rows) - 1, Role.NO_COPY
        self.waiting += [(half, parent, role) for half in halves]

    def _rivals(self, part: _Part) -> list[_Rival]:
        later = [(born, copy) for born, copy in part.copies if born != part.node]
        parts = [part._replace(copies=later)] if part.ranks or later else []
        for born, copy in part.copies:
            if born == part.node:
                parts.append(_Part(copy, born, sorted(copy.genes), copy.copies, part.outside))
        merits = [self._merit(own) for own in parts]
        return list(map(_Rival, parts, merits, itertools.accumulate(merits, max)))

    def _add_duplication(self, rivals: list[_Rival], parent: int, role: Role) -> None:
        """The oldest duplication parts the last rival from all before it. The better side comes first."""
        oldest = rivals.pop()
        if not rivals:
            self.waiting.append((oldest.part, parent, role))
            return
        self.rows.append((parent, NONE, oldest.part.node, True, role))
        sides: list[tuple[list[_Rival] | _Part, _Merit]] = [
            (rivals, rivals[-1].best_so_far),
            (oldest.part, oldest.merit),
        ]
        (first, first_merit), (second, second_merit) = sorted(sides, key=lambda side: side[1], reverse=True)
        first_role, second_role = _roles(first_merit, second_merit)
        self.waiting += [(second, len(self.rows) - 1, second_role), (first, len(self.rows) - 1, first_role)]

    def _merit(self, part: _Part) -> _Merit:
        own = self._sample(part.lineage, part.ranks)
        if not own or not part.outside:
            return _Merit(0, -np.inf)
        return _Merit(
            self.genes.shared_neighbours(own, part.outside), -self.genes.distance(own, part.outside)
        )

    def _sample(self, lineage: Lineage, ranks: list[int]) -> list[int]:
        return [lineage.genes[rank] for rank in evenly_sampled(ranks)]

    def _lengths(self, parents: tuple[int, ...], genes: tuple[int, ...]) -> np.ndarray:
        """A node lies half as high as a gene of one child is from a gene of the other, as under a clock."""
        distance = self.genes.family.distance
        if len(distance) == 1:
            return np.zeros(len(parents), np.float32)
        height = [0.0] * len(parents)
        leaf = [self.genes.leaf.get(gene, NONE) for gene in genes]
        for node in reversed(range(1, len(parents))):
            parent = parents[node]
            half_way = 0.0 if leaf[parent] == NONE else float(distance[leaf[parent], leaf[node]]) / 2
            height[parent] = max(height[parent], height[node], half_way)
            leaf[parent] = leaf[node]
        heights = np.array(height, np.float32)
        return np.asarray(heights[np.maximum(parents, 0)] - heights)


def _roles(first: _Merit, second: _Merit) -> tuple[Role, Role]:
    needed = LINEAL_COPY.neighbour_ratio * second.shared_neighbours + LINEAL_COPY.neighbour_margin
    if first.shared_neighbours >= needed:
        return Role.LINEAL, Role.COLLATERAL
    return Role.UNDECIDED, Role.UNDECIDED
