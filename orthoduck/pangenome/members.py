"""The genes of all genomes as columns, by gene key: their groups, their loci, and which of them are whole."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from orthoduck.pangenome.coding_loci import CodingLoci
from orthoduck.pangenome.flaws import PARTIAL, Flaw
from orthoduck.parameters.lifting import LIFT_SOURCE, LIFT_VERDICTS
from orthoduck.phylogeny.results import NONE, GeneFates


class GenomeGenes(NamedTuple):
    lengths: np.ndarray  # of the proteins
    flaws: Mapping[int, Flaw]
    loci: CodingLoci | None  # None without DNA
    is_lifted: bool  # from its relatives, so that its genes only repeat theirs


class Members:
    """A *group* is an orthogroup, or else one unassigned gene. Genes follow each other along a sequence."""

    def __init__(self, genomes: Sequence[GenomeGenes], fates: GeneFates) -> None:
        counts = [len(own.lengths) for own in genomes]
        self.bounds = np.cumsum([0, *counts])
        self.genome = np.repeat(np.arange(len(genomes), dtype=np.int32), counts)
        self.is_lifted = np.repeat([own.is_lifted for own in genomes], counts)
        self.length = np.concatenate([own.lengths for own in genomes]).astype(np.int32)
        self.lineal_group, self.is_fused = fates.lineal_group, fates.is_fused.copy()

        self.group = fates.orthogroup.astype(np.int32)
        is_unassigned = self.group == NONE
        self.group[is_unassigned] = self.group.max() + 1 + np.arange(np.count_nonzero(is_unassigned))
        self.group_count = int(self.group.max()) + 1

        self.flaws = {
            first + gene: flaw
            for first, own in zip(self.bounds.tolist(), genomes, strict=False)
            for gene, flaw in own.flaws.items()
        }
        self.is_sound = np.ones(len(self.group), bool)
        self.is_sound[list(self.flaws)] = False
        self._is_partial = np.zeros(len(self.group), bool)
        self._is_partial[[gene for gene, flaw in self.flaws.items() if flaw.status == PARTIAL]] = True

        extents = [_extents(own.loci, len(own.lengths)) for own in genomes]
        self.sequence, self.start, self.end, self.strand = map(np.concatenate, zip(*extents, strict=True))
        self.has_locus = self.sequence != NONE

        self._longest = longest = self._longest_of_each_cell()
        self.genomes_of_group = np.bincount(self.group[longest], minlength=self.group_count)
        self._group_bounds = np.concatenate([[0], self.genomes_of_group.cumsum()])
        usual_length = self._median_lengths(longest[~self._is_partial[longest] & ~self.is_lifted[longest]])
        spared = np.maximum(LIFT_VERDICTS.tolerated_end * usual_length, LIFT_VERDICTS.slight_residues)
        self.is_short = self.length < (usual_length - spared)[self.group]
        self.is_long = self.length > (usual_length + spared)[self.group]
        self.is_whole = self.is_sound & ~self.is_short

    def genes_of(self, genome: int) -> np.ndarray:
        return np.arange(self.bounds[genome], self.bounds[genome + 1])

    def is_much_shorter(self, gene: int, other: int) -> bool:
        return bool(self.length[gene] < LIFT_VERDICTS.min_length_ratio * self.length[other])

    def differ_in_length(self, one: int, other: int) -> bool:
        return self.is_much_shorter(one, other) or self.is_much_shorter(other, one)

    def count_as_long(self, gene: int) -> int:
        """The annotations that have a gene of its group of about its length or more, its own among them."""
        genes = self.longest_genes(self.group[gene])
        is_as_long = self.length[genes] >= (1 - LIFT_VERDICTS.tolerated_end) * self.length[gene]
        return int(np.count_nonzero(is_as_long & ~self.is_lifted[genes]))

    def is_spliced(self, gene: int) -> bool:
        coding_bases = 3 * (self.length[gene] + 1)
        return bool(self.end[gene] - self.start[gene] >= coding_bases + LIFT_SOURCE.min_intron)

    def origin_of(self, gene: int) -> tuple[int, int]:
        """Its genome, and its number there."""
        genome = int(self.genome[gene])
        return genome, gene - int(self.bounds[genome])

    def genomes_with(self, group: int) -> np.ndarray:
        """Those that have an annotated gene of it."""
        return self.genome[self.longest_genes(group)]

    def longest_gene(self, genome: int, group: int) -> int | None:
        genes = self.longest_genes(group)
        return next(iter(genes[self.genome[genes] == genome].tolist()), None)

    def longest_genes(self, group: int) -> np.ndarray:
        """One for each genome that has the group."""
        return self._longest[self._group_bounds[group] : self._group_bounds[group + 1]]

    @cached_property
    def by_group(self) -> np.ndarray:
        """The genes that have a locus, in the order of their groups."""
        genes = np.flatnonzero(self.has_locus)
        return genes[np.argsort(self.group[genes], kind="stable")]

    def _longest_of_each_cell(self) -> np.ndarray:
        """A gene for each group in each genome that has it, in the order of the groups."""
        order = np.lexsort((-self.length, self._is_partial, self.genome, self.group))
        opens_cell = np.diff(self.group[order], prepend=NONE) != 0
        opens_cell |= np.diff(self.genome[order], prepend=NONE) != 0
        return order[opens_cell]

    def _median_lengths(self, genes: np.ndarray) -> np.ndarray:
        """By group. A pseudogene counts, since it is annotated to the length of a whole homolog."""
        order = np.lexsort((self.length[genes], self.group[genes]))
        rising = np.append(self.length[genes[order]], 0)
        counts = np.bincount(self.group[genes], minlength=self.group_count)
        firsts = counts.cumsum() - counts
        medians = (rising[firsts + (counts - 1) // 2] + rising[firsts + counts // 2]) / 2
        return np.where(counts > 0, medians, 0)


def _extents(loci: CodingLoci | None, genes: int) -> tuple[np.ndarray, ...]:
    """The sequence, start, end and strand of each CDS. Of its first part, if it is not colinear."""
    sequence = np.full(genes, NONE, np.int32)
    start, end = np.zeros((2, genes), np.int64)
    strand = np.zeros(genes, np.int8)
    if loci:
        placed = np.flatnonzero(np.diff(loci.bounds))
        first = loci.bounds[placed]
        last = np.where(loci.is_colinear()[placed], loci.bounds[placed + 1] - 1, first)
        sequence[placed], strand[placed] = loci.sequence[first], loci.strand[first]
        start[placed] = np.minimum(loci.start[first], loci.start[last])
        end[placed] = np.maximum(loci.end[first], loci.end[last])
    return sequence, start, end, strand
