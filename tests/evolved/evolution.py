"""Evolve a genome along a species tree: its proteins, its number of genes, and their order."""

import itertools
import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tests.evolved import proteins
from tests.evolved.history import COPY, DUPLICATION, ORIGINAL, SPECIATION, Fork, Gene, History, Step


@dataclass(frozen=True)
class Rates:
    """Time is in substitutions a site of the median gene. Events are for each gene and unit of time."""

    founders: int = 300  # unrelated genes, from which all others descend
    chromosomes: int = 3
    median_length: int = 200  # residues
    rate_spread: float = 0.6  # the standard deviation of the logarithm of the genes' rates
    indels: float = 0.03  # for each substitution
    intron_turnover: float = 0.3  # the chance that an intron is lost, for each substitution a site
    tandem_duplications: float = 0.08
    dispersed_duplications: float = 0.08
    copy_speedup: float = 1.3  # a new copy is under weaker selection
    losses: float = 0.2
    inversions: float = 0.15
    translocations: float = 0.08
    stem_length: float = 0.6  # the time before the root in which the old paralogs arise
    stem_duplications: float = 0.7  # in place of the two rates above; three in ten are tandem


class Species(NamedTuple):
    clade: frozenset
    branch_length: float
    children: list


def parse_newick(text):
    tokens = re.findall(r"[(),]|[^(),;\s]+", text)[::-1]

    def subtree():
        children = []
        if tokens[-1] == "(":
            while tokens.pop() != ")":
                children.append(subtree())
        label = tokens.pop() if tokens and tokens[-1] not in ",)" else ""
        name, _, length = label.partition(":")
        clade = frozenset().union(*(child.clade for child in children)) or frozenset([name])
        return Species(clade, float(length or 0), children)

    return subtree()


def evolve(newick, seed, rates=None):
    """The genomes at the leaves of a species tree, whose branch lengths are in the time of `Rates`."""
    rates = rates or Rates()
    root = parse_newick(newick)
    evolution = _Evolution(seed, rates)
    stem_rates = replace(
        rates,
        tandem_duplications=0.3 * rates.stem_duplications,
        dispersed_duplications=0.7 * rates.stem_duplications,
        copy_speedup=1,
    )
    ancestor = evolution.along_branch(evolution.founders(), root.clade, rates.stem_length, stem_rates)
    return History(dict(evolution.leaves(ancestor, root)))


class _Evolution:
    """A genome is a list of chromosomes, each a list of genes."""

    def __init__(self, seed, rates):
        self.rng = np.random.RandomState(seed)  # its stream is the same in every release of numpy
        self.rates = rates
        self.fork_numbers = itertools.count()

    def founders(self):
        genome = [[] for _ in range(self.rates.chromosomes)]
        for family in range(self.rates.founders):
            sites = proteins.random_protein(self.rng, self.rates.median_length)
            rate = self.rng.lognormal(0, self.rates.rate_spread)
            genome[family % len(genome)].append(Gene(family, sites, rate, self.random_strand()))
        return genome

    def leaves(self, genome, species):
        if not species.children:
            (name,) = species.clade
            yield name, self.with_ids(genome, name)
            return
        forks = {gene: self.fork(SPECIATION, species.clade) for genes in genome for gene in genes}
        for child in species.children:
            inherited = [[_after(gene, forks[gene], child.clade) for gene in genes] for genes in genome]
            evolved = self.along_branch(inherited, child.clade, child.branch_length, self.rates)
            yield from self.leaves(evolved, child)

    def with_ids(self, genome, name):
        """The numbers are shuffled, so that an id tells nothing of a gene's history or position."""
        numbers = iter(self.rng.permutation(sum(map(len, genome))))
        return [[replace(gene, id=f"{name}_{next(numbers):04}") for gene in genes] for genes in genome]

    def along_branch(self, genome, clade, length, rates):
        branch = _Branch(self, genome, clade, rates)
        events = {
            branch.duplicate_in_tandem: rates.tandem_duplications,
            branch.duplicate_elsewhere: rates.dispersed_duplications,
            branch.lose: rates.losses,
            branch.invert: rates.inversions,
            branch.translocate: rates.translocations,
        }
        total_rate = sum(events.values())
        while total_rate > 0 and any(genome):
            branch.now += self.rng.exponential(1 / (total_rate * sum(map(len, genome))))
            if branch.now >= length:
                break
            chosen = self.rng.choice(len(events), p=np.array(list(events.values())) / total_rate)
            list(events)[chosen](*branch.random_locus())
        branch.now = length
        return [[branch.up_to_date(gene) for gene in genes] for genes in genome]

    def fork(self, kind, clade):
        return Fork(next(self.fork_numbers), kind, clade)

    def random_strand(self):
        return "+-"[self.rng.randint(2)]


class _Branch:
    """The events on one branch. A protein's changes are drawn only when it is copied, or the branch ends."""

    def __init__(self, evolution, genome, clade, rates):
        self.evolution, self.rng = evolution, evolution.rng
        self.genome, self.clade, self.rates = genome, clade, rates
        self.now = 0.0
        self.copied_at = {}  # by the last step of a gene's ancestry

    def random_locus(self):
        sizes = np.array(list(map(len, self.genome)))
        chromosome = self.genome[self.rng.choice(len(sizes), p=sizes / sizes.sum())]
        return chromosome, self.rng.randint(len(chromosome))

    def up_to_date(self, gene):
        since = self.copied_at.get(gene.ancestry[-1], 0) if gene.ancestry else 0
        distance = (self.now - since) * gene.rate
        sites = proteins.diverged(
            self.rng, gene.sites, distance, self.rates.indels, self.rates.intron_turnover
        )
        return replace(gene, sites=sites)

    def copy_of(self, chromosome, index):
        gene, fork = self.up_to_date(chromosome[index]), self.evolution.fork(DUPLICATION, self.clade)
        self.copied_at[Step(fork, ORIGINAL)] = self.copied_at[Step(fork, COPY)] = self.now
        chromosome[index] = _after(gene, fork, ORIGINAL)
        return replace(_after(gene, fork, COPY), rate=gene.rate * self.rates.copy_speedup)

    def duplicate_in_tandem(self, chromosome, index):
        copy = self.copy_of(chromosome, index)
        chromosome.insert(index + self.rng.randint(2), copy)

    def duplicate_elsewhere(self, chromosome, index):
        copy = replace(self.copy_of(chromosome, index), strand=self.evolution.random_strand())
        self.insert_anywhere([copy])

    def lose(self, chromosome, index):
        del chromosome[index]

    def invert(self, chromosome, index):
        segment = self.segment_from(index)
        chromosome[segment] = [
            replace(gene, strand="-" if gene.strand == "+" else "+") for gene in reversed(chromosome[segment])
        ]

    def translocate(self, chromosome, index):
        segment = self.segment_from(index)
        genes = chromosome[segment]
        del chromosome[segment]
        self.insert_anywhere(genes)

    def segment_from(self, index):
        """Half of the rearrangements move a gene or two, and the others about fifteen."""
        mean_genes = 1.5 if self.rng.random_sample() < 0.5 else 15
        return slice(index, index + self.rng.geometric(1 / mean_genes))

    def insert_anywhere(self, genes):
        chromosome = self.genome[self.rng.randint(len(self.genome))]
        index = self.rng.randint(len(chromosome) + 1)
        chromosome[index:index] = genes


def _after(gene, fork, way):
    return replace(gene, ancestry=(*gene.ancestry, Step(fork, way)))
