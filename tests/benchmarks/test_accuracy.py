import random
import re
import sys

import pandas as pd

import orthoduck
from benchmarks import accuracy
from benchmarks.incomplete import remove_genes
from benchmarks.scoring import Reference, confidence_table
from benchmarks.shuffled import shuffled
from tests.orthology.proteomes import compare, drifted, random_genes, write


def table(*rows):
    return pd.DataFrame(
        [row.split() for row in rows], columns=["gene1", "gene2", "type"][: len(rows[0].split())]
    )


def test_calls_owe_the_one_to_one_pairs_and_co_orthologs_owe_all():
    reference = Reference.of(table("a A one2one", "b B one-to-one", "c C one2two", "c D one2two"))
    made = table("a A", "b X", "c C", "y Y")
    assert (reference.judge_calls(made), reference.judge_calls(made).errors) == ((4, 2, 1, 1), 2)
    assert (reference.judge_pairs(made), reference.judge_pairs(made).errors) == ((4, 4, 2, 1), 3)
    assert Reference.of(table("a A", "c D")).judge_calls(made) == (4, 2, 1, 1)


def test_a_pair_that_lost_a_gene_is_not_owed_but_still_shows_a_wrong_call():
    reference = Reference.of(table("a A", "b B", "c C")).among({"a", "b"}, {"A", "C"})
    assert reference.judge_calls(table("a A", "b C")) == reference.judge_pairs(table("a A", "b C"))
    assert reference.judge_calls(table("a A", "b C")) == (2, 1, 1, 1)


def test_each_confidence_has_its_error_rate():
    calls = table("a A", "b B", "c X", "d D", "y Y").assign(confidence=["high"] * 2 + ["low"] * 3)
    assert confidence_table(calls, Reference.of(table("a A", "b B", "c C", "d D"))).splitlines()[2:] == [
        "| high | 2 | 2 | 66.7% | 0 (0.00%) |",
        "| medium | 0 | 0 | 0.0% | 0 (0.00%) |",
        "| low | 3 | 1 | 33.3% | 1 (33.33%) |",
    ]


def test_a_seed_removes_the_same_share_of_genes_from_each_side_apart(tmp_path):
    genes = random_genes(40, seed=1)
    database = compare(tmp_path, genes, genes).path
    kept = [
        [{gene[2:] for gene in side.gene_ids} for side in remove_genes(database, tmp_path, 0.25, seed)]
        for seed in (2, 1, 1)
    ]
    assert kept[0] != kept[1] == kept[2]
    assert kept[2][0] != kept[2][1]
    assert list(map(len, kept[2])) == [30, 30]
    bed = (tmp_path / "kept1.bed").read_text().splitlines()
    assert {line.split()[3][2:] for line in bed} == kept[2][0]


def test_the_benchmark_scores_what_is_left(tmp_path, monkeypatch, capsys):
    genes = random_genes(40, seed=1)
    (one, positions), (two, _) = write(tmp_path, "a", genes), write(tmp_path, "b", drifted(genes, 0.1, 2))
    reference = tmp_path / "pairs.tsv"
    reference.write_text("gene1\tgene2\n" + "".join(f"a_{name}\tb_{name}\n" for name, _ in genes))
    options = ["--genes1", positions, "--reference", reference, "--remove", 0.25, "--repeats", 0, "--diamond"]
    monkeypatch.setattr(sys, "argv", ["accuracy", *map(str, [one, two, *options])])
    accuracy.measure(accuracy.parse_options(), tmp_path)
    left1, left2 = (set(re.findall(r">._(.*)", (tmp_path / f"kept{n}.faa").read_text())) for n in (1, 2))
    both = len(left1 & left2)
    assert both < 30
    assert f"| ortholog | {both} | {both} of {both} (100.0%) | 0 (0.00%) | 0 |" in capsys.readouterr().out
    summary = orthoduck.open(tmp_path / "pair.duckdb").summary()
    assert summary[["placed1", "placed2"]].values.tolist() == [[30, 0]]


def test_shuffling_keeps_the_letters_or_raises_q_and_n_to_the_share():
    protein, chance = "ACDEFGHIKLMNPQRSTVWY" * 3, random.Random(0)
    plain, rich = shuffled(protein, 0, chance), shuffled(protein, 1 / 3, chance)
    assert plain != protein
    assert sorted(plain) == sorted(protein)
    assert (len(rich), rich.count("Q") + rich.count("N")) == (60, 20)
