"""What gene order adds to the proteins, and what it holds back."""

import math
import random

import pytest

from tests.orthology.proteomes import compare, drifted, pairs, random_genes
from tests.proteins.samples import random_protein

GENES = random_genes(40, seed=1)
OTHER = drifted(GENES, 0.1, seed=2)
TRUE_PAIRS = {(name, name) for name, _ in GENES}


def test_a_faint_likeness_counts_only_in_the_place_where_the_ortholog_must_lie(tmp_path):
    chance = random.Random(3)
    letters = GENES[20][1]
    # Every third letter of a stretch is kept, so that no seed is.
    faint = "".join(
        own if 40 <= at < 130 and at % 3 == 0 else other
        for at, (own, other) in enumerate(zip(letters, random_protein(chance, 300), strict=False))
    )
    in_place = [*OTHER[:20], ("g20", faint), *OTHER[21:]]
    calls = pairs(compare(tmp_path, GENES, in_place))
    assert set(calls) == TRUE_PAIRS
    assert (calls["g20", "g20"].confidence, calls["g19", "g19"].confidence) == ("medium", "high")
    elsewhere = {"chr": OTHER[:20] + OTHER[21:], "other": [("g20", faint)]}
    assert set(pairs(compare(tmp_path, GENES, elsewhere))) == TRUE_PAIRS - {("g20", "g20")}


def test_an_unrelated_gene_in_that_place_is_not_called(tmp_path):
    replaced = [
        stranger if at % 4 == 2 else gene
        for at, (gene, stranger) in enumerate(zip(OTHER, random_genes(40, 9, "x"), strict=True))
    ]
    assert set(pairs(compare(tmp_path, GENES, replaced))) == {
        (name, name) for name, _ in replaced if name[0] == "g"
    }


def test_the_leftovers_of_a_tandem_family_are_not_paired(tmp_path):
    (left1,), (left2,) = drifted(GENES[10:11], 0.3, 4, "x"), drifted(GENES[10:11], 0.3, 5, "y")
    pair = compare(tmp_path, [*GENES[:11], left1, *GENES[11:]], [*OTHER[:11], left2, *OTHER[11:]])
    assert set(pairs(pair)) == set(pairs(pair, "all")) == TRUE_PAIRS
    assert set(pair.why()["reason"]) == {"partner prefers another"}


def with_old_copies(folder, genes_apart, changed):
    """Both have a copy x of g5 in one place. Each has kept another end, so each is nearer to g5 itself."""
    chance = random.Random(6)
    parent = random_protein(chance, 300)
    copy1 = random_protein(chance, changed) + parent[changed:]
    copy2 = parent[:-changed] + random_protein(chance, changed)
    at = 5 + genes_apart
    one, two = (
        [*genes[:5], ("g5", parent), *genes[6:at], ("x", copy), *genes[at:]]
        for genes, copy in ((GENES, copy1), (OTHER, copy2))
    )
    return compare(folder, one, two)


@pytest.mark.parametrize(("genes_apart", "is_called"), [(15, False), (16, True)])
def test_a_better_partner_counts_as_tandem_within_fifteen_genes(tmp_path, genes_apart, is_called):
    assert (("x", "x") in pairs(with_old_copies(tmp_path, genes_apart, changed=110))) == is_called


@pytest.mark.parametrize(("changed", "share", "is_called"), [(126, 0.4, True), (137, 0.2, False)])
def test_neighbours_prefer_a_pair_only_if_it_has_enough_of_the_top_score(tmp_path, changed, share, is_called):
    pair = with_old_copies(tmp_path, 25, changed)
    _, (found,) = pair.rows(
        "SELECT score / least(rival1, rival2) FROM candidate JOIN gene ON gene_key = gene_key1 "
        "WHERE gene_id = 'a_x' AND is_eligible AND neighbours > 0"
    )
    assert found == pytest.approx(share, abs=0.08)
    assert (("x", "x") in pairs(pair)) == is_called


def test_old_duplicates_in_two_regions_are_paired_by_their_neighbours(tmp_path):
    (fast,) = drifted(GENES[5:6], 0.25, 4, "x")
    one, two = (
        {"p": genes[:20], "q": [*genes[20:30], copy, *genes[30:]]}
        for genes, copy in ((GENES, fast), (OTHER, *drifted(GENES[5:6], 0.25, 5, "x")))
    )
    assert {
        genes: row.relation for genes, row in pairs(compare(tmp_path, one, two), "all").items()
    } == dict.fromkeys(TRUE_PAIRS | {("g5x", "g5x")}, "one-to-one")


def test_shuffled_proteins_that_are_one_third_glutamine_and_asparagine_give_no_call(tmp_path):
    chance = random.Random(5)
    biased = [
        letters + "".join(chance.choices("QN", k=len(letters) // 2)) for _, letters in random_genes(300, 6)
    ]
    one, two = (
        [(f"g{at}", "".join(chance.sample(own, len(own)))) for at, own in enumerate(biased)] for _ in "ab"
    )
    assert compare(tmp_path, one, two).orthologs().empty


def test_the_alignment_of_a_call_is_stored(tmp_path):
    letters = GENES[0][1][:150]
    pair = compare(
        tmp_path, [("g", letters)], [("g", "P" * 50 + letters[:70] + "X" * 3 + letters[73:])], placed=False
    )
    (call,) = pairs(pair).values()
    assert (call.identity, call.coverage1, call.coverage2) == (0.98, 1, 0.75)
    assert list(pair.rows("SELECT start1, end1, start2, end2 FROM protein_alignment"))[1] == (0, 150, 50, 200)


def test_the_bit_score_and_the_evalue_are_those_of_blast(tmp_path):
    pair = compare(tmp_path, GENES[:3], drifted(GENES[:5], 0.5, seed=3), placed=False)
    _, *rows = pair.rows(
        "SELECT alignment.score, ortholog.bit_score, ortholog.evalue, length(letters) FROM ortholog "
        "JOIN protein_alignment AS alignment USING (gene_key1, gene_key2) "
        "JOIN protein ON gene_key = gene_key1"
    )
    _, (residues2,) = pair.rows(
        "SELECT sum(length(letters)) FROM protein JOIN gene USING (gene_key) WHERE genome = 2"
    )
    assert len(rows) == 3
    for raw_score, bit_score, evalue, length in rows:
        assert bit_score == pytest.approx((0.267 * raw_score + 3.194) / math.log(2), abs=0.06)
        assert evalue == pytest.approx(
            0.041 * length * residues2 * math.exp(-0.267 * raw_score), rel=1e-9, abs=0
        )
