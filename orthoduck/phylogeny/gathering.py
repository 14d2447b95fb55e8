"""From the proteins of all genomes to families that are ready for their trees."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment import statistics
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.alignment.self_scores import self_scores
from orthoduck.parameters.phylogeny import COLLAPSING, GENE_ORDER
from orthoduck.phylogeny.aligning import align_pairs, unseeded
from orthoduck.phylogeny.collapsing import find_representatives
from orthoduck.phylogeny.diagonals import Diagonals
from orthoduck.phylogeny.families import coarsen_giants, gather_families
from orthoduck.phylogeny.family_distances import Family, Leaves, measure_families
from orthoduck.phylogeny.gene_order import Neighbourhoods, pairs_in_one_place
from orthoduck.phylogeny.homologs import Homologs, find_homologs
from orthoduck.phylogeny.results import NONE
from orthoduck.phylogeny.tasks import Runner

_PAIRS_AT_ONCE = 20_000


class AllGenes(NamedTuple):
    """The arrays have an entry for each gene, genome after genome, and in order of position."""

    proteins: ProteinSet  # the distinct ones, from the longest
    protein: np.ndarray
    genome: np.ndarray
    sequence: np.ndarray  # numbered across the genomes; a gene without a position has one of its own
    is_broken: np.ndarray  # a pseudogene, or a model that is known to hold only a part of its gene


def gather(genes: AllGenes, runner: Runner) -> tuple[list[Family], Neighbourhoods]:
    representatives, leaf = np.unique(_collapse(genes, runner)[genes.protein], return_inverse=True)
    proteins = genes.proteins.subset(representatives)
    scores = self_scores(proteins)
    genomes = _genomes_of_leaves(leaf, genes.genome, len(proteins))

    homologs = find_homologs(proteins, scores, genomes, runner)
    family = gather_families(homologs, genomes)
    neighbourhoods = Neighbourhoods(genes.sequence, family[leaf], genes.genome)
    if neighbourhoods.has_positions:
        faint = _find_faint_orthologs(proteins, scores, leaf, genes.genome, neighbourhoods, runner)
        homologs = Homologs.concatenate([homologs, faint])
        family = gather_families(homologs, genomes)
        neighbourhoods = Neighbourhoods(genes.sequence, family[leaf], genes.genome)

    leaf = coarsen_giants(homologs, family)[leaf]
    leaves = Leaves(
        proteins,
        scores,
        _grouped(leaf, len(proteins)),
        _genomes_of_leaves(leaf, genes.genome, len(proteins)),
        np.bincount(leaf[~genes.is_broken], minlength=len(proteins)) == 0,
    )
    used = np.unique(leaf)
    members = [used[own] for own in _grouped(family[used], 0) if len(own)]
    return list(measure_families(leaves, members, Diagonals(homologs, family), runner)), neighbourhoods


def _collapse(genes: AllGenes, runner: Runner) -> np.ndarray:
    """Paralogs are collapsed only if they are all but identical, so that their tree can tell them apart."""
    everything = np.arange(len(genes.proteins))
    representative = find_representatives(
        genes.proteins, everything, COLLAPSING.min_identity, runner, "Collapsing proteins"
    )
    genome_count = int(genes.genome.max()) + 1
    protein, genome = np.divmod(np.unique(genes.protein * genome_count + genes.genome), genome_count)
    keys, counts = np.unique(representative[protein] * genome_count + genome, return_counts=True)
    paralogs = np.flatnonzero(np.isin(representative, keys[counts > 1] // genome_count))
    if len(paralogs):
        closer = find_representatives(
            genes.proteins, paralogs, COLLAPSING.min_paralog_identity, runner, "Collapsing paralogs"
        )
        representative[paralogs] = closer[paralogs]
    return representative


def _find_faint_orthologs(
    proteins: ProteinSet,
    scores: np.ndarray,
    leaf: np.ndarray,
    genome: np.ndarray,
    neighbourhoods: Neighbourhoods,
    runner: Runner,
) -> Homologs:
    """Genes in the same place are aligned, seed or no seed, if one's family lacks many genomes."""
    family = neighbourhoods.family
    genomes = _genomes_of_leaves(family, genome, len(proteins))
    genome_count = int(genome.max()) + 1
    is_sought = np.array([2 * own.bit_count() <= genome_count for own in genomes])[family]
    genes = pairs_in_one_place(neighbourhoods, genome, is_sought)
    pairs, first = np.unique(np.sort(leaf[genes], axis=1), axis=0, return_index=True)
    flanked = unseeded(*pairs.T)
    alignments = align_pairs(proteins, flanked, runner, "Comparing genes in one place")
    bits = statistics.significance(alignments.score, proteins.lengths[pairs].prod(axis=1))
    # Among many strains, unrelated genes are often gained in one place, and hardly any ortholog is faint.
    # So there the threshold rises with the number of trials, as in Bonferroni's correction.
    by_leaf = Neighbourhoods(neighbourhoods.sequence, leaf, genome)
    parts = np.array_split(genes[first], len(first) // _PAIRS_AT_ONCE + 1)
    is_in_strains = np.concatenate([_have_the_same_neighbours(part, by_leaf) for part in parts])
    needed_in_strains = np.log2(max(is_in_strains.sum(), 1) / GENE_ORDER.max_chance_pairs)
    needed = np.maximum(GENE_ORDER.min_flanked_bits, is_in_strains * needed_in_strains)
    return Homologs.of(flanked, alignments, scores).select(bits >= needed)


def _have_the_same_neighbours(genes: np.ndarray, by_leaf: Neighbourhoods) -> np.ndarray:
    """For rows of two genes, whether most of their neighbours are nearly identical."""
    one, other = by_leaf.windows(genes[:, 0]), by_leaf.windows(genes[:, 1])
    is_shared = (one[:, :, None] == other[:, None, :]).any(axis=2) & (one != NONE)
    fewest = np.minimum(np.count_nonzero(one != NONE, axis=1), np.count_nonzero(other != NONE, axis=1))
    return np.asarray(2 * is_shared.sum(axis=1) > fewest)


def _genomes_of_leaves(leaf: np.ndarray, genome: np.ndarray, leaf_count: int) -> list[int]:
    genomes = [0] * leaf_count
    for own_leaf, own_genome in zip(leaf.tolist(), genome.tolist(), strict=True):
        genomes[own_leaf] |= 1 << own_genome
    return genomes


def _grouped(labels: np.ndarray, count: int) -> list[np.ndarray]:
    """For each label from 0, the indexes that have it."""
    return np.split(np.argsort(labels, kind="stable"), np.bincount(labels, minlength=count).cumsum()[:-1])
