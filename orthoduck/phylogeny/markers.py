"""Single-copy genes, aligned, and the distances between genomes that they give."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment import protein_pairs
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.alignment.stacking import stack
from orthoduck.parameters.phylogeny import SPECIES_TREE
from orthoduck.phylogeny.family_distances import Family
from orthoduck.phylogeny.guide_trees import GuideTree
from orthoduck.phylogeny.results import NONE
from orthoduck.phylogeny.tasks import Runner, Work
from orthoduck.runtime.jit import get, kernel

_MARKERS_PER_TASK = 100


class Markers(NamedTuple):
    """The aligned proteins of all markers, end to end. A protein that several genomes have is held once."""

    residues: np.ndarray  # 0 where a protein has no residue
    starts: np.ndarray  # by genome and marker; NONE where the genome lacks it
    lengths: np.ndarray  # of each marker's alignment

    def blocks(self) -> int:
        return max(min(SPECIES_TREE.bootstrap_blocks, len(self.lengths)), 1)

    def count_sites(self, genomes: np.ndarray, others: np.ndarray) -> np.ndarray:
        """By pair of genomes and bootstrap block: the sites that differ, and the sites that both have."""
        differences, sites = counts = np.zeros((2, len(genomes), self.blocks()), np.int64)
        _count_sites(self, genomes.astype(np.int64), others.astype(np.int64), differences, sites)
        return counts

    def distances(self, genomes: np.ndarray, others: np.ndarray) -> np.ndarray:
        return corrected_distance(*self.count_sites(genomes, others).sum(axis=2))


def corrected_distance(differences: np.ndarray, sites: np.ndarray) -> np.ndarray:
    """Substitutions per site, by Poisson's correction. Genomes that share no site are the farthest."""
    share = np.where(sites > 0, differences / np.maximum(sites, 1), 1)
    return -np.log(1 - np.minimum(share, SPECIES_TREE.max_difference))


class SingleCopyClade(NamedTuple):
    genes: np.ndarray
    is_whole_family: bool


def single_copy_clades(
    family: Family, guide: GuideTree, genome: np.ndarray, is_broken: np.ndarray
) -> list[SingleCopyClade]:
    """Cut a tree at its duplications into sets with one gene of a genome at most, as DISCO does.

    At a duplication the copy with more genomes goes on, and the other is a set of its own. No set
    has a broken gene.
    """
    finished = []
    leaves = (family.genes[leaf] for leaf in guide.leaves)
    open_sets = [_without_copies(genes[~is_broken[genes]], genome) for genes in leaves]
    for left, right in guide.joins:
        larger, smaller = sorted((open_sets[left], open_sets[right]), key=len, reverse=True)
        shared = larger.keys() & smaller.keys()
        if len(shared) > SPECIES_TREE.max_marker_overlap * len(smaller):
            finished.append(smaller)
            open_sets.append(larger)
        else:
            open_sets.append(smaller | larger)
    size = sum(map(len, family.genes))
    sets = [genes for genes in (*finished, open_sets[-1]) if len(genes) > 1]
    return [SingleCopyClade(np.array(list(genes.values())), len(genes) == size) for genes in sets]


def _without_copies(genes: np.ndarray, genome: np.ndarray) -> dict[int, int]:
    genomes, first, counts = np.unique(genome[genes], return_index=True, return_counts=True)
    return dict(zip(genomes[counts == 1].tolist(), genes[first[counts == 1]].tolist(), strict=True))


def choose_markers(clades: list[SingleCopyClade], genome: np.ndarray) -> list[np.ndarray]:
    """The fullest, first those whose family has no paralog. Then more for genomes that have too few."""
    genome_count = int(genome.max()) + 1
    ranked = [
        genes for genes, _ in sorted(clades, key=lambda clade: (-len(clade.genes), not clade.is_whole_family))
    ]
    markers_of_genome = np.zeros(genome_count, np.int64)
    chosen: list[np.ndarray] = []
    for genes in ranked:
        is_full = len(genes) >= SPECIES_TREE.min_occupancy * genome_count
        is_needed = (markers_of_genome[genome[genes]] < SPECIES_TREE.min_markers).any()
        if is_needed or (is_full and len(chosen) < SPECIES_TREE.max_markers):
            chosen.append(genes)
            markers_of_genome[genome[genes]] += 1
    return chosen


def align_markers(
    chosen: list[np.ndarray], proteins: ProteinSet, protein: np.ndarray, genome: np.ndarray, runner: Runner
) -> Markers:
    """`protein` and `genome` have an entry for each gene."""
    alleles = [np.unique(protein[genes], return_inverse=True) for genes in chosen]
    tasks = [
        [distinct for distinct, _ in alleles[first : first + _MARKERS_PER_TASK]]
        for first in range(0, len(alleles), _MARKERS_PER_TASK)
    ]
    memory = [protein_pairs.memory(int(proteins.lengths[np.concatenate(task)].max())) for task in tasks]
    parts = runner.run(Work("Aligning markers", _stack_each, proteins, tasks, memory))
    stacks = [rows for part in parts for rows in part]
    starts = np.full((int(genome.max()) + 1, len(chosen)), NONE, np.int64)
    offset = 0
    for marker, (genes, (_, allele), rows) in enumerate(zip(chosen, alleles, stacks, strict=True)):
        starts[genome[genes], marker] = offset + allele * rows.shape[1]
        offset += rows.size
    residues = np.concatenate([np.empty(0, np.uint8), *(rows.ravel() for rows in stacks)])
    return Markers(residues, starts, np.array([rows.shape[1] for rows in stacks], np.int64))


def _stack_each(proteins: ProteinSet, markers: list[np.ndarray]) -> list[np.ndarray]:
    """The proteins are numbered by length, so the reference has the median length."""
    return [
        _conserved_columns(stack(proteins, int(members[len(members) // 2]), members)) for members in markers
    ]


def _conserved_columns(rows: np.ndarray) -> np.ndarray:
    """Columns that only close relatives can align would make those seem the faster."""
    return rows[:, np.count_nonzero(rows, axis=0) >= SPECIES_TREE.min_column_occupancy * len(rows)]


@kernel
def _count_sites(
    markers: Markers, genomes: np.ndarray, others: np.ndarray, differences: np.ndarray, sites: np.ndarray
) -> None:
    blocks = differences.shape[1]
    for marker in range(len(markers.lengths)):
        for pair in range(len(genomes)):
            one, other = markers.starts[genomes[pair], marker], markers.starts[others[pair], marker]
            if one == NONE or other == NONE:
                continue
            shared = differing = np.int32(0)
            for column in range(markers.lengths[marker]):
                residue, other_residue = (
                    get(markers.residues, one + column),
                    get(markers.residues, other + column),
                )
                is_shared = (residue != 0) & (other_residue != 0)
                shared = np.int32(shared + is_shared)
                differing = np.int32(differing + (is_shared & (residue != other_residue)))
            differences[pair, marker % blocks] += differing
            sites[pair, marker % blocks] += shared
