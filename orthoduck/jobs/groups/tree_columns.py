"""Turn the trees of a phylogeny into the columns of the database.

In preorder the leaves below a node follow one another, so a clade is a range of numbers.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.database.groups import Columns
from orthoduck.phylogeny.results import NONE, GeneTrees, Role, SpeciesTree


class _LeafRanges(NamedTuple):
    first_leaf: np.ndarray
    split_leaf: np.ndarray  # the first below the second child; NONE at a leaf
    end_leaf: np.ndarray


def species_columns(tree: SpeciesTree, genomes: Sequence[str]) -> Columns:
    ranges = _leaf_ranges(tree.parent)
    return tree._asdict() | {
        "node_key": np.arange(len(tree.parent)),
        "node": np.array(_node_names(tree, genomes), object),
        "depth": _depths(tree.parent),
        "first_leaf": ranges.first_leaf,
        "end_leaf": ranges.end_leaf,
    }


def gene_tree_columns(trees: GeneTrees, species_tree: SpeciesTree, orthogroup_of_gene: np.ndarray) -> Columns:
    ranges = _leaf_ranges(trees.parent)
    is_root, root = trees.parent == NONE, _roots(trees.parent)
    depth_of_parent = _depths(species_tree.parent)[trees.species_node[trees.parent]]
    follows_speciation = ~trees.is_duplication[trees.parent]
    gene_of_leaf = trees.gene[trees.gene != NONE]
    return ranges._asdict() | {
        "orthogroup": orthogroup_of_gene[gene_of_leaf[ranges.first_leaf]],
        "node": np.arange(len(root), dtype=np.int32) - root,
        "parent": np.where(is_root, NONE, trees.parent - root),
        "is_duplication": trees.is_duplication,
        "species_key": trees.species_node,
        "role": trees.role,
        "length": trees.length,
        "top_depth": np.where(is_root, 0, depth_of_parent + follows_speciation),
    }


def leaf_columns(trees: GeneTrees, gene_count: int) -> Columns:
    """Each gene's leaf, and the latest copies that it descends from; NONE where it has none."""
    is_leaf, root = trees.gene != NONE, _roots(trees.parent)
    of_leaves = {"leaf": np.arange(np.count_nonzero(is_leaf))}
    marks = {"latest_copy": trees.role != Role.NO_COPY, "latest_collateral": trees.role == Role.COLLATERAL}
    for name, is_marked in marks.items():
        stays = is_marked | (trees.parent == NONE)
        reached = _follow(np.where(stays, np.arange(len(root)), trees.parent))
        of_leaves[name] = np.where(is_marked[reached], reached - root, NONE)[is_leaf]
    columns = {name: np.full(gene_count, NONE, np.int32) for name in of_leaves}
    for name, values in of_leaves.items():
        columns[name][trees.gene[is_leaf]] = values
    return columns


def _node_names(tree: SpeciesTree, genomes: Sequence[str]) -> list[str]:
    taken, names, inner_count = set(genomes), [], 0
    for genome in tree.genome.tolist():
        if genome != NONE:
            names.append(genomes[genome])
            continue
        name = f"N{inner_count}"
        while name in taken:
            name += "_"
        names.append(name)
        inner_count += 1
    return names


def _depths(parent: np.ndarray) -> np.ndarray:
    depth = np.zeros(len(parent), np.int32)
    for node in range(1, len(parent)):
        depth[node] = depth[parent[node]] + 1
    return depth


def _roots(parent: np.ndarray) -> np.ndarray:
    return np.maximum.accumulate(np.where(parent == NONE, np.arange(len(parent), dtype=np.int32), 0))


def _leaf_ranges(parent: np.ndarray) -> _LeafRanges:
    nodes = np.arange(len(parent), dtype=np.int32)
    second_child = nodes.copy()  # a leaf points to itself
    has_parent = parent != NONE
    np.maximum.at(second_child, parent[has_parent], nodes[has_parent])
    is_leaf = second_child == nodes
    first_leaf = is_leaf.cumsum(dtype=np.int32) - is_leaf
    split_leaf = np.where(is_leaf, NONE, first_leaf[second_child])
    return _LeafRanges(first_leaf, split_leaf, first_leaf[_follow(second_child)] + 1)


def _follow(pointers: np.ndarray) -> np.ndarray:
    """Where each chain of pointers ends. Each round doubles the steps, so a deep tree takes few."""
    while not np.array_equal(further := pointers[pointers], pointers):
        pointers = further
    return pointers
