"""Made-up phylogenies: written by hand, or drawn with duplications and losses along a random tree."""

import random
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from orthoduck.database import files
from orthoduck.database.schema import GROUPS
from orthoduck.jobs.groups.genes import Genes, Labels
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.reading import ReadGenome
from orthoduck.jobs.groups.storing import store_phylogeny
from orthoduck.orthology.gene_sets import GeneSet
from orthoduck.pangenome.description import describe_groups
from orthoduck.phylogeny.results import NONE, GeneFates, GeneTrees, Phylogeny, Role, SpeciesTree
from orthoduck.readers.folders.pairing import GenomeFiles
from orthoduck.runtime.resources import Resources

MOST_LEAVES = 16  # the slow twins are cubic
PROTEIN = "MKVLAAGIWDEHRSTNQCYFPMKVHLEGWD"


@dataclass(eq=False)
class Node:
    """Of a species tree; or of a gene tree, and then it has a species."""

    name: str = ""
    children: list = field(default_factory=list)
    species: "Node | None" = None
    is_duplication: bool = False
    is_decided: bool = True  # the first child of the duplication is lineal, and the second collateral

    def preorder(self):
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.children)

    def leaves(self):
        return [node for node in self.preorder() if not node.children]


@dataclass
class History:
    species: Node
    trees: list
    unassigned: list = field(default_factory=list)  # leaves
    nearest: dict = field(default_factory=dict)  # by the names of genes

    def genes(self):
        return [leaf for tree in self.trees for leaf in tree.leaves()] + self.unassigned


def random_species(chance, count):
    clades = [Node(f"s{number}") for number in range(count)]
    while len(clades) > 1:
        clades.append(Node(children=[clades.pop(chance.randrange(len(clades))) for _ in range(2)]))
    return clades[0]


def random_history(seed, genomes=6, families=6, duplication=0.25, loss=0.2):
    chance = random.Random(seed)
    root = random_species(chance, genomes)

    def descend(species):
        if species is not root and chance.random() < duplication:
            node = Node("", [descend(species), descend(species)], species, True, chance.random() < 0.6)
        elif species is not root and chance.random() < loss:
            return None
        elif not species.children:
            return Node(species=species)
        else:
            node = Node("", [descend(child) for child in species.children], species)
        kept = [child for child in node.children if child]
        return node if len(kept) == 2 else kept[0] if kept else None

    origins = [root] * 2 * genomes + list(root.preorder())
    history = History(root, [])
    while len(history.trees) < families:
        tree = descend(chance.choice(origins))
        if tree and 2 <= len(tree.leaves()) <= MOST_LEAVES:
            history.trees.append(tree)
    history.unassigned = [Node(species=leaf) for leaf in root.leaves()]
    for number, gene in enumerate(history.genes()):
        gene.name = f"g{number}"
    return history


def lineal_groups(tree):
    """The first child of a duplication carries the group on."""
    group_of, groups = {tree: []}, []
    for node in tree.preorder():
        for place, child in enumerate(node.children):
            group_of[child] = [] if node.is_duplication and place else group_of[node]
        if not node.children:
            group_of[node].append(node)
            if len(group_of[node]) == 2:
                groups.append(group_of[node])
    return groups


def as_phylogeny(history):
    """Gives the genomes, and their phylogeny."""
    species = {node: number for number, node in enumerate(history.species.preorder())}
    place = {leaf: number for number, leaf in enumerate(history.species.leaves())}
    by_genome = {leaf: [] for leaf in place}
    for gene in history.genes():
        by_genome[gene.species].append(gene)
    key = {gene: number for number, gene in enumerate(gene for own in by_genome.values() for gene in own)}
    nodes = {node: at for at, node in enumerate(node for tree in history.trees for node in tree.preorder())}
    role = np.zeros(len(nodes), np.int8)
    for node in nodes:
        if node.is_duplication:
            roles = [Role.LINEAL, Role.COLLATERAL] if node.is_decided else Role.UNDECIDED
            role[[nodes[child] for child in node.children]] = roles
    orthogroup, lineal_group, nearest = np.full((3, len(key)), NONE)
    for number, tree in enumerate(history.trees):
        orthogroup[[key[leaf] for leaf in tree.leaves()]] = number
    for number, group in enumerate(group for tree in history.trees for group in lineal_groups(tree)):
        lineal_group[[key[leaf] for leaf in group]] = number
    for name, homolog in history.nearest.items():
        key_of_name = {gene.name: number for gene, number in key.items()}
        nearest[key_of_name[name]] = key_of_name[homolog]
    phylogeny = Phylogeny(
        SpeciesTree(
            _parents(species),
            np.array([place.get(node, NONE) for node in species]),
            np.array([np.nan, *[0.25] * (len(species) - 1)]),
            np.full(len(species), np.nan),
        ),
        "a made-up history",
        3,
        GeneTrees(
            _parents(nodes),
            np.array([key.get(node, NONE) for node in nodes], int),
            np.array([species[node.species] for node in nodes], int),
            np.array([node.is_duplication for node in nodes], bool),
            role,
            np.full(len(nodes), 0.5),
        ),
        GeneFates(orthogroup, orthogroup, lineal_group, np.zeros(len(key), bool), nearest),
    )
    return [genome(leaf.name, [gene.name for gene in own]) for leaf, own in by_genome.items()], phylogeny


def _parents(number_of):
    parent = np.full(len(number_of), NONE)
    for node, number in number_of.items():
        for child in node.children:
            parent[number_of[child]] = number
    return parent


def genome(name, gene_ids):
    """Its content is its genes' ids, and it has no positions."""
    nothing, zeros = [None] * len(gene_ids), np.zeros(len(gene_ids), int)
    gene_set = GeneSet(np.arange(len(gene_ids)), zeros, zeros, zeros, [PROTEIN] * len(gene_ids))
    genes = Genes(gene_set, Labels(gene_ids, nothing, nothing, nothing, gene_ids), {}, zeros[:0], None)
    own_files = GenomeFiles(name, Path(f"{name}.faa"), None, True, [])
    return ReadGenome(own_files, ("", None), "", genes, " ".join(gene_ids), len(PROTEIN) * len(gene_ids))


def store(history, folder, amend=""):
    """As a run into this folder does, with the SQL `amend` in place of the DNA. Gives the database's path."""
    job = FolderJob(Path("genomes"), folder, Resources.choose(1))
    folder.mkdir(exist_ok=True)
    with files.creating(folder / "new.duckdb", job.resources, GROUPS) as database:
        store_phylogeny(database, job, *as_phylogeny(history))
        if amend:
            database.connection.execute(amend)
        describe_groups(database)
    return (folder / "new.duckdb").replace(job.database)


def written(species, *trees, unassigned="", nearest=None):
    """From nested pairs of names. A gene's name begins with its genome's, which is one letter.

    A tuple is a speciation. A list is a duplication, which is undecided if "?" follows its two children.
    """

    def clade(own):
        return Node(own) if isinstance(own, str) else Node(children=list(map(clade, own)))

    root = clade(species)
    by_name = {leaf.name[0]: leaf for leaf in root.leaves()}

    def gene_tree(own):
        if isinstance(own, str):
            return Node(own, species=by_name[own[0]])
        node = Node("", list(map(gene_tree, own[:2])), None, isinstance(own, list), len(own) == 2)
        below = {leaf.species for leaf in node.leaves()}
        node.species = [each for each in root.preorder() if below <= set(each.leaves())][-1]
        return node

    return History(root, list(map(gene_tree, trees)), list(map(gene_tree, unassigned.split())), nearest or {})
