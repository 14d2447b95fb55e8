"""The phylogeny of many genomes, from their proteins and gene order.

1. `gathering`: one search for homologs, their families, and the distances within each.
2. `guide_trees`: a tree for each family.
3. `markers`, `unrooted` and `rooting`: the species tree.
4. `calibration`, `dating` and `reconciling`: each family's history within it.
5. `gene_trees`: a tree for each orthogroup.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orthoduck.alignment import statistics
from orthoduck.alignment.self_scores import self_scores
from orthoduck.parameters.phylogeny import DISTANCES, SPECIES_TREE
from orthoduck.phylogeny import calibration, markers, rooting
from orthoduck.phylogeny.clades import Clades
from orthoduck.phylogeny.dating import Dating, Standards, Trial
from orthoduck.phylogeny.family_distances import Family
from orthoduck.phylogeny.gathering import AllGenes, gather
from orthoduck.phylogeny.gene_order import Neighbourhoods
from orthoduck.phylogeny.gene_trees import spell_tree
from orthoduck.phylogeny.given_tree import fit_given_tree
from orthoduck.phylogeny.guide_trees import GuideTree, build_guide_tree
from orthoduck.phylogeny.lineages import FamilyGenes
from orthoduck.phylogeny.reconciling import Reconciler
from orthoduck.phylogeny.results import NONE, GeneFates, GeneTrees, Phylogeny, SpeciesTree
from orthoduck.phylogeny.tasks import Runner, Work
from orthoduck.phylogeny.unrooted import build_unrooted

_GENES_PER_TASK = 20_000
GuidedFamily = tuple[Family, GuideTree]


class _Setting(NamedTuple):
    clades: Clades
    ranks: np.ndarray  # of each gene's genome
    neighbourhoods: Neighbourhoods
    standards: Standards


def find_phylogeny(genes: AllGenes, given_tree: SpeciesTree | None, runner: Runner) -> Phylogeny:
    families, neighbourhoods = gather(genes, runner)
    families = list(_with_unknown_proteins_apart(families, genes))
    return phylogeny_of_families(genes, families, neighbourhoods, given_tree, runner)


def phylogeny_of_families(
    genes: AllGenes,
    families: list[Family],
    neighbourhoods: Neighbourhoods,
    given_tree: SpeciesTree | None,
    runner: Runner,
) -> Phylogeny:
    guided = _with_guide_trees(families, neighbourhoods, Standards())

    single_copy = [
        clade for own in guided for clade in markers.single_copy_clades(*own, genes.genome, genes.is_broken)
    ]
    chosen = markers.choose_markers(single_copy, genes.genome)
    aligned = markers.align_markers(chosen, genes.proteins, genes.protein, genes.genome, runner)
    if given_tree:
        species_tree, rooted_by = fit_given_tree(given_tree, aligned), "the tree that was given"
    else:
        species_tree, rooted_by = _infer_species_tree(guided, aligned)
    del aligned, single_copy

    clades = Clades(species_tree)
    setting = _Setting(clades, clades.rank_of_genome[genes.genome], neighbourhoods, Standards())
    trials, provisional = _try_out(guided, setting, runner)
    standards = calibration.learn_from_orthologs(trials)
    if neighbourhoods.has_positions:  # large families lie side by side by chance, and orthogroups seldom
        neighbourhoods = Neighbourhoods(genes.sequence, provisional, genes.genome)
        guided = _with_guide_trees(families, neighbourhoods, standards)
    setting = setting._replace(neighbourhoods=neighbourhoods, standards=standards)
    trials, _ = _try_out(guided, setting, runner)
    setting = setting._replace(standards=calibration.calibrate(trials, setting.standards))
    parts = runner.run(Work("Building gene trees", _build_trees, setting, _in_tasks(guided)))
    gene_trees = _concatenated([trees for part in parts for trees in part])
    return Phylogeny(
        species_tree, rooted_by, len(chosen), gene_trees, _fates(families, gene_trees, genes.is_broken)
    )


def _with_unknown_proteins_apart(families: list[Family], genes: AllGenes) -> Iterator[Family]:
    """Masked or tiny proteins are identical by chance. Their known residues must show homology."""
    scores = self_scores(genes.proteins)
    for family in families:
        protein = genes.protein[family.genes[0][0]]
        residues = genes.proteins.residues_of(protein)
        search_space = max(len(residues), 1) ** 2
        if (
            len(family.genes) == 1
            and statistics.significance(scores[protein], search_space) < DISTANCES.min_homolog_bits
        ):
            for gene in family.genes[0].tolist():
                yield family._replace(genes=[np.array([gene])], genomes=[1 << int(genes.genome[gene])])
        else:
            yield family


def _infer_species_tree(guided: list[GuidedFamily], aligned: markers.Markers) -> tuple[SpeciesTree, str]:
    """A stray plasmid is far from all. It cannot show which copies are old, so it must not take the root."""
    counts = np.count_nonzero(aligned.starts != NONE, axis=1)
    is_stray = counts < SPECIES_TREE.min_markers
    strays = np.flatnonzero(is_stray).tolist() if np.count_nonzero(~is_stray) >= 2 else []
    duplications = (each for own in guided for each in rooting.list_duplications(*own))
    tree, how = rooting.root_species_tree(
        build_unrooted(aligned), duplications, sum(1 << genome for genome in strays)
    )
    if not counts.any():
        how += "; the genomes share no single-copy gene, so the tree is arbitrary"
    elif strays:
        how += f"; too few shared genes place {len(strays):,} of the genomes"
    return tree, how


def _with_guide_trees(
    families: list[Family], neighbourhoods: Neighbourhoods, standards: Standards
) -> list[GuidedFamily]:
    return [(family, build_guide_tree(family, neighbourhoods, standards.min_shared)) for family in families]


def _in_tasks(guided: list[GuidedFamily]) -> list[list[GuidedFamily]]:
    tasks: list[list[GuidedFamily]] = []
    genes = _GENES_PER_TASK
    for own in guided:
        if genes >= _GENES_PER_TASK:
            tasks.append([])
            genes = 0
        tasks[-1].append(own)
        genes += sum(map(len, own[0].genes))
    return tasks


def _reconciler(setting: _Setting, family: Family, guide: GuideTree) -> Reconciler:
    genes = FamilyGenes(family, setting.ranks, setting.neighbourhoods, setting.clades)
    return Reconciler(genes, guide, Dating(genes, setting.standards))


def _try_out(guided: list[GuidedFamily], setting: _Setting, runner: Runner) -> tuple[list[Trial], np.ndarray]:
    """Reconcile for a trial. Also gives each gene the lowest gene of its orthogroup."""
    parts = runner.run(Work("Dating duplications", _try_dating, setting, _in_tasks(guided)))
    orthogroup = np.arange(len(setting.ranks))
    for _, orthogroups in parts:
        for genes in orthogroups:
            orthogroup[genes] = genes.min()
    return [trial for trials, _ in parts for trial in trials], orthogroup


def _try_dating(setting: _Setting, guided: list[GuidedFamily]) -> tuple[list[Trial], list[np.ndarray]]:
    trials: list[Trial] = []
    orthogroups = []
    for family, guide in guided:
        if len(family.genes) == 1:  # it has no distance to learn from
            orthogroups.append(family.genes[0])
            continue
        reconciler = _reconciler(setting, family, guide)
        for orthogroup in reconciler.orthogroups():
            reconciler.dating.note_orthologs(orthogroup)
            orthogroups.append(
                np.array([gene for own in orthogroup.with_copies() for gene in own.genes.values()])
            )
        trials += reconciler.dating.trials.values()
    return trials, orthogroups


def _build_trees(setting: _Setting, guided: list[GuidedFamily]) -> list[GeneTrees]:
    trees = []
    for family, guide in guided:
        if sum(map(len, family.genes)) > 1:
            reconciler = _reconciler(setting, family, guide)
            orthogroups = [own for own in reconciler.orthogroups() if len(own.genes) > 1 or own.copies]
            trees += [spell_tree(own, reconciler.genes) for own in orthogroups]
    return trees


def _concatenated(trees: list[GeneTrees]) -> GeneTrees:
    none = GeneTrees(
        *(np.empty(0, kind) for kind in (np.int32, np.int32, np.int32, bool, np.int8, np.float32))
    )
    whole = GeneTrees(*map(np.concatenate, zip(none, *trees, strict=True)))
    sizes = np.array([len(tree.parent) for tree in trees], np.int32)
    first_nodes = np.repeat(sizes.cumsum(dtype=np.int32) - sizes, sizes)
    return whole._replace(parent=np.where(whole.parent == NONE, NONE, whole.parent + first_nodes))


def _fates(families: list[Family], trees: GeneTrees, is_broken: np.ndarray) -> GeneFates:
    gene_count = len(is_broken)
    family, orthogroup, lineal_group, nearest = np.full((4, gene_count), NONE)
    is_fused = np.zeros(gene_count, bool)
    is_leaf = trees.gene != NONE
    orthogroup[trees.gene[is_leaf]] = (np.cumsum(trees.parent == NONE) - 1)[is_leaf]
    lineal_group[trees.gene[is_leaf]] = _lineal_groups(trees)[is_leaf]
    for number, own in enumerate(families):
        if len(members := np.concatenate(own.genes)) == 1:
            continue
        family[members] = number
        for leaf, genes in enumerate(own.genes):
            is_fused[genes] = own.is_fused[leaf]
            if len(genes) == 1 and orthogroup[genes[0]] == NONE:
                is_homolog = (own.bits[leaf] >= DISTANCES.min_homolog_bits) & (
                    np.arange(len(own.genes)) != leaf
                )
                if is_homolog.any():
                    nearest[genes] = own.genes[
                        int(np.where(is_homolog, own.distance[leaf], np.inf).argmin())
                    ][0]
    return GeneFates(family, orthogroup, lineal_group, is_fused & ~is_broken, nearest)


def _lineal_groups(trees: GeneTrees) -> np.ndarray:
    """For each node. The second child of a duplication starts a new one."""
    nodes = np.arange(len(trees.parent))
    is_second_copy = trees.is_duplication[trees.parent] & (nodes != trees.parent + 1)
    origin = np.where((trees.parent == NONE) | is_second_copy, nodes, trees.parent)
    while (origin[origin] != origin).any():
        origin = origin[origin]
    has_several = np.bincount(origin[trees.gene != NONE], minlength=len(nodes)) > 1
    return np.where(has_several[origin], np.cumsum(has_several)[origin] - 1, NONE)
