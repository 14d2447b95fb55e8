"""The truth must be right before anything is scored against it."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from orthoduck.alignment.blosum import BLOSUM62
from tests.evolved import Rates, evolve, pairs_within, proteins

TREE = "((a:0.2,b:0.3)ab:0.2,c:0.4);"
SMALL = Rates(founders=40, median_length=60, tandem_duplications=0.4, dispersed_duplications=0.4, losses=0.6)


@pytest.fixture(scope="module")
def history():
    return evolve(TREE, 1, SMALL)


def leaves(tree):
    return [tree] if isinstance(tree, str) else [leaf for child in tree[1:] for leaf in leaves(child)]


def forks(tree):
    """Each inner node as its kind and the leaves on either side."""
    if not isinstance(tree, str):
        kind, left, right = tree
        yield kind, leaves(left), leaves(right)
        yield from forks(left)
        yield from forks(right)


def test_a_seed_gives_one_history(history):
    def contents(history):
        return [(gene.id, gene.strand, proteins.residues_of(gene.sites)) for gene in history.genes()]

    assert contents(history) == contents(evolve(TREE, 1, SMALL)) != contents(evolve(TREE, 2, SMALL))


def test_orthologs_and_duplications_are_the_forks_of_the_gene_trees(history):
    nodes = [node for tree in history.gene_trees().values() for node in forks(tree)]
    parted = pairs_within(
        pair for kind, left, right in nodes if kind == "speciation" for pair in itertools.product(left, right)
    )
    assert parted == history.orthologs("a", "b") | history.orthologs("a", "c") | history.orthologs("b", "c")
    duplicated = {frozenset(map(frozenset, sides)) for kind, *sides in nodes if kind == "duplication"}
    assert duplicated == {frozenset([one.originals, one.copies]) for one in history.duplications()}
    assert {len(one.clade) for one in history.duplications()} == {1, 2, 3}


def test_the_groups_of_two_sisters_hold_just_their_orthologs(history):
    across = {(one, two) for one, two in pairs_within(history.orthogroups("ab")) if one[0] != two[0]}
    assert across == history.orthologs("a", "b")
    assert pairs_within(history.orthogroups("ab")) < pairs_within(history.orthogroups())
    assert history.one_to_one("a", "b") < across
    lineal = history.lineal_orthologs("a", "b")
    assert lineal < across
    assert len({gene for pair in lineal for gene in pair}) == 2 * len(lineal)


def test_without_duplications_or_losses_each_founder_is_one_orthogroup():
    rates = replace(SMALL, tandem_duplications=0, dispersed_duplications=0, stem_duplications=0, losses=0)
    history = evolve(TREE, 1, rates)
    assert sorted(map(len, history.orthogroups())) == [3] * 40
    assert len(history.one_to_one("a", "c")) == 40
    assert [gene.family for gene in history.genes("a")] != [gene.family for gene in history.genes("c")]


def test_a_distance_is_substitutions_a_site_and_they_follow_blosum():
    rng = np.random.RandomState(1)
    before = proteins.random_sites(rng, 200_000)
    old, new = before["residue"] + 1, proteins.diverged(rng, before, 0.02, 0, 0)["residue"] + 1
    changed = old != new
    assert changed.mean() == pytest.approx(0.02, rel=0.08)
    assert BLOSUM62[old[changed], new[changed]].mean() > BLOSUM62[old, old[::-1]].mean() + 0.4
