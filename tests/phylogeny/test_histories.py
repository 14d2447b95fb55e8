"""Families whose history is known."""

import random

import pytest

from orthoduck.phylogeny.results import Role
from tests.orthology.proteomes import drifted, random_genes
from tests.phylogeny.samples import Inferred, descendants

ANCESTOR = random_genes(60, seed=1)
TREE = ((((("a", 0.08), ("b", 0.08)), 0.1), ("c", 0.17)), 0.08), ("d", 0.25)


def copied(genes, name, rate=0.0, at=45):
    (copy,) = drifted([gene for gene in genes if gene[0] == name], rate, seed=name, suffix="copy")
    return [*genes[:at], copy, *genes[at:]]


def without(genes, *names):
    return [gene for gene in genes if gene[0] not in names]


def everywhere(name, genomes="abcd"):
    return {f"{genome}:{name}" for genome in genomes}


def with_ingroup(ancestor_of_abc):
    return descendants(TREE[0][0], ancestor_of_abc) | {"d": drifted(ANCESTOR, 0.25, 7)}


@pytest.mark.parametrize("placed", [True, False])
def test_single_copy_genes_give_the_tree_and_a_group_each(placed):
    found = Inferred(descendants(TREE, ANCESTOR), placed)
    assert {clade for clade in found.clades() if len(clade) > 1} == {"abcd", "abc", "ab"}
    assert (
        found.groups()
        == found.groups("lineal_group")
        == {frozenset(everywhere(name)) for name, _ in ANCESTOR}
    )
    assert found.duplications() == []


@pytest.mark.parametrize("placed", [True, False])
def test_paralogs_from_before_the_root_are_two_groups_though_one_is_lost_in_the_outgroup(placed):
    genomes = descendants(TREE, copied(copied(ANCESTOR, "g3", 0.5), "g9", 0.6, at=30))
    genomes["d"] = without(genomes["d"], "g9copy")
    found = Inferred(genomes, placed)
    assert found.group_of("a:g3") == everywhere("g3")
    assert found.group_of("a:g3copy") == everywhere("g3copy")
    assert found.group_of("a:g9copy") == everywhere("g9copy", "abc")


@pytest.mark.parametrize("placed", [True, False])
def test_a_copy_from_after_the_root_joins_its_family_and_is_dated(placed):
    found = Inferred(with_ingroup(drifted(copied(drifted(ANCESTOR, 0.04, 5), "g3"), 0.04, 6)), placed)
    assert found.group_of("d:g3") == everywhere("g3") | everywhere("g3copy", "abc")
    assert found.group_of("a:g3copy", "lineal_group") - {"d:g3"} == everywhere("g3copy", "abc")
    assert found.duplications() == ["abc"]


def test_a_fast_copy_in_a_duplicated_region_joins_by_its_neighbours():
    region = drifted(ANCESTOR[4:24:2], 0.4, seed=5, suffix="copy")
    genomes = with_ingroup(drifted(ANCESTOR, 0.08, 5) + region)
    assert Inferred(genomes).group_of("d:g14") == everywhere("g14") | everywhere("g14copy", "abc")
    assert Inferred(genomes, placed=False).group_of("d:g14") == everywhere("g14")


def test_neighbours_tell_the_lineal_copy_though_the_other_is_more_alike():
    genomes = descendants(TREE, ANCESTOR)
    genes = copied(genomes["a"], "g3")
    genes[3:4] = drifted(genes[3:4], 0.12, seed=4)
    found = Inferred(genomes | {"a": genes})
    assert found.group_of("d:g3", "lineal_group") == everywhere("g3")
    trees = found.phylogeny.gene_trees
    roles = {found.names[gene]: role for gene, role in zip(trees.gene, trees.role, strict=True) if role}
    assert roles == {"a:g3": Role.LINEAL, "a:g3copy": Role.COLLATERAL}


def test_identical_genes_are_sorted_by_their_neighbours():
    ancestor = copied(ANCESTOR, "g3")
    genomes = descendants(TREE, ancestor)
    for genes in genomes.values():
        genes[3], genes[45] = ancestor[3], ancestor[45]
    assert Inferred(genomes).group_of("a:g3") == everywhere("g3")
    assert Inferred(genomes, placed=False).group_of("a:g3") == everywhere("g3") | everywhere("g3copy")


def test_a_faint_ortholog_joins_only_in_its_place():
    genomes, chance = descendants(TREE, ANCESTOR), random.Random(3)
    residues = dict(genomes["a"])["g20"]
    # Every third residue of a part is kept, so that no seed is.
    faint = "".join(
        own if 40 <= at < 150 and at % 3 == 0 else chance.choice(residues) for at, own in enumerate(residues)
    )
    genomes["b"][20] = ("g20", faint)
    assert Inferred(genomes).group_of("a:g20") == everywhere("g20")
    assert Inferred(genomes, placed=False).group_of("a:g20") == everywhere("g20", "acd")


@pytest.mark.parametrize("placed", [True, False])
def test_fragments_join_their_family_and_a_fused_model_joins_no_two(placed):
    genomes = descendants(TREE, ANCESTOR)
    whole = dict(genomes["a"])["g5"]
    genomes["a"][5:6] = [("head", whole[: len(whole) // 2]), ("tail", whole[len(whole) // 2 :])]
    genomes["b"][20:22] = [("fusion", genomes["b"][20][1] + genomes["b"][21][1])]
    found = Inferred(genomes, placed)
    assert found.group_of("d:g5") == everywhere("g5", "bcd") | {"a:head", "a:tail"}
    assert [found.group_of(f"a:{name}") - {"b:fusion"} for name in ("g20", "g21")] == [
        everywhere("g20", "acd"),
        everywhere("g21", "acd"),
    ]
    assert len(found.group_of("b:fusion")) == 4
    fused = zip(found.names, found.phylogeny.genes.is_fused, strict=True)
    assert [name for name, is_fused in fused if is_fused] == ["b:fusion"]


def test_pseudogenes_make_no_gene_fused_and_are_no_markers():
    genomes = descendants(TREE, ANCESTOR)
    whole = dict(genomes["b"])["g5"]
    for name in "bcd":
        genomes[name][5:6] = [("head", whole[: len(whole) // 2]), ("tail", whole[len(whole) // 2 :])]
    broken = [f"{name}:{gene}" for name in "bcd" for gene in ("head", "tail", "g9")]
    plain, marked = Inferred(genomes).phylogeny, Inferred(genomes, broken=broken).phylogeny
    assert (plain.genes.is_fused.sum(), marked.genes.is_fused.sum()) == (1, 0)
    assert marked.markers == plain.markers - 3


def test_a_family_of_one_genome_is_a_group():
    genomes = descendants(TREE, ANCESTOR)
    own = random_genes(1, seed=8, prefix="own")
    genomes["c"] += [gene for number in range(3) for gene in drifted(own, 0.3, number, f"_{number}")]
    assert Inferred(genomes).group_of("c:own0_0") == {f"c:own0_{number}" for number in range(3)}


def test_duplications_root_the_tree_where_its_midpoint_is_wrong():
    ingroup = drifted(ANCESTOR + drifted(ANCESTOR, 0, 2, "copy"), 0.07, 3)
    genomes = descendants((((("a", 0.05), ("b", 0.05)), 0.05), ("c", 0.24)), ingroup)
    found = Inferred(genomes | {"d": drifted(ANCESTOR, 0.1, 4)})
    assert "abc" in found.clades()
    assert "duplications" in found.phylogeny.rooted_by and "lack" not in found.phylogeny.rooted_by


def test_genomes_of_one_gene_or_without_any_homolog_are_grouped():
    (gene,) = random_genes(1, seed=3)
    found = Inferred({"a": [gene], "b": [("m", "M")], "c": [("w", "W"), ("x", "XXX"), gene]})
    assert found.groups() == {frozenset(everywhere("g0", "ac"))}
    assert Inferred({"a": [gene], "b": [("m", "M")]}).groups() == set()


@pytest.mark.parametrize("placed", [True, False])
def test_masked_proteins_are_grouped_only_by_their_known_residues(placed):
    partly = "X" * 100 + ANCESTOR[0][1][::-1][:40]
    extra = [
        ("masked", "X" * 200),
        ("start", "M" + "X" * 90),
        ("empty", ""),
        ("tiny", "MK"),
        ("partly", partly),
    ]
    genomes = {name: [*genes, *extra] for name, genes in descendants(TREE, ANCESTOR[:10]).items()}
    found = Inferred(genomes, placed)
    for name in ("a:masked", "a:start", "a:empty", "a:tiny"):
        assert found.group_of(name) == {name}
    assert found.group_of("a:partly") == everywhere("partly")


def test_a_stray_plasmid_does_not_take_the_root():
    related, plasmid = descendants(TREE, copied(ANCESTOR, "g3", 0.5)), random_genes(8, seed=2)
    alone, with_stray = Inferred(related), Inferred(related | {"e": plasmid})
    assert with_stray.groups() == alone.groups()
    assert "too few" not in alone.phylogeny.rooted_by
    assert "too few shared genes place 1 of the genomes" in with_stray.phylogeny.rooted_by
    assert "the tree is arbitrary" in Inferred({"a": ANCESTOR[:8], "e": plasmid}).phylogeny.rooted_by


def test_converted_paralogs_are_parted_by_their_neighbours():
    genomes = descendants((("a", 0.15), ("b", 0.15)), copied(ANCESTOR, "g3"))
    for genes in genomes.values():
        genes[45] = ("g3copy", genes[3][1])
    assert Inferred(genomes).group_of("a:g3") == everywhere("g3", "ab")
    assert Inferred(genomes).group_of("a:g3copy") == everywhere("g3copy", "ab")
    assert len(Inferred(genomes, placed=False).group_of("a:g3")) == 4
