"""A group keeps its id for as long as its members stay the same."""

import orthoduck
from tests.database.released import write_released
from tests.jobs.groups.histories import store, written

TWO, THREE = ("a", "b"), (("a", "b"), "c")
IDS = """
SELECT gene_id, coalesce(orthogroup, label)[3:]::INTEGER, lineal_group
FROM gene LEFT JOIN unassigned_gene USING (gene_key)
"""


def ids(history, folder):
    """The numbers of each gene's orthogroup and lineal group."""
    _, *rows = orthoduck.open(store(history, folder)).rows(IDS)
    return {gene: (orthogroup, lineal_group) for gene, orthogroup, lineal_group in rows}


def test_a_first_run_numbers_from_the_largest_and_the_unassigned_last(tmp_path):
    history = written(THREE, ("a1", "b1"), (("a2", "b2"), "c2"), ("a3", "c3"), unassigned="a4")
    found = ids(history, tmp_path)
    assert [found[f"a{number}"] for number in (1, 2, 3, 4)] == [(1, 2), (0, 1), (2, 3), (3, None)]
    assert ids(history, tmp_path) == found


def test_groups_keep_their_ids_when_they_gain_genes_of_an_added_genome(tmp_path):
    before = ids(written(TWO, ("a1", "b1"), ("a2", "b2"), unassigned="a3"), tmp_path)
    grown = written(THREE, ["c4", "c5"], ("a3", "c3"), (("a2", "b2"), "c2"), ("a1", "b1"))
    after = ids(grown, tmp_path)
    assert [after[gene] for gene in ("a1", "a2", "c2")] == [before["a1"], before["a2"], before["a2"]]
    assert (after["c3"], after["c4"]) == ((before["a3"][0], 3), (3, None))


def test_merged_and_split_groups_get_numbers_that_were_never_used(tmp_path):
    apart = written(THREE, (("a1", "b1"), "c1"), ("a2", "b2"))
    merged = written(THREE, ([("a1", "b1"), ("a2", "b2")], "c1"))
    runs = [ids(history, tmp_path) for history in (apart, merged, apart)]
    assert [(run["a1"], run["a2"]) for run in runs] == [((0, 1), (1, 2)), ((2, 1), (2, 2)), ((3, 1), (4, 2))]


def test_a_group_that_gains_or_loses_a_gene_of_an_old_genome_is_another(tmp_path):
    ids(written(TWO, ("a1", "b1"), (["a2", "a3"], "b2"), ("a4", "b4")), tmp_path)
    after = ids(written(TWO, (["a1", "a5"], "b1"), ("a2", "b2"), ("a4", "b4")), tmp_path)
    assert [after[gene][0] for gene in ("a1", "a2", "a4")] == [3, 4, 2]


def test_numbers_of_a_removed_genome_are_not_given_again(tmp_path):
    ids(written(THREE, ("a1", "b1"), ["c2", "c3"]), tmp_path)
    ids(written(TWO, ("a1", "b1")), tmp_path)
    assert ids(written((TWO, "d"), ("a1", "b1"), ["d2", "d3"]), tmp_path)["d2"] == (2, None)


def test_genomes_are_known_by_their_content_though_their_names_are_swapped(tmp_path):
    history = written(TWO, ("a1", "b1"), ("a2", "b2"))
    before = ids(history, tmp_path)
    one, two = history.species.children
    one.name, two.name = two.name, one.name
    assert ids(history, tmp_path) == before


def test_the_ids_of_format_1_are_kept(tmp_path):
    write_released(tmp_path / "groups.duckdb", "groups 1")
    after = ids(written(THREE, (("a7", "b7"), "c7"), ("a0", "b0"), unassigned="a1"), tmp_path)
    assert [after[gene] for gene in ("a0", "a1", "a7")] == [(0, 1), (1, None), (2, 2)]


def test_an_unreadable_earlier_file_is_told_of(tmp_path, caplog):
    (tmp_path / "groups.duckdb").write_text("mine")
    assert ids(written(TWO, ("a1", "b1")), tmp_path)["a1"] == (0, 1)
    assert "numbered afresh" in caplog.text
