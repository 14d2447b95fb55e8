"""Genomes as lists of (name, protein), and their phylogeny in those names."""

from collections import defaultdict

import numpy as np

from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.phylogeny.gathering import AllGenes
from orthoduck.phylogeny.pipeline import find_phylogeny
from orthoduck.phylogeny.results import NONE
from orthoduck.runtime.threads import map_threads
from tests.orthology.proteomes import drifted


class ThreadRunner:
    """The plainest runner, with no cache and no budget."""

    def __init__(self, threads):
        self.threads = threads

    def run(self, work):
        return map_threads(lambda task: work.function(work.shared, task), work.tasks, self.threads)


def descendants(tree, genes, seed=0):
    """`tree` is a name, or pairs of a subtree and the share of residues that change on its branch."""
    if isinstance(tree, str):
        return {tree: genes}
    genomes = {}
    for number, (subtree, rate) in enumerate(tree):
        own_seed = f"{seed}{number}"
        genomes |= descendants(subtree, drifted(genes, rate, own_seed), own_seed)
    return genomes


class Inferred:
    def __init__(self, genomes, placed=True, given=None, threads=1, broken=()):
        self.genome_names = list(genomes)
        self.names = [f"{genome}:{name}" for genome, genes in genomes.items() for name, _ in genes]
        proteins, protein = ProteinSet.distinct([own for genes in genomes.values() for _, own in genes])
        genome = np.repeat(np.arange(len(genomes)), list(map(len, genomes.values())))
        sequence = genome if placed else np.arange(len(genome))
        self.genome = genome
        is_broken = np.isin(self.names, list(broken))
        self.phylogeny = find_phylogeny(
            AllGenes(proteins, protein, genome, sequence, is_broken), given, ThreadRunner(threads)
        )

    def groups(self, kind="orthogroup"):
        groups = defaultdict(set)
        for name, number in zip(self.names, getattr(self.phylogeny.genes, kind).tolist(), strict=True):
            if number != NONE:
                groups[number].add(name)
        return {frozenset(group) for group in groups.values()}

    def group_of(self, name, kind="orthogroup"):
        return next((set(group) for group in self.groups(kind) if name in group), {name})

    def clades(self):
        """The genomes below each node of the species tree."""
        tree = self.phylogeny.species_tree
        below = [set() if genome == NONE else {self.genome_names[genome]} for genome in tree.genome]
        for node in reversed(range(1, len(below))):
            below[tree.parent[node]] |= below[node]
        return ["".join(sorted(genomes)) for genomes in below]

    def duplications(self):
        """The clade above which each lies."""
        trees, clades = self.phylogeny.gene_trees, self.clades()
        return sorted(clades[node] for node in trees.species_node[trees.is_duplication])
