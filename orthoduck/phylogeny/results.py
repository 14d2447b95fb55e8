"""What the phylogeny of a set of genomes is made of.

Genomes are numbered in the order in which they were given, and genes from 0, genome after genome. Trees are
rooted and binary, and their nodes are listed in preorder: a node, all below its first child, and the rest.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

NONE = -1


class SpeciesTree(NamedTuple):
    """Each array has an entry for each node."""

    parent: np.ndarray  # NONE at the root
    genome: np.ndarray  # NONE at an inner node
    length: np.ndarray  # of the branch above, in substitutions per site; NaN if unknown
    support: np.ndarray  # of the branch above, from 0 to 1; NaN at leaves, at the root, and if unknown


class Role(IntEnum):
    """Of a node whose parent is a duplication. The first child carries its parent's lineal group on."""

    NO_COPY = 0  # its parent is a speciation, or it has none
    LINEAL = 1  # its neighbours show that it stayed in place
    COLLATERAL = 2
    UNDECIDED = 3


class GeneTrees(NamedTuple):
    """The reconciled tree of each orthogroup, one after another. Each array has an entry for each node.

    A speciation lies at its species node, and its children lie below different children of that. A
    duplication lies on the branch above its species node, which is never the root. Losses have no nodes.
    """

    parent: np.ndarray  # NONE at the root of an orthogroup
    gene: np.ndarray  # NONE at an inner node
    species_node: np.ndarray
    is_duplication: np.ndarray
    role: np.ndarray
    length: np.ndarray  # of the branch above, in substitutions per site


class GeneFates(NamedTuple):
    """Each array has an entry for each gene. A gene that is alone in a group has NONE for it."""

    family: np.ndarray  # homologs, which may make several orthogroups
    orthogroup: np.ndarray  # the number of its tree, from 0
    lineal_group: np.ndarray  # has at most one gene of a genome, and lies within an orthogroup
    is_fused: np.ndarray
    nearest_homolog: np.ndarray  # a gene of another orthogroup or of none, for a gene without one; or NONE


class Phylogeny(NamedTuple):
    species_tree: SpeciesTree
    rooted_by: str  # in words, such as "12 duplications" or "the tree that was given"
    markers: int  # the single-copy genes behind the species tree
    gene_trees: GeneTrees
    genes: GeneFates
