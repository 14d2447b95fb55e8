"""The aligner against Gotoh's recurrence, and the search against aligning everything."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.alignment import profile, protein_pairs
from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.parameters.scoring import COMPOSITION, PROTEIN_BAND
from orthoduck.proteins import search
from orthoduck.proteins.seeds import build_index
from tests.proteins.samples import random_protein, relative


def codes(sequence):
    proteins = ProteinSet.of([sequence])
    return proteins.residues[proteins.starts[0] : proteins.starts[1] - 1].astype(int)


def corrected_scores(query):
    """By position and residue, from the definition."""
    padded = np.pad(query, COMPOSITION.window_radius)
    odds = np.array(
        [
            profile.ODDS[padded[at : at + 2 * COMPOSITION.window_radius + 1]].sum(axis=0)
            for at in range(len(query))
        ]
    )
    scores = BLOSUM62[query] - (odds[:, :, None] > profile.ODDS_CUTOFFS).sum(axis=2)
    for at, residue in enumerate(query):
        if list(query[max(at - 6, 0) : at + 7]).count(residue) >= 7:
            scores[at] = scores[at].clip(max=0)
    return scores


def gotoh(scores, target, is_inside=lambda column, row: True):
    best, above, down = 0, [0] * (len(scores) + 1), [0] * (len(scores) + 1)
    for row, residue in enumerate(target):
        here, across = [0], 0
        for column in range(len(scores)):
            down[column] = max(down[column] - 1, above[column + 1] - 12)
            across = max(across - 1, here[-1] - 12)
            cell = max(0, above[column] + scores[column][residue], down[column], across)
            if not is_inside(column, row):
                cell = down[column] = across = 0
            here.append(cell)
        best, above = max(best, *here), here
    return best


def aligned(one, two, diagonal=0, is_doubtful=False):
    pairs = protein_pairs.Pairs(*np.array([[0], [1], [diagonal], [is_doubtful]]))
    return protein_pairs.Alignments(
        *(int(column[0]) for column in protein_pairs.align(ProteinSet.of([one, two]), pairs, 1))
    )


@given(st.integers(0, 10**6), st.sampled_from([0.1, 0.5, 1]), st.integers(1, 130))
def test_the_score_is_the_best_within_the_band(seed, rate, length):
    chance = random.Random(seed)
    one = random_protein(chance, length) + "QQQNQQXQ" * chance.randrange(3)
    two = random_protein(chance, chance.choice([0, 70])) + relative(chance, one, rate, 0.03)
    one += random_protein(chance, chance.choice([0, 60]))
    diagonal = chance.randrange(-len(two) + 1, len(one))
    margin = PROTEIN_BAND.margin + min(len(one), len(two)) // PROTEIN_BAND.residues_per_margin
    low, high = min(0, len(one) - len(two), diagonal) - margin, max(0, len(one) - len(two), diagonal) + margin
    found = aligned(one, two, diagonal)
    scores = corrected_scores(codes(one)).tolist()
    assert found.score == gotoh(
        scores, codes(two), lambda x, y: (y + low) // 16 <= x // 16 <= (y + high) // 16
    )
    inside = scores[found.start1 : found.end1], codes(two)[found.start2 : found.end2]
    assert gotoh(*inside) >= found.score
    assert found.score <= found.plain_score <= gotoh(BLOSUM62[codes(one)].tolist(), codes(two))


def test_ends_identity_and_gaps_are_those_of_the_path():
    chance = random.Random(1)
    head, tail = random_protein(chance, 60), random_protein(chance, 50)
    found = aligned("DDDD" + head + "PPPPP" + tail, "WW" + head + tail + "WWW")
    assert found[2:] == (4, 119, 2, 112, 110, 110)
    assert found.plain_score == BLOSUM62[codes(head + tail), codes(head + tail)].sum() - 16


def test_a_score_beyond_16_bits_is_exact_and_a_huge_band_is_narrowed():
    giant = random_protein(random.Random(2), 9000)
    found = aligned(giant, giant[:6500])
    assert (found.identical, found.plain_score) == (
        6500,
        BLOSUM62[codes(giant[:6500]), codes(giant[:6500])].sum(),
    )
    assert found.plain_score > 1 << 15


def test_a_doubtful_seed_must_score_near_its_own_diagonal():
    protein = random_protein(random.Random(3), 200)
    assert aligned(protein, protein, 0, True).identical == 200
    assert aligned(protein, protein, 90, True).score == 0


@pytest.mark.parametrize("run", ["Q" * 20, "QQQQHQQQQQPQQQQQQQQQ", "N" * 200])
def test_a_run_of_one_residue_in_unrelated_proteins_scores_next_to_nothing(run):
    one, two = ("DEKLVIGSTAMF" + run + "RWPCYGDEKLVI", "WPCYRFMGWCYP" + run + "DDGAWIFMTPCG")
    assert aligned(one, two).score < 25


@pytest.mark.parametrize("rate", [0.05, 0.4, 0.6])
def test_the_search_proposes_the_best_pair_of_every_protein(rate):
    chance = random.Random(4)
    ones = [random_protein(chance, chance.randint(200, 400)) for _ in range(30)]
    ones += [relative(chance, protein, 0.5) for protein in ones[:10]]
    proteins = ProteinSet.of(ones + [relative(chance, protein, rate, 0.005) for protein in ones])
    queries, targets = np.indices((40, 40)).reshape(2, -1)
    everything = protein_pairs.Pairs(queries, targets + 40, 0 * queries, 0 * queries)
    best = protein_pairs.align(proteins, everything, 2).score.reshape(40, 40).argmax(axis=1)
    proposed = search.propose_pairs(proteins, [np.arange(40), np.arange(40, 80)], 2)
    assert set(enumerate(best + 40)) <= set(zip(proposed.query, proposed.target, strict=True))
    assert len(proposed.query) < 120


def test_a_large_family_of_near_copies_gives_a_few_pairs_each():
    chance = random.Random(5)
    ancestor = random_protein(chance, 150)
    ones = [relative(chance, ancestor, 0.1) for _ in range(300)]
    proteins = ProteinSet.of(ones + [relative(chance, protein, 0.01) for protein in ones])
    proposed = search.propose_pairs(proteins, [np.arange(300), np.arange(300, 600)], 2)
    assert np.count_nonzero(proposed.target - proposed.query == 300) >= 297
    assert len(proposed.query) <= 12 * 600


def test_hits_are_each_querys_best_among_the_indexed_targets():
    chance = random.Random(6)
    ancestor = random_protein(chance, 300)
    family = [relative(chance, ancestor, rate) for rate in (0.02, 0.1, 0.2, 0.3)]
    proteins = ProteinSet.of([ancestor, *family, "W" * 7 + ancestor[:150], random_protein(chance, 300)])
    text = search.prepare_text(proteins, 2)
    index = build_index(proteins, np.array([0, 2, 3, 4]), search.choose_shape("11101100101101", 1200))
    hits = search.find_hits(text, np.array([6, 5, 0]), index, 2, 2)
    assert (hits.query.tolist(), hits.target.tolist()) == ([5, 5, 0, 0], [0, 2, 2, 3])
    assert hits.diagonal.tolist() == [7, 7, 0, 0]
    shared = codes(ancestor[:150])
    corrections = text.corrections[proteins.starts[5] + 7 :][:150]
    assert hits.ungapped_score[0] == (BLOSUM62[shared, shared] - corrections).sum()
    assert len(search.find_hits(text, np.array([], int), index, 2, 2).query) == 0


def families(chance, rate):
    """Two sets of 24 proteins, in which every fourth has a young copy, and every fourth an old paralog."""
    ones = [random_protein(chance, chance.randint(250, 400)) for _ in range(16)]
    ones += [relative(chance, protein, 0.35) for protein in ones[:4]]
    twos = [relative(chance, protein, rate, 0.003) for protein in ones]
    for own in (ones, twos):
        own += [relative(chance, protein, rate / 2) for protein in own[4:8]]
    return ProteinSet.of(ones + twos), [np.arange(24), np.arange(24, 48)]


@given(st.integers(0, 10**6), st.sampled_from([0.02, 0.1, 0.2]))
def test_settling_loses_no_partner_or_copy_that_the_full_search_finds(seed, rate):
    proteins, members = families(random.Random(seed), rate)
    text = search.prepare_text(proteins, 1)
    full = search._search_unsettled(proteins, text, members, members, 1)
    best = np.zeros(48)
    np.maximum.at(best, full.query, full.ungapped_score)
    needed = search.distinct_pairs(full.select(full.ungapped_score == best[full.query]))
    proposed = search.propose_pairs(proteins, members, 1)
    found = set(zip(proposed.query, proposed.target, strict=True))
    assert set(zip(needed.query, needed.target, strict=True)) <= found
    assert {(own, own + 24) for own in range(20)} <= found


@pytest.mark.parametrize(("rate", "least", "most"), [(0.02, 0, 8), (0.5, 40, 48)])
def test_only_the_proteins_without_a_near_copy_are_searched_further(rate, least, most):
    proteins, members = families(random.Random(8), rate)
    _, unsettled = search._settle(proteins, search.prepare_text(proteins, 1), members, 1)
    assert least <= sum(map(len, unsettled)) <= most


@given(st.integers(0, 10**6))
def test_an_index_for_a_few_queries_is_smaller_and_gives_them_the_same_hits(seed):
    chance = random.Random(seed)
    proteins, (ones, twos) = families(chance, 0.3)
    text, shape = search.prepare_text(proteins, 1), search.choose_shape("11101100101101", 8000)
    queries = np.array(chance.sample(ones.tolist(), 3))
    whole, part = (build_index(proteins, twos, shape, only_for=few) for few in (None, queries))
    assert len(part.position) < len(whole.position) / 2
    expected, found = (search.find_hits(text, queries, index, 6, 1) for index in (whole, part))
    assert len(expected.query) >= 2
    assert np.array_equal(found, expected)
