"""The tables, the database, the XML and the FASTA files of a folder's groups."""

import itertools
import sys
from xml.etree import ElementTree

import duckdb
import pandas as pd
import pytest

import orthoduck
from tests.helpers import assert_one_error, invoke, listing
from tests.orthology.proteomes import random_genes, write

ROWS = [
    [f"a_g{n}", "b_g5, b_g5copy" if n == 5 else f"b_g{n}", "" if n == 3 else f"c_g{n}"] for n in range(12)
]


def read(path):
    return pd.read_table(path, keep_default_na=False)


def test_the_tables_have_orthofinders_layouts_and_hold_every_gene_once(finished):
    groups, counts = read(finished / "orthogroups.tsv"), read(finished / "orthogroups.GeneCount.tsv")
    assert list(groups) == ["Orthogroup", *"abc"]
    assert list(groups["Orthogroup"]) == [f"OG00000{n:02}" for n in range(12)]
    assert sorted(groups[[*"abc"]].values.tolist()) == sorted(ROWS)
    assert list(counts) == [*groups, "Total"]
    assert counts.values.tolist() == [
        [name, *(cell.count("_") for cell in row), "".join(row).count("_")] for name, *row in groups.values
    ]
    unassigned = (finished / "orthogroups_UnassignedGenes.tsv").read_text()
    assert unassigned == "Orthogroup\ta\tb\tc\nOG0000012\ta_own0\t\t\n"


def test_lineal_groups_have_one_gene_of_a_genome(finished):
    table = read(finished / "groups.tsv")
    assert list(table) == ["group", "genomes", "transitive", "problem", *"abc"]
    assert (list(table["group"]), table["transitive"].all()) == (list(range(1, 13)), True)
    assert sorted(table[["a", "genomes"]].values.tolist()) == sorted(
        [f"a_g{n}", 3 - (n == 3)] for n in range(12)
    )


def test_the_xml_holds_the_same_orthogroups_with_their_copies(finished):
    xml = ElementTree.parse(finished / "orthogroups.orthoxml")
    ids = {gene.get("id"): gene.get("geneId") for gene in xml.findall(".//{*}gene")}

    def genes(group):
        return ", ".join(sorted(ids[ref.get("id")] for ref in group.findall(".//{*}geneRef")))

    named = {each.find("{*}property").get("value"): genes(each) for each in xml.findall("{*}groups/*")}
    assert named == {
        name: ", ".join(filter(None, row)) for name, *row in read(finished / "orthogroups.tsv").values
    }
    assert list(map(genes, xml.findall(".//{*}paralogGroup"))) == ["b_g5, b_g5copy"]


def test_single_copy_groups_are_written_on_request_and_never_left_stale(folder, out):
    proteins = dict(
        record.split() for own in folder.glob("*.faa") for record in own.read_text()[1:].split(">")
    )
    single = read(out / "orthogroups.tsv").query("a != 'a_g3' and a != 'a_g5'").values.tolist()
    ((with_copy, *_),) = read(out / "orthogroups.tsv").query("a == 'a_g5'").values
    ((lineal, _, _, _, *genes),) = read(out / "groups.tsv").query("a == 'a_g5'").values
    single.append([f"{with_copy}_{lineal}", *genes])
    assert {path.stem: path.read_text() for path in (out / "single_copy").iterdir()} == {
        name: "".join(f">{gene[0]} {gene}\n{proteins[gene]}\n" for gene in row) for name, *row in single
    }
    (out / "single_copy/tree.nwk").touch()
    orthoduck.groups(folder, out)
    assert listing(out / "single_copy") == ["tree.nwk"]


def test_genomes_whose_names_differ_only_in_spaces_keep_headers_of_their_own(folder, tmp_path):
    for old, new in (("a", "x y"), ("b", "x_y")):
        for path in list(folder.glob(f"{old}.*")):
            path.rename(path.with_stem(new))
    orthoduck.groups(folder, tmp_path / "new", single_copy_fasta=True)
    records = max((tmp_path / "new/single_copy").iterdir()).read_text().split(">")[1:]
    assert sorted(record.split()[0] for record in records) == ["c", "x_y", "x_y_"]


@pytest.mark.parametrize(
    "name", ["report.html", "species_tree.nwk", "hierarchical_groups/N0.tsv", "single_copy/OG0000001.faa"]
)
def test_the_users_own_files_are_replaced_only_by_force(folder, tmp_path, name):
    own = tmp_path / "new" / name
    own.parent.mkdir(parents=True)
    own.write_text("mine")
    assert_one_error(invoke("groups", "-q", folder, "-o", tmp_path / "new"), name, "--force")
    assert own.read_text() == "mine"
    orthoduck.groups(folder, tmp_path / "new", single_copy_fasta=True, force=True)
    assert own.read_text() != "mine"


@pytest.mark.parametrize(
    ("module", "writer"), [("api.groups", "write_groups_page"), ("exports.groups.trees", "write_gene_trees")]
)
def test_a_late_failure_leaves_all_the_earlier_outputs(folder, out, monkeypatch, module, writer):
    def contents():
        return {path: path.read_bytes() for path in out.glob("[!.]*.*")} | {
            "fasta": listing(out / "single_copy")
        }

    def fail(*arguments):
        raise orthoduck.InputError(arguments[-1], "the disk is full.")

    before = contents()
    write(folder, "d", random_genes(2, seed="d"))
    monkeypatch.setattr(sys.modules[f"orthoduck.{module}"], writer, fail)
    with pytest.raises(orthoduck.InputError, match="full"):
        orthoduck.groups(folder, out, threads=2)
    assert contents() == before


def test_what_is_in_an_outputs_way_is_named_before_the_work(folder, tmp_path):
    (tmp_path / "new/report.html").mkdir(parents=True)
    arguments = ["groups", "-q", folder, "-o", tmp_path / "new", "--force"]
    assert_one_error(invoke(*arguments), "report.html", "this is a folder")
    (tmp_path / "new/single_copy").touch()
    assert_one_error(invoke(*arguments, "--single-copy-fasta"), "single_copy", "this is a file")
    assert listing(tmp_path / "new") == ["report.html", "single_copy"]


def test_the_database_agrees_with_the_tables_and_describes_itself(finished):
    database = orthoduck.open(finished / "groups.duckdb")
    counts = read(finished / "orthogroups.GeneCount.tsv").set_index("Orthogroup")[[*"abc"]]
    assert database.sql("FROM gene_count").set_index(["orthogroup", "genome"])["genes"].to_dict() == {
        key: count for key, count in counts.stack().items() if count
    }
    _, *kinds = database.rows("SELECT orthogroup, is_core, is_single_copy FROM orthogroup")
    assert kinds == [(name, all(row), set(row) == {1}) for name, *row in counts.itertuples()]
    _, *similar = database.rows("SELECT genome1, genome2, shared_orthogroups, jaccard FROM similarity")
    has = counts > 0  # and a has an unassigned gene
    assert similar == [
        (
            one,
            two,
            sum(has[one] & has[two]),
            sum(has[one] & has[two]) / (sum(has[one] | has[two]) + ("a" in (one, two))),
        )
        for one, two in itertools.permutations("abc", 2)
    ]
    assert database.sql("FROM similarity")["identity"].between(0.85, 0.95).all()
    _, place = database.rows(
        'SELECT chrom, start, "end", strand, orthogroup FROM gene WHERE gene_id = ?', ["a_own0"]
    )
    assert place == ("chr", 24_000, 24_900, "+", None)
    assert database.sql("FROM duckdb_columns WHERE NOT internal AND comment IS NULL").empty


def test_query_works_and_other_commands_say_what_the_file_is(out):
    path = out / "groups.duckdb"
    assert invoke("query", path, "SELECT count(*) AS n FROM gene", "-o", out / "n.tsv").returncode == 0
    assert (out / "n.tsv").read_text() == "n\n37\n"
    for arguments in (["copies"], ["blocks", "--by", "nems"]):
        assert_one_error(invoke(*arguments, path), "groups of many genomes")
    with duckdb.connect(str(path)) as connection:
        connection.execute("UPDATE genome_set SET format_version = 99")
    with pytest.raises(orthoduck.InputError, match=r"format 99.*Upgrade"):
        orthoduck.open(path)


def test_unrelated_genomes_give_empty_tables_and_no_stale_xml(out, tmp_path):
    (tmp_path / "in").mkdir()
    for name in "xy":
        write(tmp_path / "in", name, random_genes(2, seed=name))
    table = orthoduck.groups(tmp_path / "in", out)
    assert (table.empty, list(table)) == (True, ["Orthogroup", "x", "y"])
    assert len(read(out / "orthogroups_UnassignedGenes.tsv")) == 4
    assert not list(out.glob("*.orthoxml"))
