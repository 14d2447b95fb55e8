"""Reconcile a family's guide tree with the species tree, from its leaves up.

Each join of the guide tree brings two lineages together. They are given the history with the fewest losses,
unless their distance shows that they parted earlier; `dating` says when. Lineages that parted before the root
of the species tree are orthogroups of their own.
"""

from functools import partial
from statistics import fmean
from typing import NamedTuple

import numpy as np

from orthoduck.parameters.phylogeny import DATING, DISTANCES, GENE_ORDER
from orthoduck.phylogeny.clades import ROOT
from orthoduck.phylogeny.conserved_loci import split_conserved_loci
from orthoduck.phylogeny.dating import Dating
from orthoduck.phylogeny.guide_trees import GuideTree
from orthoduck.phylogeny.lineages import FamilyGenes, Lineage
from orthoduck.phylogeny.shortlists import Shortlists


class Reconciler(NamedTuple):
    genes: FamilyGenes
    guide: GuideTree
    dating: Dating

    def orthogroups(self) -> list[Lineage]:
        forests = [self._of_leaf(leaf) for leaf in self.guide.leaves]
        for left, right in self.guide.joins:
            forests.append(self._join(forests[left], forests[right]))
        forest = forests[-1]
        forest = [own for lineage in forest for own in split_conserved_loci(lineage, self.genes)]
        left_out = set(range(len(self.guide.distance))) - set(self.guide.leaves)
        for leaf in sorted(left_out, key=lambda leaf: self.guide.distance[leaf, self.guide.leaves].min()):
            forest = self._join(forest, self._of_leaf(leaf))
        return forest

    def _of_leaf(self, leaf: int) -> list[Lineage]:
        largest, *others = self.genes.lineages_of_leaf(leaf)
        return [largest, *(other for other in others if not self._merge(largest, other))]

    def _join(self, one: list[Lineage], other: list[Lineage]) -> list[Lineage]:
        """Each lineage of the smaller forest tries the nearest of the larger."""
        larger, smaller = (one, other) if len(one) >= len(other) else (other, one)
        apart, shortlists = [], Shortlists(larger, self.genes)
        for lineage in smaller:
            nearest, is_clear = self._nearest(shortlists.rivals_for(lineage), lineage)
            is_copy = bool(nearest.genomes & lineage.genomes)
            if (is_copy and not is_clear) or not self._merge(nearest, lineage):
                apart.append(lineage)
        return larger + apart

    def _nearest(self, forest: list[Lineage], lineage: Lineage) -> tuple[Lineage, bool]:
        """Also whether it is clearly the nearest: a copy as near to two is probably older than both."""
        if len(forest) == 1:
            return forest[0], True
        to_leaves = self.guide.distance[self._whole_leaves(lineage)].mean(axis=0).tolist()
        distances = [fmean(to_leaves[leaf] for leaf in self._whole_leaves(other)) for other in forest]
        least, second = sorted(distances)[:2]
        tied = [other for other, distance in zip(forest, distances, strict=True) if distance == least]
        if len(tied) == 1:
            return tied[0], least <= DATING.clear_share * second
        sample = self.genes.sample(lineage)
        nearest = max(
            tied[: DATING.max_rivals],
            key=lambda other: self.genes.shared_neighbours(sample, self.genes.sample(other)),
        )
        return nearest, True

    def _whole_leaves(self, lineage: Lineage) -> list[int]:
        return sorted(lineage.leaves - self.genes.broken_leaves or lineage.leaves)

    def _merge(self, host: Lineage, guest: Lineage) -> bool:
        """Make one lineage of both, in `host`, unless they parted before the root."""
        if not self._are_homologs(host, guest):
            return False
        if _reach(guest, self.genes) > _reach(host, self.genes):
            _swap(host, guest)
            if self._graft(host, guest):
                return True
            _swap(host, guest)
            return False
        return self._graft(host, guest)

    def _are_homologs(self, one: Lineage, other: Lineage) -> bool:
        bits = self.genes.family.bits[np.ix_(list(one.leaves), list(other.leaves))].max()
        if bits >= DISTANCES.min_homolog_bits:
            return True
        shared = self.genes.shared_neighbours(self.genes.sample(one), self.genes.sample(other))
        return bool(bits >= GENE_ORDER.min_flanked_bits and shared >= GENE_ORDER.min_shared)

    def _graft(self, host: Lineage, guest: Lineage) -> bool:
        """`guest` reaches no further back than `host`."""
        clades = self.genes.clades
        node = clades.ancestor(guest.genomes)
        if node == ROOT:
            return self._merge_across_root(host, guest)
        start = node
        path = self._descend(host, guest, node)
        while True:
            born, target = path[-1]
            node = self.dating.date(target, guest, node, limit=born)
            if node == ROOT:
                return False
            if node != born or (node == start and not target.genomes & guest.genomes):
                break
            path.pop()  # it is no younger than this copy, so it is tried on the copy's parent
        if not target.genomes & guest.genomes and node == start:
            target.absorb(guest)
        elif not self._extend_copy(target, guest, node, limit=born):
            target.add_copy(node, guest)
        for _, outer in path:
            outer.cover(guest)
        return True

    def _extend_copy(self, host: Lineage, guest: Lineage, node: int, limit: int) -> bool:
        """One duplication above two sister clades is likelier than one in each, if the distances allow."""
        clades = self.genes.clades
        parent = clades.parent[node]
        stayed = self.genes.sample(host, clades.mask(node))
        if parent == limit or not stayed:
            return False
        sample = self.genes.sample(guest)
        distance = partial(self.genes.distance, sample, matrix=self.guide.distance)
        for born, copy in reversed(host.copies[-DATING.max_rivals :]):
            is_in_sister = born != node and clades.parent[born] == parent
            if is_in_sister and distance(stayed) > DATING.clear_share * distance(self.genes.sample(copy)):
                host.copies.remove((born, copy))
                copy.absorb(guest)
                host.add_copy(parent, copy)
                return True
        return False

    def _descend(self, host: Lineage, guest: Lineage, node: int) -> list[tuple[int, Lineage]]:
        """The copies within copies that the guest is nearest to, each with the node of its duplication."""
        clades = self.genes.clades
        distance = partial(self.genes.distance, matrix=self.guide.distance)
        path = [(ROOT, host)]
        sample = self.genes.sample(guest)
        while True:
            _, lineage = path[-1]
            best, gain = None, 0.0
            for born, copy in lineage.copies[-DATING.max_rivals :]:
                is_room = not copy.genomes & guest.genomes
                if clades.holds(born, node) and (born != node or is_room):
                    stayed = self.genes.sample(lineage, clades.mask(born))
                    if stayed:
                        nearer = distance(sample, stayed) - distance(sample, self.genes.sample(copy))
                        if nearer > gain:
                            best, gain = (born, copy), nearer
            if not best:
                return path
            path.append(best)

    def _merge_across_root(self, host: Lineage, guest: Lineage) -> bool:
        """Both lie on either side of the root. Only genomes of both sides that have both prove them older."""
        clades = self.genes.clades
        shared = host.genomes & guest.genomes
        if not self.dating.may_be_one_gene_at_root(host, guest):
            return False
        if not shared:
            host.absorb(guest)
            return True
        node = clades.ancestor(shared)
        for born, _ in guest.copies:
            if clades.holds(born, node):
                node = born
        taken = _take_clade(guest, node, self.genes)
        host.absorb(guest)
        if taken.genes:
            host.add_copy(node, taken)
        else:
            host.copies += taken.copies
        return True


def _reach(lineage: Lineage, genes: FamilyGenes) -> tuple[int, int]:
    node = genes.clades.ancestor(lineage.genomes)
    return genes.clades.stop[node] - genes.clades.first[node], lineage.genomes.bit_count()


def _swap(one: Lineage, other: Lineage) -> None:
    for name in Lineage.__slots__:
        value = getattr(one, name)
        setattr(one, name, getattr(other, name))
        setattr(other, name, value)


def _take_clade(lineage: Lineage, node: int, genes: FamilyGenes) -> Lineage:
    """Remove all of a lineage that lies in a clade, and give it as a lineage."""
    clades = genes.clades
    inside = clades.mask(node)
    taken = genes.lineage_of([lineage.genes.pop(rank) for rank in list(lineage.genes) if inside >> rank & 1])
    lineage.own_genomes &= ~inside
    for born, copy in lineage.copies:
        if clades.holds(node, born):
            taken.add_copy(born, copy)
    lineage.copies = [(born, copy) for born, copy in lineage.copies if not clades.holds(node, born)]
    return taken
