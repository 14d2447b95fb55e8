"""One call from all the evidence."""

import random
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.orthology.genomes import (
    Part,
    called_names,
    compare,
    evolved,
    inverted,
    place,
    random_chromosome,
)

ANCESTOR = random_chromosome(40, seed=1)
TRUE_PAIRS = {(part.name, part.name) for part in ANCESTOR if part.name}


def test_proteins_carry_the_call_where_the_bases_have_drifted(tmp_path):
    pair = compare(tmp_path, ANCESTOR, evolved(ANCESTOR, 0.4, seed=2, silent=1))
    assert called_names(pair) == TRUE_PAIRS
    assert len(called_names(pair, "rbh")) < 10
    assert Counter(pair.orthologs()["evidence"])["protein+neighbours"] > 30


def test_without_coding_sequences_the_other_evidence_stands_alone(tmp_path):
    pair = compare(tmp_path, ANCESTOR, evolved(ANCESTOR, 0.05, seed=2), coding=False)
    assert called_names(pair) == TRUE_PAIRS
    assert set(pair.orthologs()["evidence"]) == {"nucleotide+neighbours"}


def test_neighbours_choose_the_lineal_copy_though_another_is_more_alike(tmp_path):
    other = evolved(ANCESTOR, 0.1, seed=2)
    copy = evolved(ANCESTOR, 0.05, seed=3)[place(ANCESTOR, "g20")]._replace(name="copy")
    pair = compare(tmp_path, ANCESTOR, {"chr": other, "plasmid": [copy]})
    assert ("g20", "copy") in called_names(pair, "rbh")
    assert called_names(pair) == TRUE_PAIRS


def test_copies_that_nothing_tells_apart_are_not_called(tmp_path):
    gene = ANCESTOR[1]
    pair = compare(tmp_path, [gene], {"x": [gene._replace(name="x")], "y": [gene._replace(name="y")]})
    assert called_names(pair) == set()
    assert set(pair.why()["reason"]) == {"tied"}


def test_random_genomes_give_no_call(tmp_path):
    pair = compare(tmp_path, random_chromosome(1000, seed=3), random_chromosome(1000, seed=4))
    assert pair.sql("SELECT count(*) FROM protein_nem").iloc[0, 0] > 10_000
    assert called_names(pair) == set()


def tangled_pair(seed):
    """Copies, losses and an inversion at a distance where not every call is easy."""
    chance, ancestor = random.Random(seed), random_chromosome(14, seed, spacer=30)
    genomes = []
    for side in range(2):
        parts = [part for part in ancestor if chance.random() < 0.9]
        for number in range(5):
            copy = chance.choice([part for part in parts if part.name])._replace(name=f"copy{number}")
            parts.insert(chance.randrange(len(parts)), copy)
        parts = evolved(parts, chance.choice([0, 0.1, 0.3]), seed + side, silent=chance.random())
        genomes.append({"x": parts[:20], "y": inverted(parts[20:])})
    return genomes


def mutual_best(scores):
    return {
        pair
        for pair, score in scores.items()
        if all(
            rival < score for other, rival in scores.items() if (other[0] == pair[0]) != (other[1] == pair[1])
        )
    }


@given(st.integers(0, 10**6))
def test_calls_are_the_mutual_best_of_the_candidates_and_then_of_those_left_over(tmp_path_factory, seed):
    pair = compare(tmp_path_factory.mktemp("calls"), *tangled_pair(seed))
    rows = {(row.gene_key1, row.gene_key2): row for row in pair.sql("FROM candidate").itertuples()}
    first = mutual_best({genes: row.score for genes, row in rows.items() if row.is_eligible})
    taken = {gene for genes in first for gene in genes}
    sequence = dict(list(pair.rows("SELECT gene_key, sequence_id FROM gene"))[1:])

    def is_told_by_neighbours(genes):
        rivals = [
            {
                other[1 - side]: row.score
                for other, row in rows.items()
                if row.is_eligible and other[side] == genes[side]
            }
            for side in (0, 1)
        ]
        # No sequence has more genes than a tandem array may.
        local = [
            s
            for side in (0, 1)
            for key, s in rivals[side].items()
            if sequence[key] == sequence[genes[1 - side]]
        ]
        score = rows[genes].score
        return int(10 * score + 0.01) >= int(10 * max(local) + 0.01) and score >= 0.3 * min(
            max(r.values()) for r in rivals
        )

    left_over = {
        genes: row.score
        for genes, row in rows.items()
        if row.is_eligible and row.neighbours and not taken & set(genes) and is_told_by_neighbours(genes)
    }
    assert {genes for genes, row in rows.items() if row.is_called} == first | mutual_best(left_over)


@pytest.mark.parametrize("seed", range(3))
def test_calls_ignore_the_order_of_the_genomes_the_threads_and_the_memory(tmp_path, seed):
    one, two = tangled_pair(seed)
    forward = compare(tmp_path, one, two, threads=2, memory="3GB").orthologs()
    backward = compare(tmp_path, two, one, threads=1, memory="600MB").orthologs()
    assert len(forward) > 8
    assert sorted(forward[["name1", "name2", "score"]].values.tolist()) == sorted(
        backward[["name2", "name1", "score"]].values.tolist()
    )


def test_neighbours_are_counted_within_four_genes_and_one_sequence(tmp_path):
    cut = place(ANCESTOR, "g30")
    calls = compare(tmp_path, ANCESTOR, {"x": ANCESTOR[:cut], "y": inverted(ANCESTOR[cut:])}).orthologs()
    ends = [4, 5, 6, 7]
    assert calls["neighbours"].tolist() == [*ends, *[8] * 22, *ends[::-1], *ends, 8, 8, *ends[::-1]]


def test_why_gives_each_reason(tmp_path):
    other = evolved(ANCESTOR, 0.05, seed=2)
    copy = evolved([ANCESTOR[1]], 0.1, seed=3)[0]._replace(name="copy")
    stranger, faint, lone = (part for part in random_chromosome(3, seed=9, prefix="new") if part.name)
    faint = faint._replace(letters=faint.letters[:90] + lone.letters[91:108] + faint.letters[107:])
    twin = random_chromosome(1, seed=8, prefix="twin")[1]
    one = {"chr": ANCESTOR, "x": [twin], "y": [lone]}
    two = {
        "chr": other,
        "x": [copy, Part("N"), stranger],
        "y": [twin],
        "z": [twin._replace(name="twin1")],
        "w": [faint],
    }
    pair = compare(tmp_path, one, two, min_length=16)
    reasons = pair.why().set_index("gene")
    assert reasons["reason"].to_dict() == {
        "a_twin0": "tied",
        "b_twin0": "tied",
        "b_twin1": "tied",
        "b_copy": "partner prefers another",
        "b_new0": "no match",
        "a_new2": "only chance matches",
        "b_new1": "only chance matches",
    }
    assert reasons.loc["b_copy", ["partner", "partner_prefers"]].tolist() == ["a_g0", "b_g0"]
    assert pair.why(["G3", "a_g4"])[["gene", "reason", "partner"]].values.tolist() == [
        ["a_g3", "has ortholog", "b_g3"],
        ["a_g4", "has ortholog", "b_g4"],
        ["b_g3", "has ortholog", "a_g3"],
    ]
    assert pair.why(["a_twin0", "b_new0"], method="rbh")["reason"].tolist() == ["tied", "no match"]
