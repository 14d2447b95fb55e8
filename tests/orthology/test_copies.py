"""Simulated duplications, whose parents are known."""

import random

import pytest

from tests.helpers import assert_one_error, invoke
from tests.orthology.genomes import compare, evolved, inverted, place, random_chromosome

ANCESTOR = random_chromosome(60, seed=1, spacer=1200)


def roles(pair):
    return {row.name: (row.ortholog_name, row.role, row.evidence) for row in pair.copies().itertuples()}


def with_copy(parts, name, after):
    at = place(parts, after) + 2
    spacer = random_chromosome(0, seed=name, spacer=1200)
    return [*parts[:at], parts[place(parts, name)]._replace(name=f"{name}'"), *spacer, *parts[at:]]


@pytest.mark.parametrize("coding", [True, False])
@pytest.mark.parametrize("later_change", [0, 0.01])
def test_distant_copies_are_collateral_and_their_parents_lineal(tmp_path, coding, later_change):
    genome = evolved(ANCESTOR, 0.06 if coding else 0.03, seed=2)
    parents = [f"g{number}" for number in random.Random(3).sample(range(25), 8)]
    for rank, name in enumerate(parents):
        genome = with_copy(genome, name, after=f"g{35 + 3 * rank}")
    pair = compare(tmp_path, ANCESTOR, inverted(evolved(genome, later_change, seed=4)), coding)
    assert roles(pair) == {name: (name, "lineal", "neighbours") for name in parents} | {
        f"{name}'": (name, "collateral", "neighbours") for name in parents
    }
    if coding:  # by nems alone, the copy's matches can embed too many of its parent's
        assert pair.copies().query("is_called")["role"].tolist() == ["lineal"] * 8


@pytest.mark.parametrize("turn", [list, inverted])
def test_flanks_decide_for_a_copy_among_the_same_neighbours(tmp_path, turn):
    pair = compare(tmp_path, turn(with_copy(evolved(ANCESTOR, 0.02, seed=2), "g20", after="g21")), ANCESTOR)
    assert roles(pair) == {"g20": ("g20", "lineal", "flanks"), "g20'": ("g20", "collateral", "flanks")}
    assert set(pair.copies()["genome"]) == {1}


def test_tandem_copies_are_undecided_but_a_distant_third_is_not(tmp_path):
    genome = with_copy(evolved(ANCESTOR, 0.02, seed=2), "g20", after="g20")
    assert roles(compare(tmp_path, ANCESTOR, with_copy(genome, "g20'", after="g50"))) == {
        "g20": ("g20", "undecided", "tandem copies"),
        "g20'": ("g20", "undecided", "tandem copies"),
        "g20''": ("g20", "collateral", "neighbours"),
    }


def test_a_duplicated_chromosome_is_undecided(tmp_path):
    genome = evolved(ANCESTOR[:11], 0.02, seed=2)
    copy = [part._replace(name=part.name and part.name + "'") for part in genome]
    found = roles(compare(tmp_path, ANCESTOR[:11], {"x": genome, "y": copy}))
    assert len(found) == 10
    assert {role[1:] for role in found.values()} == {("undecided", "same context")}


@pytest.mark.parametrize("coding", [True, False])
def test_an_older_paralog_is_no_co_ortholog(tmp_path, coding):
    old = evolved([ANCESTOR[1]], 0.3, seed=5)[0]._replace(name="old")
    assert roles(compare(tmp_path, ANCESTOR, [*evolved(ANCESTOR, 0.03, seed=2), old], coding)) == {}


def test_the_commands_print_tables_and_name_an_unknown_gene(tmp_path):
    path = compare(tmp_path, ANCESTOR, with_copy(ANCESTOR, "g5", after="g40")).path
    assert "b_g5'\tg5'\ta_g5\tg5\tcollateral\tneighbours" in invoke("copies", path).stdout
    assert "b_g5'" in invoke("why", path).stdout
    assert_one_error(invoke("why", path, "g5", "nonesuch"), "'nonesuch'")


def test_overlapping_genes_are_no_copies(tmp_path):
    pair = compare(tmp_path, ANCESTOR[:9], evolved(ANCESTOR[:9], 0.02, seed=2), coding=False)
    genes = tmp_path / "b.gff3"
    _, whole, shifted, *_ = (line.split("\t") for line in genes.read_text().splitlines())
    shifted[3:5] = [str(int(position) + 300) for position in shifted[3:5]]
    extra = ([*row[:8], f"ID=other{number}"] for number, row in enumerate((whole, shifted)))
    genes.write_text(genes.read_text() + "".join("\t".join(row) + "\n" for row in extra))
    pair.annotate(genes2=genes)
    assert pair.why()["reason"].tolist() == ["tied", "tied", "tied", "partner prefers another"]
    assert pair.copies().empty
