"""Whatever the history, the trees have the form that `results` states."""

import random

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.phylogeny.results import NONE, Role
from tests.evolved import Rates, evolve
from tests.evolved.proteins import residues_of
from tests.phylogeny.samples import Inferred


def random_newick(count, longest, chance):
    tops = list("abcdefgh"[:count])
    while len(tops) > 1:
        chance.shuffle(tops)
        left, right = (f"{tops.pop()}:{chance.uniform(0, longest):.4f}" for _ in range(2))
        tops.append(f"({left},{right})")
    return f"{tops[0]};"


def children_in_preorder(parents):
    """Each node has two children or none, and its parent lies on the way to the node before it."""
    children, path = [[] for _ in parents], []
    for node, parent in enumerate(parents.tolist()):
        path = [] if parent == NONE else path[: path.index(parent) + 1]
        if path:
            children[parent].append(node)
        path.append(node)
    assert {len(own) for own in children} <= {0, 2}
    return children


def check_invariants(phylogeny, genome):
    species, trees, fates = phylogeny.species_tree, phylogeny.gene_trees, phylogeny.genes
    daughters = children_in_preorder(species.parent)
    assert [own == NONE for own in species.genome] == [bool(own) for own in daughters]
    assert sorted(species.genome[species.genome != NONE]) == sorted(set(genome))
    assert (species.length[1:] >= 0).all()
    within = [{node} for node in range(len(daughters))]
    for node in reversed(range(1, len(within))):
        within[species.parent[node]] |= within[node]

    for node, children in enumerate(children_in_preorder(trees.parent)):
        at, below = trees.species_node[node], trees.species_node[children]
        roles = tuple(trees.role[children])
        assert (trees.gene[node] == NONE) == bool(children)
        if not children:
            assert (species.genome[at], trees.is_duplication[node]) == (genome[trees.gene[node]], False)
        elif trees.is_duplication[node]:
            assert at != 0
            assert set(below) <= within[at]
            assert roles in ((Role.LINEAL, Role.COLLATERAL), (Role.UNDECIDED, Role.UNDECIDED))
        else:
            assert [len([own for own in below if own in within[side]]) for side in daughters[at]] == [1, 1]
            assert roles == (Role.NO_COPY, Role.NO_COPY)
    assert (trees.length >= 0).all()

    is_leaf = trees.gene != NONE
    assert len(set(trees.gene[is_leaf])) == is_leaf.sum()
    orthogroup = np.full(len(genome), NONE)
    orthogroup[trees.gene[is_leaf]] = np.cumsum(trees.parent == NONE)[is_leaf] - 1
    assert fates.orthogroup.tolist() == orthogroup.tolist()
    for number in set(orthogroup) - {NONE}:
        assert (orthogroup == number).sum() > 1
        assert len(set(fates.family[orthogroup == number]) | {NONE}) == 2
    for number in set(fates.lineal_group) - {NONE}:
        members = np.flatnonzero(fates.lineal_group == number)
        assert len(set(genome[members])) == len(members) > 1
        assert len(set(orthogroup[members])) == 1
        assert orthogroup[members[0]] != NONE


@given(st.integers(2, 8), st.sampled_from([0.004, 0.05, 0.4]), st.booleans(), st.integers(0, 10**6))
def test_each_gene_is_in_at_most_one_tree_and_each_tree_fits_the_species_tree(count, longest, placed, seed):
    events = 0.2 / longest  # so that close genomes have as rich a history as distant ones
    rates = Rates(
        founders=12,
        chromosomes=1,
        median_length=120,
        tandem_duplications=events,
        dispersed_duplications=events,
        losses=events,
        stem_length=longest,
        stem_duplications=2 * events,
    )
    history = evolve(random_newick(count, longest, random.Random(seed)), seed, rates)
    genomes = {
        name: [(gene.id, residues_of(gene.sites)) for gene in history.genes(name)] for name in history.genomes
    }
    inferred = Inferred(genomes, placed)
    assert inferred.groups()
    check_invariants(inferred.phylogeny, inferred.genome)
