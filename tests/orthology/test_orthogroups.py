"""Grouping from links that the tests write down, and from genomes that descend along a tree."""

import itertools
import random

import numpy as np
import pytest

from orthoduck.orthology import pair_plan
from orthoduck.orthology.gene_sets import GeneSet, compare_gene_sets
from orthoduck.orthology.orthogroups import find_orthogroups
from orthoduck.runtime.resources import Resources
from tests.orthology.proteomes import drifted, random_genes

RESOURCES = Resources(1, 2 * 10**9)
ALIKE, CO_ORTHOLOG, CALL, PIECE = range(4)


def gene_set(proteins, placed=True):
    places = 1000 * np.arange(len(proteins))
    return GeneSet(
        places * (not placed) // 1000, places, places + 900, np.full(len(places), placed, np.int8), proteins
    )


def partition(labels, names):
    groups = {}
    for label, name in zip(labels, names, strict=True):
        groups.setdefault(label, set()).add(name)
    return {frozenset(genes) for label, genes in groups.items() if label >= 0}


def grouped(links, placed=True):
    """A gene is a letter and its genome's digit. A link has two genes, a kind, a likeness and a percent."""
    genes = sorted(
        {gene for link in links for gene in link[:2]} | {f"z{n}" for n in range(4)},
        key=lambda gene: gene[::-1],
    )
    by_genome = [[gene for gene in genes if gene[1] == str(n)] for n in range(4)]

    def of_pair(pair):
        keys = {
            gene: 2 * rank + side for side, n in enumerate(pair) for rank, gene in enumerate(by_genome[n])
        }
        rows = [(keys[a], keys[b], *rest, 50, 0) for a, b, *rest in links if a in keys and b in keys]
        names = ("gene_key", "other_key", "kind", "likeness", "percent", "identity", "neighbours")
        return dict(zip(names, np.array(rows, np.int64).reshape(-1, 7).T.copy(), strict=True))

    found = find_orthogroups(
        [gene_set(["M"] * len(own), placed) for own in by_genome],
        lambda pairs: list(map(of_pair, pairs)),
        RESOURCES,
    )
    return [{" ".join(sorted(group)) for group in partition(labels, genes)} for labels in found[:2]]


def family(genes, likeness=1000):
    return [(a, b, CALL, likeness, 95) for a, b in itertools.combinations(genes.split(), 2)]


@pytest.mark.parametrize("kind", [CO_ORTHOLOG, CALL])
def test_one_wrong_link_does_not_join_two_families(kind):
    orthogroups, _ = grouped([*family("a0 a1 a2"), *family("b1 b2 b3"), ("a0", "b3", kind, 600, 90)])
    assert orthogroups == {"a0 a1 a2", "b1 b2 b3"}


def test_a_fused_gene_goes_with_its_larger_part_and_joins_nothing():
    fusion = [
        (f"{name}{n}", "f3", kind, likeness, percent)
        for n in range(3)
        for name, kind, likeness, percent in (("a", CALL, 700, 55), ("b", PIECE, 500, 45))
    ]
    assert grouped([*family("a0 a1 a2"), *family("b0 b1 b2"), *fusion])[0] == {"a0 a1 a2 f3", "b0 b1 b2"}


def test_duplicates_that_an_outgroup_has_once_are_one_orthogroup_of_two_lineal_groups():
    younger = [(f"b{n}", "a3", CO_ORTHOLOG, 800, 95) for n in range(3)]
    assert grouped([*family("a0 a1 a2 a3"), *family("b0 b1 b2"), *younger]) == [
        {"a0 a1 a2 a3 b0 b1 b2"},
        {"a0 a1 a2 a3", "b0 b1 b2"},
    ]


@pytest.mark.parametrize(("others", "likeness", "placed", "joined"), [
    ("b0 b1", 800, False, True), ("b0 b1", 500, False, False),
    ("b0 b1 b2 b3", 800, False, False), ("b0 b1", 800, True, False),
])  # fmt: skip
def test_without_positions_likeness_tells_a_duplications_age(others, likeness, placed, joined):
    paralogs = [(gene, f"a{gene[1]}", ALIKE, likeness, 95) for gene in others.split()]
    assert len(grouped([*family("a0 a1 a2 a3"), *family(others), *paralogs], placed)[0]) == 2 - joined


def test_few_pairs_give_the_groups_that_the_tree_made(monkeypatch):
    monkeypatch.setattr(pair_plan, "HUBS", 2)
    monkeypatch.setattr(pair_plan, "RELATIVES", 1)
    chance, tips = random.Random(1), [random_genes(30, seed=1)]
    for rate in (0.1, 0.05, 0.02):
        tips = [
            [gene for gene in drifted(tip, rate, chance.random()) if chance.random() > 0.04]
            for tip in tips
            for _ in "lr"
        ]
    for number, (name, letters) in enumerate(random_genes(4, seed=2, prefix="acquired")):
        for tip in (tips[number], tips[7 - number]):
            tip.append(drifted([(name, letters)], 0.05, chance.random())[0])
    genomes = [gene_set([letters for _, letters in tip]) for tip in tips]
    found = find_orthogroups(
        genomes,
        lambda pairs: [compare_gene_sets(genomes[a], genomes[b], RESOURCES) for a, b in pairs],
        RESOURCES,
    )
    names = [(name, number) for number, tip in enumerate(tips) for name, _ in tip]
    assert len(found.compared) <= 12
    assert partition(found.orthogroup, names) == partition([hash(name) % 10**9 for name, _ in names], names)
