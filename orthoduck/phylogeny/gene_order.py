"""The context of a gene: the families of the genes around it."""

import itertools
from collections.abc import Iterable

import numpy as np

from orthoduck.parameters.phylogeny import GENE_ORDER
from orthoduck.phylogeny.results import NONE


class Neighbourhoods:
    """Genes come in order of position. Those whose family is in one genome tell nothing, and are skipped."""

    def __init__(self, sequence: np.ndarray, family: np.ndarray, genome: np.ndarray) -> None:
        """Each array has an entry for each gene. No two genomes have a sequence of the same number."""
        first_genome = np.zeros(family.max() + 1, np.int64)
        first_genome[family] = genome
        is_shared_family = np.zeros(len(first_genome), bool)
        is_shared_family[family[genome != first_genome[family]]] = True
        is_landmark = is_shared_family[family]

        self.family, self.sequence = family, sequence
        self._is_landmark = is_landmark
        self._landmarks = np.flatnonzero(is_landmark)
        self._landmarks_before = np.cumsum(is_landmark) - is_landmark
        self.has_positions = bool((sequence[1:] == sequence[:-1]).any())

    def beside(self, genes: np.ndarray, step: int | np.ndarray) -> np.ndarray:
        """The family so many landmarks after each gene, or before it; NONE past the end, and for its own."""
        if not len(self._landmarks):
            return np.full(np.broadcast(genes, step).shape, NONE)
        rank = self._landmarks_before[genes] + step - ((step > 0) & ~self._is_landmark[genes])
        near = self._landmarks[np.clip(rank, 0, len(self._landmarks) - 1)]
        is_there = (rank >= 0) & (rank < len(self._landmarks)) & (self.sequence[near] == self.sequence[genes])
        return np.where(is_there & (self.family[near] != self.family[genes]), self.family[near], NONE)

    def windows(self, genes: np.ndarray) -> np.ndarray:
        """A row of families for each gene."""
        steps = np.array([step for step in range(-GENE_ORDER.window, GENE_ORDER.window + 1) if step])
        return self.beside(genes[:, None], steps)

    def are_near(self, gene: int, other: int) -> bool:
        """Such genes share their neighbours whatever their history."""
        apart = abs(self._landmarks_before[gene] - self._landmarks_before[other])
        return bool(self.sequence[gene] == self.sequence[other] and apart <= 2 * GENE_ORDER.window)


def evenly_sampled(items: list[int]) -> list[int]:
    step = -(-len(items) // GENE_ORDER.sampled_genes)
    return items[:: max(step, 1)]


def most_shared(windows: Iterable[frozenset[int]], others: Iterable[frozenset[int]]) -> int:
    return max((len(one & other) for one, other in itertools.product(windows, others)), default=0)


def pairs_in_one_place(
    neighbourhoods: Neighbourhoods, genome: np.ndarray, is_sought: np.ndarray
) -> np.ndarray:
    """Rows of two genes, of different families and genomes, that lie between the same two families.

    The first of each pair `is_sought`. Only a few genes are tried in each place, so there is no square.
    """
    genes = np.arange(len(genome))
    family_count = int(neighbourhoods.family.max()) + 1
    flanks = range(1, GENE_ORDER.flank_families + 1)
    places, placed = [], []
    for before, after in itertools.product(flanks, flanks):
        if before + after <= GENE_ORDER.flank_families + 1:
            one, other = neighbourhoods.beside(genes, -before), neighbourhoods.beside(genes, after)
            is_flanked = (one != NONE) & (other != NONE) & (one != other)
            places.append((np.minimum(one, other) * family_count + np.maximum(one, other))[is_flanked])
            placed.append(genes[is_flanked])
    place, gene = np.concatenate(places), np.concatenate(placed)
    is_wanted = np.isin(place, place[is_sought[gene]])
    place, gene = place[is_wanted], gene[is_wanted]

    # One gene stands for its family in each place.
    order = np.lexsort((gene, neighbourhoods.family[gene], place))
    place, gene = place[order], gene[order]
    is_first = (np.diff(place, prepend=-1) != 0) | (np.diff(neighbourhoods.family[gene], prepend=-1) != 0)
    place, gene = place[is_first], gene[is_first]

    found = [np.empty((0, 2), np.int64)]
    for offset in range(1, GENE_ORDER.window):
        one, other = gene[:-offset], gene[offset:]
        is_pair = (place[:-offset] == place[offset:]) & (genome[one] != genome[other])
        found.append(np.column_stack([one, other])[is_pair & (is_sought[one] | is_sought[other])])
    return np.unique(np.concatenate(found), axis=0)
