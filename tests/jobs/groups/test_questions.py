"""`orthologs`, `why`, `genes` and `summary` on the database of a set of genomes."""

import pytest

import orthoduck
from orthoduck.cli.output import table_rows
from tests.database.released import write_released
from tests.helpers import assert_one_error, invoke
from tests.jobs.groups.histories import store, written


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    history = written(
        (("a", "b"), "c"),
        (("a1", ["b1", "b2"]), "c1"),
        (["a3", "a4", "?"], "c3"),
        ["c5", "c6", "?"],
        [("a7", "b7"), "a8"],
        unassigned="a9 b9",
        nearest={"b9": "c1"},
    )
    return store(history, tmp_path_factory.mktemp("questions"))


def printed(*arguments):
    result = invoke(*arguments)
    assert result.returncode == 0, result.stderr
    return [line.split("\t") for line in result.stdout.splitlines()]


def pairs(path, *options):
    return " ".join(f"{row[1]}-{row[3]}" for row in printed("orthologs", path, *options)[1:])


def test_orthologs_lists_each_two_genomes_once(path):
    assert pairs(path) == "a1-b1 a7-b7 a1-c1 a3-c3 b1-c1"
    assert pairs(path, "--method", "all") == "a1-b1 a1-b2 a7-b7 a1-c1 a3-c3 a4-c3 b1-c1 b2-c1"
    headings, *rows = table_rows(orthoduck.open(path).orthologs("all", genomes=["a", "c"]))
    assert list(headings) == printed("orthologs", path)[0]
    assert [row[:6] for row in rows] == [
        ("a", "a1", "c", "c1", "one-to-one", True),
        ("a", "a3", "c", "c3", "many-to-one", True),
        ("a", "a4", "c", "c3", "many-to-one", None),
    ]


def test_one_chosen_genome_meets_all_others_and_several_meet_one_another(path):
    assert pairs(path, "--genome", "b") == "b1-a1 b7-a7 b1-c1"
    assert pairs(path, "--genome", "c", "--genome", "a", "--genome", "c") == "c1-a1 c3-a3"
    assert len(orthoduck.open(path).orthologs(genomes="b")) == 3


def test_why_tells_of_groups_duplications_and_what_is_missing(path):
    database = orthoduck.open(path)
    columns = ["gene", "reason", "genomes_with_ortholog", "duplicated_on", "role", "nearest_homolog"]
    assert list(table_rows(database.why(["B2", "a7", "c1"])[columns]))[1:] == [
        ("a7", "has orthologs", 1, "N1", "lineal", None),
        ("b2", "has orthologs", 2, "b", "collateral", None),
        ("c1", "has orthologs", 2, None, None, None),
    ]
    assert list(table_rows(database.why()[columns]))[1:] == [
        ("a8", "the other genomes have only its paralogs", 0, "N1", "collateral", None),
        ("a9", "no homolog", 0, None, None, None),
        ("b9", "only paralogs older than the root", 0, None, None, "c1"),
        ("c5", "only its own genome has the orthogroup", 0, "c", "undecided", None),
        ("c6", "only its own genome has the orthogroup", 0, "c", "undecided", None),
    ]
    assert printed("why", path, "b1")[1][:6] == ["b", "b1", "", "has orthologs", "OG0000000", "1"]


def test_genes_takes_the_name_of_a_genome(path):
    assert [row[1] for row in printed("genes", path, "--genome", "c")] == ["gene_id", "c1", "c3", "c5", "c6"]
    assert len(orthoduck.open(path).genes()) == 14


def test_the_summary_counts_the_events_and_tells_of_the_root(path):
    text = invoke("summary", path).stdout
    assert "rooted by a made-up history; 3 single-copy markers" in text
    assert "duplications 4, gains 2, losses 2" in text
    assert dict(printed("summary", path, "--table"))["unassigned"] == "2"


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        (["orthologs", "--genome", "cc"], "no genome 'cc'. Did you mean 'c'?"),
        (["genes", "--genome", "1"], "Choose among a, b, c."),
        (["orthologs", "--method", "rbh"], "Choose best or all"),
        (["why", "a1", "nothing"], "no gene has the id or name 'nothing'"),
    ],
)
def test_what_is_not_there_is_named(path, arguments, phrase):
    result = invoke(arguments[0], path, *arguments[1:])
    assert_one_error(result, phrase)
    assert not result.stdout


def test_a_pair_has_no_genomes_to_choose_among(tmp_path):
    pair = write_released(tmp_path / "pair.duckdb", "pair 5")
    assert_one_error(invoke("orthologs", pair, "--genome", "1"), "this is a pair")
    assert {row[0] for row in printed("genes", pair, "--genome", "2")[1:]} == {"2"}


def test_format_1_says_that_it_has_no_trees_and_how_to_get_them(tmp_path):
    old = write_released(tmp_path / "groups.duckdb", "groups 1")
    for command in ("orthologs", "why"):
        assert_one_error(invoke(command, old), "built no trees", "Run `orthoduck groups` again")
    assert len(printed("genes", old)) == 4
    assert "built no trees" in invoke("summary", old).stdout
