"""The exports of genes with --method all."""

from xml.etree import ElementTree

import pytest

from tests.exports.samples import exported, fields
from tests.exports.test_genes import pairs, table, validate
from tests.families import with_copies
from tests.helpers import tool


@pytest.fixture(scope="module")
def copied(tmp_path_factory):
    return with_copies(tmp_path_factory.mktemp("copied"), copies=60)


def anchors(pair, **options):
    lines = fields(exported(pair, "anchors", method="all", **options))
    return sorted((line[0], line[1]) for line in lines if line != ["###"])


def test_the_table_lists_every_pair_with_its_relation(copied):
    rows = table(exported(copied, "tsv", method="all"))
    assert [(row["gene1"], row["gene2"]) for row in rows] == list(
        copied.orthologs("all")[["gene1", "gene2"]].itertuples(index=False, name=None)
    )
    assert len(rows) == 30 + 60 * 60
    shown = [(row["relation"], row["is_lineal"], row["chrom2"]) for row in rows if row["gene1"] == "a_g7"]
    assert shown == [("one-to-many", "true", "chr"), ("one-to-many", "false", "x")]


def test_anchors_hold_every_gene_of_a_family_without_its_square(copied):
    found, every = anchors(copied), pairs(copied.orthologs("all"))
    assert {pair for pair in every if "copy" not in pair[0]} <= set(found) <= set(every)
    assert {gene for pair in found for gene in pair} == {gene for pair in every for gene in pair}
    assert len(set(found)) == len(found) < 30 + 10 * 60


def test_orthoxml_names_each_gene_once_and_implies_every_pair(copied, tmp_path):
    every = pairs(copied.orthologs("all"))
    path = tmp_path / "all.orthoxml"
    assert copied.export("orthoxml", path, method="all") == len(every)
    validate(path)
    options = ["--infile", path, "--outfile", "pairs.tsv", "--id", "geneId"]
    tool("orthoxml-tools", "export-pairs", "ortho", *options, cwd=tmp_path)
    assert sorted(tuple(sorted(pair)) for pair in fields((tmp_path / "pairs.tsv").read_text())) == every
    root = ElementTree.parse(path)
    assert [len(group) for group in root.findall(".//{*}paralogGroup")] == [60, 60, 2]
    assert len(root.findall(".//{*}geneRef")) == len(root.findall(".//{*}gene"))


def test_a_region_keeps_the_same_part_of_a_family_in_each_format(copied):
    options = {"method": "all", "region2": "x"}
    assert [row["gene2"] for row in table(exported(copied, "tsv", **options))] == ["b_g7young"]
    assert anchors(copied, region2="x") == [("a_g7", "b_g7young")]
    root = ElementTree.fromstring(exported(copied, "orthoxml", **options))
    assert [gene.get("geneId") for gene in root.findall(".//{*}gene")] == ["a_g7", "b_g7young"]
    assert root.find(".//{*}property[@name='relation']").get("value") == "one-to-many"
