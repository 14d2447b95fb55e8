"""The tree of a family by its sequences and their context, before it is reconciled with the species tree."""

from typing import NamedTuple

import numpy as np

from orthoduck.parameters.phylogeny import GUIDE_TREES
from orthoduck.phylogeny.family_distances import Family
from orthoduck.phylogeny.gene_order import Neighbourhoods, evenly_sampled
from orthoduck.phylogeny.joining import relaxed_linkage
from orthoduck.phylogeny.results import NONE


class GuideTree(NamedTuple):
    """Fragments and fused models are left out, since they would draw unlike genes together."""

    leaves: list[int]  # of the family; these are nodes 0 to n - 1
    joins: list[tuple[int, int]]  # join i makes node n + i
    distance: np.ndarray  # between all leaves of the family, shortened where their neighbours are conserved


def build_guide_tree(family: Family, neighbourhoods: Neighbourhoods, min_shared: int) -> GuideTree:
    distance = family.distance
    if len(distance) == 1:
        return GuideTree([0], [], distance)
    if neighbourhoods.has_positions:
        distance = np.where(
            _shared_neighbours(family, neighbourhoods) >= min_shared,
            GUIDE_TREES.syntenic_share * distance,
            distance,
        )
    leaves = np.flatnonzero(~family.is_fragment & ~family.is_fused)
    if not len(leaves):
        leaves = np.arange(len(distance))
    joins = relaxed_linkage(distance[np.ix_(leaves, leaves)], GUIDE_TREES.rate_weight)
    return GuideTree(leaves.tolist(), joins.pairs(), distance)


def _shared_neighbours(family: Family, neighbourhoods: Neighbourhoods) -> np.ndarray:
    samples = [evenly_sampled(genes.tolist()) for genes in family.genes]
    leaf_of_row = np.repeat(np.arange(len(samples)), list(map(len, samples)))
    windows = neighbourhoods.windows(np.concatenate(samples))
    labels, columns = np.unique(windows, return_inverse=True)
    has_neighbour = np.zeros((len(samples), len(labels)), np.float32)
    has_neighbour[leaf_of_row[:, None], columns.reshape(windows.shape)] = 1
    has_neighbour[:, labels == NONE] = 0
    return np.asarray(has_neighbour @ has_neighbour.T)
