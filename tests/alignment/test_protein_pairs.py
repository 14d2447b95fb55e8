"""The aligner against Gotoh's recurrence, and the search against aligning everything."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.alignment import profile, protein_pairs
from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.core.rows import open_sink
from orthoduck.core.rules import KEEP_NEM, Search
from orthoduck.core.suffix_array import SuffixArrayEngine
from orthoduck.proteins import suffix_sort
from orthoduck.proteins.search import propose_pairs
from tests.proteins.samples import random_protein, relative


def codes(letters):
    proteins = ProteinSet.of([letters])
    return proteins.residues[proteins.starts[0] : proteins.starts[1] - 1].astype(int)


def corrected_scores(query):
    """By place and letter, from the definition."""
    padded = np.pad(query, profile.WINDOW)
    odds = np.array(
        [profile.ODDS[padded[at : at + 2 * profile.WINDOW + 1]].sum(axis=0) for at in range(len(query))]
    )
    scores = BLOSUM62[query] - (odds[:, :, None] > profile.STEPS).sum(axis=2)
    for at, letter in enumerate(query):
        if list(query[max(at - 6, 0) : at + 7]).count(letter) >= 7:
            scores[at] = scores[at].clip(max=0)
    return scores


def gotoh(scores, target, is_inside=lambda column, row: True):
    best, above, down = 0, [0] * (len(scores) + 1), [0] * (len(scores) + 1)
    for row, letter in enumerate(target):
        here, across = [0], 0
        for column in range(len(scores)):
            down[column] = max(down[column] - 1, above[column + 1] - 12)
            across = max(across - 1, here[-1] - 12)
            cell = max(0, above[column] + scores[column][letter], down[column], across)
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
def test_the_score_is_the_best_within_the_corridor(seed, rate, length):
    chance = random.Random(seed)
    one = random_protein(chance, length) + "QQQNQQXQ" * chance.randrange(3)
    two = random_protein(chance, chance.choice([0, 70])) + relative(chance, one, rate, 0.03)
    one += random_protein(chance, chance.choice([0, 60]))
    diagonal = chance.randrange(-len(two) + 1, len(one))
    margin = protein_pairs.MARGIN + min(len(one), len(two)) // protein_pairs.LETTERS_PER_MARGIN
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


def test_a_score_beyond_16_bits_is_exact_and_a_huge_corridor_is_narrowed():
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
def test_a_run_of_one_letter_in_unrelated_proteins_scores_next_to_nothing(run):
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
    proposed = propose_pairs(proteins, [np.arange(40), np.arange(40, 80)], 2)
    assert set(enumerate(best + 40)) <= set(zip(proposed.query, proposed.target, strict=True))
    assert len(proposed.query) < 120


def test_a_crowd_of_near_copies_gives_a_few_pairs_each():
    chance = random.Random(5)
    ancestor = random_protein(chance, 150)
    ones = [relative(chance, ancestor, 0.1) for _ in range(300)]
    proteins = ProteinSet.of(ones + [relative(chance, protein, 0.01) for protein in ones])
    proposed = propose_pairs(proteins, [np.arange(300), np.arange(300, 600)], 2)
    assert np.count_nonzero(proposed.target - proposed.query == 300) >= 297
    assert len(proposed.query) <= 12 * 600


def maxmers(stream, shift):
    """Each as its own row and the set of its other rows. `shift` gives the place of an occurrence."""
    groups = np.split(stream, np.flatnonzero(stream & 3 == 0)[1:])
    return [
        sorted((row & 8191, shift(row >> 14) if row & 3 == 1 else row >> 13) for row in own.tolist())
        for own in groups
    ]


@given(st.integers(0, 10**6))
def test_the_partial_sort_lists_what_the_whole_suffix_array_does(seed):
    chance = random.Random(seed)
    pool = [chance.choices([0, 1, 2, 20], [1, 30, 20, 3], k=chance.randint(1, 60)) for _ in range(4)]
    proteins = [chance.choice(pool) + chance.choice(pool)[chance.randrange(9) :] for _ in range(8)]
    bounds, search, expected = np.cumsum([0, *map(len, proteins)]), Search(5, KEEP_NEM, False), []
    engine = SuffixArrayEngine(np.concatenate(proteins).astype(np.uint8), bounds, int(bounds[4]), search)
    engine.run([0], lambda _: open_sink(lambda rows: expected.append(rows.copy())), 1, engine.least_memory())
    symbols = np.array([letter for protein in proteins for letter in (0, *protein)] + [0] * 33, np.uint8)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(suffix_sort, "SUFFIXES_PER_TASK", 50)
        found = list(suffix_sort.find_rows(symbols, int(bounds[4]) + 5, 120, search, 2))
    place = lambda start: start + int(np.searchsorted(bounds, start, "right"))  # noqa: E731
    assert maxmers(np.concatenate(found), int) == maxmers(np.concatenate(expected), place)
