"""Grouping from links that the tests write down, and from genomes that descend along a tree."""

import itertools
import random

import numpy as np
import pytest

from orthoduck.database.steps import Database
from orthoduck.errors import OrthoduckError
from orthoduck.orthology import orthogroups, pair_plan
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


def grouped(links, placed=True, genomes=4):
    """A gene is a letter and its genome's digit. A link has two genes, a kind, a likeness and a percent."""
    genes = sorted(
        {gene for link in links for gene in link[:2]} | {f"z{n}" for n in range(genomes)},
        key=lambda gene: gene[::-1],
    )
    by_genome = [[gene for gene in genes if gene[1] == str(n)] for n in range(genomes)]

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


def compared_and_grouped(genomes, resources=RESOURCES):
    return find_orthogroups(
        genomes,
        lambda pairs: [compare_gene_sets(genomes[a], genomes[b], RESOURCES) for a, b in pairs],
        resources,
    )


def family(genes, likeness=1000):
    return [(a, b, CALL, likeness, 95) for a, b in itertools.combinations(genes.split(), 2)]


@pytest.mark.parametrize("kind", [CO_ORTHOLOG, CALL])
def test_one_wrong_link_does_not_join_two_families(kind):
    groups, _ = grouped([*family("a0 a1 a2"), *family("b1 b2 b3"), ("a0", "b3", kind, 600, 90)])
    assert groups == {"a0 a1 a2", "b1 b2 b3"}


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
    ("b0 b1 b2 b3", 800, False, False), ("b0 b1", 800, True, False), ("b0", 800, True, True),
])  # fmt: skip
def test_without_neighbours_likeness_tells_a_duplications_age(others, likeness, placed, joined):
    paralogs = [(gene, f"a{gene[1]}", ALIKE, likeness, 95) for gene in others.split()]
    groups, _ = grouped([*family("a0 a1 a2 a3"), *family(others), *paralogs], placed)
    assert groups == ({f"a0 a1 a2 a3 {others}"} if joined else {"a0 a1 a2 a3", others})


@pytest.mark.parametrize(("others", "likeness", "orthologs", "joined"), [
    ("b0 b1", 1600, 1500, True), ("b0 b1", 1600, 1700, False), ("b0 b1", 1200, 1000, False),
    ("b0 b1 b2", 1600, 1500, False), ("b0 b5", 1600, 1500, False),
])  # fmt: skip
def test_a_close_copy_that_few_genomes_have_joins_its_family(others, likeness, orthologs, joined):
    paralogs = [(gene, "a0", ALIKE, likeness, 95) for gene in others.split()]
    groups, _ = grouped([*family("a0 a1 a2 a3 a4", orthologs), *family(others, 1900), *paralogs], genomes=6)
    assert groups == ({f"a0 a1 a2 a3 a4 {others}"} if joined else {"a0 a1 a2 a3 a4", others})


@pytest.mark.parametrize(("strangers", "most_pairs"), [(0, 12), (1, 18)])
def test_few_pairs_give_the_groups_that_the_tree_made(monkeypatch, strangers, most_pairs):
    monkeypatch.setattr(pair_plan, "HUBS", 2)
    monkeypatch.setattr(pair_plan, "RELATIVES", 1)
    monkeypatch.setattr(pair_plan, "STRANGERS", strangers)
    chance, tips = random.Random(1), [random_genes(30, seed=1)]
    # Two neighbours lost in turn would lie in each other's very place, where chance can call them.
    kept = {name for name, _ in tips[0][::2]}
    for rate in (0.1, 0.05, 0.02):
        tips = [
            [
                gene
                for gene in drifted(tip, rate, chance.random())
                if gene[0] in kept or chance.random() > 0.08
            ]
            for tip in tips
            for _ in "lr"
        ]
    for number, (name, letters) in enumerate(random_genes(4, seed=2, prefix="acquired")):
        for tip in (tips[number], tips[7 - number]):
            tip.append(drifted([(name, letters)], 0.05, chance.random())[0])
    genomes = [gene_set([letters for _, letters in tip]) for tip in tips]
    found = compared_and_grouped(genomes)
    names = [(name, number) for number, tip in enumerate(tips) for name, _ in tip]
    assert most_pairs - 6 < len(found.compared) <= most_pairs
    assert partition(found.orthogroup, names) == partition([hash(name) % 10**9 for name, _ in names], names)


@pytest.mark.parametrize(("kind", "placed"), [(CO_ORTHOLOG, True), (ALIKE, False)])
def test_many_copies_join_their_family_in_one_round(kind, placed, monkeypatch):
    steps, value = [], Database.value
    monkeypatch.setattr(Database, "value", lambda database, step: steps.append(step) or value(database, step))
    copies = [(f"{letter}0", "a1", kind, 900 + at, 95) for at, letter in enumerate("bcdefghijklm")]
    (group,), _ = grouped([*family("a0 a1 a2"), *copies], placed)
    assert len(group.split()) == 15
    assert steps.count("orthology/orthogroups/merge") == 4  # and one for each rule to find nothing more


@pytest.fixture
def ends_uncompared(monkeypatch):
    monkeypatch.setattr(orthogroups, "plan_pairs", lambda *_: [(0, 1), (1, 2)])
    return [letters for _, letters in random_genes(3, seed=3)]


def test_identical_copies_in_genomes_that_were_not_compared_are_no_lineal_group(ends_uncompared):
    single, copied, other = ends_uncompared
    ends = gene_set([single, *[copied] * 5])
    found = compared_and_grouped([ends, gene_set([other]), ends])
    assert found.orthogroup.tolist() == [1, *[0] * 5, -1, 1, *[0] * 5]
    assert found.lineal_group.tolist() == [0, *[-1] * 6, 0, *[-1] * 5]


def test_the_search_among_clusters_keeps_to_the_budget_and_names_the_whole(ends_uncompared):
    genomes = [gene_set([letters]) for letters in ends_uncompared]
    with pytest.raises(OrthoduckError, match=r"of 1 GB is too small for the proteins.*--memory 1\.1GB"):
        find_orthogroups(
            genomes,
            lambda pairs: [compare_gene_sets(genomes[a], genomes[b], RESOURCES) for a, b in pairs],
            Resources(1, 10**9).holding(570 * 10**6),
        )


def test_threads_that_the_budget_has_no_room_for_are_not_used(ends_uncompared):
    ends = gene_set(["".join(ends_uncompared) * 3])
    found = compared_and_grouped([ends, gene_set(["M"]), ends], Resources(64, 530 * 10**6))
    assert found.orthogroup.tolist() == [0, -1, 0]


def test_genomes_of_one_gene_or_without_any_link_are_grouped():
    protein = random_genes(1, seed=3)[0][1]
    found = compared_and_grouped(
        [gene_set([protein]), gene_set(["M"]), gene_set(["W", protein], placed=False)]
    )
    assert found.orthogroup.tolist() == [0, -1, -1, 0]
