"""A reconciled gene tree, as lineages: genes with no duplication between them, and the copies that left."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from orthoduck.parameters.phylogeny import GENE_ORDER
from orthoduck.phylogeny.clades import Clades
from orthoduck.phylogeny.family_distances import Family
from orthoduck.phylogeny.gene_order import Neighbourhoods, evenly_sampled, most_shared
from orthoduck.phylogeny.results import NONE


@dataclass(eq=False, slots=True)
class Lineage:
    """Its own genes follow the species tree. Sets of genomes have a bit for each rank."""

    genes: dict[int, int]  # by rank; at most one of a genome
    own_genomes: int
    genomes: int  # with those of its copies
    leaves: set[int]  # of the family, with those of its copies
    # Each with the species node above which it was duplicated. Of those at one node, the youngest is first.
    copies: list[tuple[int, "Lineage"]] = field(default_factory=list)

    def absorb(self, other: "Lineage") -> None:
        """Take in orthologs from genomes that this lacks."""
        self.genes |= other.genes
        self.own_genomes |= other.own_genomes
        self.copies += other.copies
        self.cover(other)

    def add_copy(self, node: int, copy: "Lineage") -> None:
        self.copies.append((node, copy))
        self.cover(copy)

    def cover(self, other: "Lineage") -> None:
        self.genomes |= other.genomes
        self.leaves |= other.leaves

    def with_copies(self) -> Iterator["Lineage"]:
        waiting = [self]
        while waiting:
            yield (lineage := waiting.pop())
            waiting += [copy for _, copy in lineage.copies]


class _Locus(NamedTuple):
    genes: list[int]  # at most one of a genome
    extras: list[int]  # others in the same place, such as tandem copies


class _Vote(NamedTuple):
    """The locus that a gene's neighbours point to."""

    locus: int
    shared: int
    is_clear: bool  # no other locus ties
    is_in_place: bool  # most of its neighbours are those of the locus


class FamilyGenes:
    """What is known of each gene of one family."""

    def __init__(
        self, family: Family, ranks: np.ndarray, neighbourhoods: Neighbourhoods, clades: Clades
    ) -> None:
        """`ranks` gives the rank of each gene's genome."""
        self.family, self.clades = family, clades
        self.neighbourhoods = neighbourhoods
        self._genes = genes = np.concatenate(family.genes)
        leaves = np.repeat(np.arange(len(family.genes)), list(map(len, family.genes)))
        self.leaf = dict(zip(genes.tolist(), leaves.tolist(), strict=True))
        self.rank = dict(zip(self.leaf, ranks[genes].tolist(), strict=True))
        self.broken_leaves = set(np.flatnonzero(family.is_fragment | family.is_fused).tolist())
        self._windows: dict[int, frozenset[int]] = {}

    def window(self, gene: int) -> frozenset[int]:
        if not self.neighbourhoods.has_positions:
            return frozenset()
        if gene not in self._windows:
            # One call costs as much as a small family's windows.
            self._find_windows(self._genes if len(self._genes) <= 64 else np.array([gene]))
        return self._windows[gene]

    def _find_windows(self, genes: np.ndarray) -> None:
        rows = self.neighbourhoods.windows(genes).tolist()
        self._windows |= {own: frozenset(row) - {NONE} for own, row in zip(genes.tolist(), rows, strict=True)}

    def shared_neighbours(self, genes: list[int], others: list[int]) -> int:
        return most_shared(map(self.window, genes), map(self.window, others))

    def distance(self, genes: list[int], others: list[int], matrix: np.ndarray | None = None) -> float:
        """The mean over all their pairs, by the family's distances unless another `matrix` is given."""
        matrix = self.family.distance if matrix is None else matrix
        total = sum(matrix.item(self.leaf[gene], self.leaf[other]) for gene in genes for other in others)
        return total / (len(genes) * len(others))

    def sample(self, lineage: Lineage, genomes: int = -1) -> list[int]:
        """A few of its own genes in these genomes; whole ones, if it has any."""
        genes = [lineage.genes[rank] for rank in sorted(lineage.genes) if genomes >> rank & 1]
        if self.broken_leaves:
            genes = [gene for gene in genes if self.leaf[gene] not in self.broken_leaves] or genes
        return evenly_sampled(genes)

    def lineage_of(self, genes: list[int]) -> Lineage:
        by_rank = {self.rank[gene]: gene for gene in genes}
        genomes = sum(1 << rank for rank in by_rank)
        return Lineage(by_rank, genomes, genomes, {self.leaf[gene] for gene in genes})

    def lineages_of_leaf(self, leaf: int) -> list[Lineage]:
        """A leaf's genes are too alike for their sequences to tell their history, so their neighbours do.

        Copies that have no counterpart in another genome are taken to be young.
        """
        genes = sorted(self.family.genes[leaf].tolist(), key=self.rank.__getitem__)
        if len(genes) == self.family.genomes[leaf].bit_count():
            return [self.lineage_of(genes)]
        if self.neighbourhoods.has_positions:
            self._find_windows(np.array(genes))
        loci = sorted(self._gather_loci(genes), key=lambda locus: len(locus.genes), reverse=True)
        lineages: list[Lineage] = []
        for locus in loci:
            ranks = {self.rank[gene] for gene in (*locus.genes, *locus.extras)}
            if len(ranks) > 1 or not lineages:
                lineages.append(self.lineage_of(locus.genes))
                host, singles = lineages[-1], locus.extras
            else:
                host, singles = lineages[0], locus.genes + locus.extras
            for gene in singles:
                single = self.lineage_of([gene])
                if single.genomes & host.own_genomes:
                    host.add_copy(self.clades.ancestor(single.genomes), single)
                else:
                    host.absorb(single)
        return lineages

    def _gather_loci(self, genes: list[int]) -> list[_Locus]:
        """Genome by genome, each gene joins the locus that shares most neighbours, if no other ties.

        A gene that fails to, but has most of a locus's neighbours, founds none: that would split the votes
        of all later genomes.
        """
        loci: list[_Locus] = []
        loci_beside: dict[int, list[int]] = defaultdict(list)  # by the family of a neighbour
        by_rank = defaultdict(list)
        for gene in genes:
            by_rank[self.rank[gene]].append(gene)
        for own in by_rank.values():
            claims, home = defaultdict(list), {}
            for at, gene in enumerate(own):
                vote = self._vote(gene, self._is_in_tandem(own, at), loci, loci_beside)
                if vote.is_clear:
                    claims[vote.locus].append((vote.shared, gene))
                if vote.is_in_place:
                    home[gene] = vote.locus
            joined = set()
            for locus, claimants in claims.items():
                (shared, gene), *rivals = sorted(claimants, reverse=True)
                if not (rivals and rivals[0][0] == shared):
                    loci[locus].genes.append(gene)
                    joined.add(gene)
            for gene in own:
                if gene not in joined and gene in home:
                    loci[home[gene]].extras.append(gene)
                elif gene not in joined:
                    for family in self.window(gene):
                        loci_beside[family].append(len(loci))
                    loci.append(_Locus([gene], []))
        return loci

    def _vote(
        self, gene: int, is_in_tandem: bool, loci: list[_Locus], loci_beside: dict[int, list[int]]
    ) -> _Vote:
        beside = (loci_beside[family] for family in self.window(gene))
        votes = Counter(locus for near in beside if len(near) <= 2 * GENE_ORDER.window for locus in near)
        most = max(votes.values(), default=0)
        if most < GENE_ORDER.min_shared:
            return _Vote(NONE, most, is_clear=False, is_in_place=False)
        is_in_place = 2 * most > max(len(self.window(gene)), GENE_ORDER.window)
        # The windows of tandem loci differ by one family. That says nothing of a gene that is alone there.
        is_alone = is_in_place and not is_in_tandem
        tied = [locus for locus, shared in votes.items() if shared >= most - is_alone]
        fullest = min(tied, key=lambda locus: (-len(loci[locus].genes), locus))
        return _Vote(fullest, most, is_alone or len(tied) == 1, is_in_place)

    def _is_in_tandem(self, genes: list[int], at: int) -> bool:
        """`genes` are those of one genome, in order."""
        adjacent = genes[max(at - 1, 0) : at] + genes[at + 1 : at + 2]
        return any(self.neighbourhoods.are_near(genes[at], other) for other in adjacent)
