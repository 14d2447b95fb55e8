"""The median identity of the lineal orthologs of two genomes, for a number of pairs that is not quadratic."""

import itertools
from collections.abc import Sequence

import numpy as np

from orthoduck.alignment.protein_pairs import Pairs, align
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.parameters.groups import IDENTITY
from orthoduck.phylogeny.results import NONE, Phylogeny, SpeciesTree

KERNELS = ["alignment.protein_pairs", "alignment.profile"]
_NOWHERE = (np.inf, NONE)


def median_identities(
    phylogeny: Phylogeny, proteins: np.ndarray, gene_counts: Sequence[int], threads: int
) -> dict[tuple[int, int], float]:
    """Pairs of genomes that share no lineal group are left out."""
    starts = np.cumsum([0, *gene_counts])
    pairs = _chosen_pairs(phylogeny.species_tree, len(gene_counts))
    size = min(IDENTITY.max_sample, max(IDENTITY.min_sample, IDENTITY.total_sample // len(pairs)))
    samples = [_sample_orthologs(phylogeny.genes.lineal_group, starts, pair, size) for pair in pairs]
    identities = _identities(proteins[np.concatenate(samples)], threads)
    by_pair = np.split(identities, np.cumsum([len(sample) for sample in samples])[:-1])
    return {pair: float(np.median(own)) for pair, own in zip(pairs, by_pair, strict=True) if len(own)}


def _chosen_pairs(tree: SpeciesTree, genome_count: int) -> list[tuple[int, int]]:
    if genome_count <= IDENTITY.max_genomes_in_all_pairs:
        return list(itertools.combinations(range(genome_count), 2))
    return sorted({(min(pair), max(pair)) for pair in nearest_relatives(tree).items()})


def nearest_relatives(tree: SpeciesTree) -> dict[int, int]:
    """For each genome, the one at the least distance along the branches. An unknown length counts as 1."""
    parent, genome = tree.parent.tolist(), tree.genome.tolist()
    length = np.nan_to_num(tree.length, nan=1.0).tolist()
    children: list[list[int]] = [[] for _ in parent]
    for node in range(1, len(parent)):
        children[parent[node]].append(node)

    def across(nearest: tuple[float, int], branch: int) -> tuple[float, int]:
        return nearest[0] + length[branch], nearest[1]

    # The distance from each node to the nearest genome within its clade, and to the nearest outside it.
    within, outside = [(0.0, own) for own in genome], [_NOWHERE] * len(parent)
    for node in reversed(range(len(parent))):
        if children[node]:
            within[node] = min(across(within[child], child) for child in children[node])
    for node in range(len(parent)):
        for child, sibling in itertools.permutations(children[node], 2):
            outside[child] = across(min(outside[node], across(within[sibling], sibling)), child)
    return {own: outside[node][1] for node, own in enumerate(genome) if own != NONE}


def _sample_orthologs(
    lineal_group: np.ndarray, starts: np.ndarray, genomes: tuple[int, int], size: int
) -> np.ndarray:
    """Rows of two genes, evenly spaced along the first genome."""
    genes1, genes2 = (
        starts[own] + np.flatnonzero(lineal_group[starts[own] : starts[own + 1]] != NONE) for own in genomes
    )
    _, at1, at2 = np.intersect1d(lineal_group[genes1], lineal_group[genes2], return_indices=True)
    orthologs = np.column_stack([genes1[at1], genes2[at2]])[np.argsort(at1)]
    if len(orthologs) <= size:
        return orthologs
    return orthologs[np.arange(size) * len(orthologs) // size]


def _identities(protein_pairs: np.ndarray, threads: int) -> np.ndarray:
    """Of each row of two proteins. Gaps count as columns, as in the database of a pair."""
    identities = np.ones(len(protein_pairs))
    differs = protein_pairs[:, 0] != protein_pairs[:, 1]  # among strains, few do
    if differs.any():
        proteins, numbers = ProteinSet.distinct(protein_pairs[differs].ravel().tolist())
        query, target = numbers[0::2], numbers[1::2]
        no_seed, not_doubtful = np.zeros_like(query), np.zeros(len(query), bool)
        found = align(proteins, Pairs(query, target, no_seed, not_doubtful), threads)
        columns = (found.end1 - found.start1) + (found.end2 - found.start2) - found.columns
        identities[differs] = found.identical / np.maximum(columns, 1)
    return identities
