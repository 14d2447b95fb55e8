"""What happened to each gene, and the orthologs, orthogroups and gene trees that follow from it."""

import itertools
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

SPECIATION, DUPLICATION = "speciation", "duplication"
ORIGINAL, COPY = "original", "copy"


class Fork(NamedTuple):
    """A node of a gene tree."""

    number: int
    kind: str  # SPECIATION or DUPLICATION
    clade: frozenset  # the genomes below this node of the species tree, or below this branch


class Step(NamedTuple):
    """A fork, and the way that a gene's ancestor took there."""

    fork: Fork
    way: object  # ORIGINAL or COPY after a duplication; the clade entered after a speciation


@dataclass(frozen=True, eq=False)
class Gene:
    family: int  # genes are homologs if they descend from one founder
    sites: np.ndarray
    rate: float  # relative to the median gene
    strand: str
    ancestry: tuple = ()  # its steps, from the founder on
    id: str = ""  # given at the leaves; unique among all genomes


class Duplication(NamedTuple):
    clade: frozenset  # the genomes below its branch; all of them if it is older than the root
    originals: frozenset  # the ids of the surviving descendants of each of the two genes
    copies: frozenset


@dataclass(frozen=True)
class History:
    genomes: dict  # by name, a list of chromosomes, each a list of genes

    def genes(self, *genomes):
        """The genes of these genomes, or of all."""
        names = genomes or self.genomes
        return [gene for name in names for chromosome in self.genomes[name] for gene in chromosome]

    def orthologs(self, genome1, genome2):
        """The pairs of ids that parted at a speciation: orthologs and co-orthologs."""
        return {(one.id, two.id) for one, two, _ in self._orthologous_genes(genome1, genome2)}

    def one_to_one(self, genome1, genome2):
        """The orthologs in which neither gene has another ortholog."""
        pairs = self.orthologs(genome1, genome2)
        partners = Counter(itertools.chain.from_iterable(pairs))
        return {(one, two) for one, two in pairs if partners[one] == partners[two] == 1}

    def lineal_orthologs(self, genome1, genome2):
        """The orthologs in which neither gene is a copy that was made after the genomes parted."""
        return {
            (one.id, two.id)
            for one, two, depth in self._orthologous_genes(genome1, genome2)
            if all(step.way != COPY for step in one.ancestry[depth:] + two.ancestry[depth:])
        }

    def orthogroups(self, clade=None):
        """For each gene of a clade's last common ancestor, by default the root, its descendants' ids."""
        clade = frozenset(clade or self.genomes)
        groups = defaultdict(set)
        for gene in self.genes(*clade):
            (ancestor,) = (
                fork for fork, _ in gene.ancestry if fork.kind == SPECIATION and fork.clade == clade
            )
            groups[ancestor].add(gene.id)
        return set(map(frozenset, groups.values()))

    def duplications(self):
        """Those that left descendants of both genes, and so show in the gene trees."""
        descendants = defaultdict(lambda: {ORIGINAL: set(), COPY: set()})
        for gene in self.genes():
            for fork, way in gene.ancestry:
                if fork.kind == DUPLICATION:
                    descendants[fork][way].add(gene.id)
        return [
            Duplication(fork.clade, frozenset(ids[ORIGINAL]), frozenset(ids[COPY]))
            for fork, ids in descendants.items()
            if ids[ORIGINAL] and ids[COPY]
        ]

    def gene_trees(self):
        """For each family, the tree of its surviving genes: an id, or (kind of fork, subtree, ...)."""
        return {family: _subtree(genes, 0) for family, genes in _by_family(self.genes()).items()}

    def _orthologous_genes(self, genome1, genome2):
        """Each pair, with the index in their ancestries of the speciation that parted them."""
        homologs = _by_family(self.genes(genome2))
        for one in self.genes(genome1):
            for two in homologs[one.family]:
                depth = 0
                while one.ancestry[depth] == two.ancestry[depth]:
                    depth += 1
                if one.ancestry[depth].fork.kind == SPECIATION:
                    yield one, two, depth


def _by_family(genes):
    families = defaultdict(list)
    for gene in genes:
        families[gene.family].append(gene)
    return families


def _subtree(genes, depth):
    if len(genes) == 1:
        return genes[0].id
    by_way = defaultdict(list)
    for gene in genes:
        by_way[gene.ancestry[depth].way].append(gene)
    children = [_subtree(below, depth + 1) for below in by_way.values()]
    return children[0] if len(children) == 1 else (genes[0].ancestry[depth].fork.kind, *children)


def pairs_within(groups):
    """Every two ids that share a group. Two groupings are compared by these sets."""
    return {pair for group in groups for pair in itertools.combinations(sorted(group), 2)}
