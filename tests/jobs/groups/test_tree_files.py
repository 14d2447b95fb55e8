"""The trees, the hierarchical groups and the nested OrthoXML, as files."""

import logging
import sys
from xml.etree import ElementTree

import pytest

from orthoduck.database.files import reading_any
from orthoduck.exports.groups import tables
from orthoduck.exports.groups.folder import prepare_folder
from orthoduck.readers.newick import read_newick
from tests.exports.test_genes import validate
from tests.helpers import listing
from tests.jobs.groups.histories import History, Node, store, written

SPECIES = (("a", "b"), "c")
TREES = (([("a1", "b1"), (["a2", ["a3", "a4"]], "b2")], "c1"), [("a5", "b5"), "a6"], ["c7", "c8"])


def export(history, folder):
    with reading_any(store(history, folder)) as database:
        prepare_folder(database, folder / "out", with_fasta=False)()
    return folder / "out"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return export(written(SPECIES, *TREES, unassigned="b9"), tmp_path_factory.mktemp("trees"))


def test_the_trees_name_their_nodes_and_mark_duplications(out):
    assert (out / "species_tree.nwk").read_text() == "((a:0.25,b:0.25)N1:0.25,c:0.25)N0;\n"
    assert (out / "gene_trees.tsv").read_text().splitlines()[2:] == [
        "OG0000001\t((a_a5:0.5,b_b5:0.5)n1:0.5,a_a6:0.5)n0[&&NHX:S=N1:D=Y];",
        "OG0000002\t(c_c7:0.5,c_c8:0.5)n0[&&NHX:S=c:D=Y];",
    ]


def test_each_inner_node_has_a_table_in_orthofinders_layout(out):
    assert listing(out / "hierarchical_groups") == ["N0.tsv", "N1.tsv"]
    assert (out / "hierarchical_groups/N1.tsv").read_text().splitlines() == [
        "HOG\tOG\tGene Tree Parent Clade\ta\tb\tc",
        "N1.HOG0000000\tOG0000000\tn2\ta1\tb1\t",
        "N1.HOG0000001\tOG0000000\tn5\ta2, a3, a4\tb2\t",
        "N1.HOG0000002\tOG0000001\tn1\ta5\tb5\t",
        "N1.HOG0000003\tOG0000001\t-\ta6\t\t",
    ]
    at_root, orthogroups = (
        [line.split("\t") for line in (out / name).read_text().splitlines()[1:]]
        for name in ("hierarchical_groups/N0.tsv", "orthogroups.tsv")
    )
    assert [[row[1], *row[3:]] for row in at_root] == orthogroups


def test_the_xml_is_nested_by_the_trees_and_valid(out):
    xml = ElementTree.parse(out / "orthogroups.orthoxml")
    ids = {gene.get("id"): gene.get("geneId") for gene in xml.findall(".//{*}gene")}

    def nested(element):
        if element.tag.endswith("geneRef"):
            return ids[element.get("id")]
        members = [nested(child) for child in element if not child.tag.endswith("property")]
        return members if element.tag.endswith("paralogGroup") else tuple(members)

    assert {group.get("id"): nested(group) for group in xml.find("{*}groups")} == {
        "1": ([("a1", "b1"), (["a2", "a3", "a4"], "b2")], "c1"),
        "2.n1": ("a5", "b5"),
    }
    assert len(ids) == 13
    validate(out / "orthogroups.orthoxml")
    validate(out / "groups.orthoxml")


def test_odd_names_are_quoted_and_inner_nodes_avoid_them(tmp_path):
    history, names = written(SPECIES, TREES[1], unassigned="c1"), ["it's (a):x", "N1", "=c d"]
    for leaf, name in zip(history.species.leaves(), names, strict=True):
        leaf.name = name
    out = export(history, tmp_path)
    assert list(filter(None, read_newick(out / "species_tree.nwk").name)) == names
    assert listing(out / "hierarchical_groups") == ["N0.tsv", "N1_.tsv"]
    (tmp_path / "tree").write_text((out / "gene_trees.tsv").read_text().split("\t")[-1])
    assert list(filter(None, read_newick(tmp_path / "tree").name)) == [
        "it's (a):x_a5",
        "N1_b5",
        "it's (a):x_a6",
    ]


def test_only_the_largest_clades_get_tables(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(tables, "MOST_HIERARCHICAL_TABLES", 2)
    with caplog.at_level(logging.INFO, "orthoduck"):
        out = export(written((("a", "b"), (("c", "d"), "e")), ("a1", "b1"), unassigned="c1 d1 e1"), tmp_path)
    assert listing(out / "hierarchical_groups") == ["N0.tsv", "N2.tsv"]
    assert "the 2 largest of 4 clades" in caplog.text


def test_a_tree_may_be_deeper_than_pythons_stack(tmp_path):
    one, two = Node("a"), Node("b")
    root, tree, depth = Node(children=[one, two]), Node("first", species=one), sys.getrecursionlimit() + 100
    for number in range(depth):
        tree = Node("", [tree, Node(f"copy{number}", species=one)], one, is_duplication=True)
    out = export(History(root, [Node("", [tree, Node("other", species=two)], root)]), tmp_path)
    (tmp_path / "tree").write_text((out / "gene_trees.tsv").read_text().split("\t")[-1])
    assert len(read_newick(tmp_path / "tree").parent) == 2 * depth + 3
    assert len(ElementTree.parse(out / "orthogroups.orthoxml").find(".//{*}paralogGroup")) == depth + 1
