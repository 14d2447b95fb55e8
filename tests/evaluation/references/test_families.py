"""References against the co-orthologs of two proteomes."""

import pytest

from tests.evaluation.references.samples import CHIMP, HUMAN, read, write_table
from tests.families import with_copies
from tests.helpers import invoke

LISTED = [("g1", "g1"), ("g2", "g3"), ("g7", "g7"), ("g7", "g7young"), ("copy8", "copy9"), ("g15", "head")]


@pytest.fixture(scope="module")
def copied(tmp_path_factory):
    pair = with_copies(folder := tmp_path_factory.mktemp("copied"), copies=10)
    pair.add_reference(write_table(folder / "known.tsv", [(f"a_{one}", f"b_{two}") for one, two in LISTED]))
    return pair


def missed(pair, method):
    rows = pair.discrepancies(method=method).query("kind.str.startswith('missed')")
    return {row.gene2: (row.kind, row.candidate_score > 0) for row in rows.itertuples()}


def test_co_orthologs_are_found_only_by_the_method_all(copied):
    found = [copied.concordance(method=method).query("measure == 'found'") for method in ("best", "all")]
    assert [rows["pairs"].item() for rows in found] == [2, 4]


@pytest.mark.parametrize("most", [0, 5])
def test_large_families_are_counted_as_if_their_pairs_were_listed(copied, monkeypatch, most):
    listed = copied.concordance(method="all")
    assert listed.query("measure == 'selectivity'")["total"].max() == len(copied.orthologs("all"))
    monkeypatch.setattr("orthoduck.evaluation.references.concordance._MOST_PAIRS", most)
    assert copied.concordance(method="all").equals(listed)


def test_an_alignment_or_a_shared_family_is_a_match(copied):
    always = {"b_g3": ("missed_no_match", False), "b_head": ("missed_with_match", True)}
    assert missed(copied, "all") == always
    copies = {"b_g7young": ("missed_with_match", True), "b_copy9": ("missed_with_match", False)}
    assert missed(copied, "best") == always | copies


def test_changes_follow_the_pairs_of_a_family_that_grew(copied, tmp_path):
    changes = copied.changes(with_copies(tmp_path, copies=11), method="all")
    assert changes["call"].value_counts().to_dict() == {"surviving": 30 + 100, "gained": 21}


def test_the_summary_counts_families_and_confident_calls(copied):
    high = (copied.orthologs()["confidence"] == "high").sum()
    assert copied.summary().loc[0, ["high_confidence", "families_with_copies"]].tolist() == [high, 2]
    text = invoke("summary", copied.path).stdout
    assert f"29 gene pairs, {high} with high confidence" in text
    assert "2 families have several copies" in text


def test_the_types_of_a_whole_genome_duplication_and_our_own_are_read(tmp_path):
    kinds = {"one2two": "one-to-many", "many-to-one": "one-to-many", "two2two": "many-to-many"}
    rows = list(zip(HUMAN, CHIMP, kinds, strict=False))
    found = read(write_table(tmp_path / "known.tsv", [("gene1", "gene2", "type"), *rows]))
    assert found == {(one, two, kinds[kind]) for one, two, kind in rows}
