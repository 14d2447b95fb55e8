"""The DNA aligner, against a plain dynamic program and against the known history of simulated pairs."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.alignment.dna import pairwise
from orthoduck.alignment.dna.boxes import Box, Boxes
from orthoduck.alignment.dna.scores import SCORES
from orthoduck.parameters.synteny import DNA_SCORING
from tests.alignment.dna_twin import align_large

GAP_OPEN, GAP_EXTEND = DNA_SCORING.gap_open, DNA_SCORING.gap_extend


def align_dna(one, two, **known_ends):
    """A row for each run."""
    return np.column_stack(pairwise.align_dna(one, two, **known_ends))


def dna(size, seed):
    return np.random.default_rng(seed).integers(1, 5, size).astype(np.uint8)


def evolve(one, identity, seed, indels=0.01):
    """A descendant, and for each of its bases the position in `one`, or -1."""
    rng, origin, at = np.random.default_rng(seed), [], 0
    while at < len(one):
        stop, size = min(at + rng.geometric(indels), len(one)), rng.geometric(0.3)
        is_insertion = rng.random() < 0.5
        origin += [*range(at, stop), *[-1] * (size * is_insertion)]
        at = stop + size * (not is_insertion)
    origin = np.array(origin, np.int64)
    shift = np.where(rng.random(len(origin)) < identity, 0, rng.choice([1, 2, 2, 3], len(origin)))
    two = np.where(origin < 0, dna(len(origin), seed + 1), (one[origin] - 1 + shift) % 4 + 1)
    return two.astype(np.uint8), origin


def origins(runs, one, two):
    """What `evolve` gives, by the alignment, which must rise and stay inside both."""
    starts = np.vstack([runs[:, :2], [len(one), len(two)]])
    assert (starts >= np.vstack([[0, 0], runs[:, :2] + runs[:, 2:]])).all()
    assert (runs[:, 2] > 0).all()
    origin = np.full(len(two), -1)
    for start1, start2, length in runs:
        origin[start2 : start2 + length] = range(start1, start1 + length)
    return origin


def slow_scores(one, two):
    shares = (np.bincount(np.append(one, two), minlength=5) + 25) / (len(one) + len(two) + 100)
    return SCORES - np.diag([0, *np.digitize(shares[1:], [0.34, 0.41], right=True)])


def slow_best(one, two, from_start, to_end, bonus):
    """The best local score, with a bonus for each known end that is reached."""

    def gap(size):
        return GAP_OPEN + size * GAP_EXTEND if size else 0

    best, scores = np.zeros((len(one) + 1, len(two) + 1), int), slow_scores(one, two)
    for i, j in np.ndindex(best.shape):
        best[i, j] = max(
            bonus * (from_start and i == j == 0),
            best[i - 1, j - 1] + scores[one[i - 1], two[j - 1]] if i and j else 0,
            *(best[k, j] - gap(i - k) for k in range(i)),
            *(best[i, k] - gap(j - k) for k in range(j)),
        )
    return max(best.max(), best[-1, -1] + bonus * to_end)


def best_part(runs, one, two, from_start, to_end, bonus):
    """The same, among the segments of one alignment."""
    best = score = bonus * from_start
    end1 = end2 = 0
    for start1, start2, length in [*runs, (len(one), len(two), 0)]:
        gaps = [size for size in (start1 - end1, start2 - end2) if size]
        score = max(0, score - GAP_OPEN * len(gaps) - GAP_EXTEND * sum(gaps))
        end1, end2 = start1 + length, start2 + length
        for points in slow_scores(one, two)[one[start1:end1], two[start2:end2]].tolist():
            score = max(0, score + points)
            best = max(best, score)
    return max(best, score + bonus * to_end)


@given(st.integers(0, 10**6), st.integers(1, 40), st.floats(0.4, 1), st.booleans(), st.booleans())
def test_a_small_alignment_holds_the_best_local_one_if_that_beats_chance(seed, size, identity, start, end):
    one = dna(size, seed)
    two, _ = evolve(one, identity, seed + 1, indels=0.08)
    one[seed % 50 :: 50] = 0
    runs = align_dna(one, two, from_start=start, to_end=end)
    origins(runs, one, two)
    chance = 4 * (len(one) * len(two)).bit_length() + 30
    best = slow_best(one, two, start, end, chance)
    if best <= chance:
        assert len(runs) == 0
    elif len(runs):
        assert best_part(runs, one, two, start, end, chance) == best
    else:  # the known ends are best joined by gaps alone
        assert best == 2 * chance - 2 * GAP_OPEN - GAP_EXTEND * (len(one) + len(two))


@pytest.mark.parametrize("size", [900, 5000, 60_000])
@pytest.mark.parametrize(("identity", "least"), [(0.95, 0.98), (0.75, 0.93), (0.62, 0.8)])
def test_bases_are_aligned_to_their_ancestors(size, identity, least):
    one = dna(size, size)
    two, truth = evolve(one, identity, 1)
    assert (origins(align_dna(one, two), one, two) == truth)[truth >= 0].mean() > least


@pytest.mark.parametrize(
    "sizes", [(0, 0), (0, 50_000), (300, 300), (20, 50_000), (13_000, 1), (9000, 30_000)]
)
def test_unrelated_sequences_stay_unaligned(sizes):
    one, two = dna(sizes[0], 1), dna(sizes[1], 2)
    assert align_dna(one, two).shape == (0, 3)
    assert (origins(align_dna(one, two, from_start=True, to_end=True), one, two)[100:-100] == -1).all()


@pytest.mark.parametrize("size", [500, 20_000])
def test_richness_in_a_and_t_is_no_similarity(size):
    rng = np.random.default_rng(0)
    pairs = rng.choice([1, 2, 3, 4], (20, 2, size), p=[0.4, 0.1, 0.1, 0.4]).astype(np.uint8)
    assert sum(len(align_dna(one, two)) > 0 for one, two in pairs) <= 1
    two, truth = evolve(pairs[0, 0], 0.8, 1)
    assert (origins(align_dna(pairs[0, 0], two), pairs[0, 0], two) == truth)[truth >= 0].mean() > 0.9


@pytest.mark.parametrize("size", [200, 20_000])
def test_a_short_similarity_counts_only_at_a_known_end(size):
    one, two = (np.concatenate([dna(9, 1), np.full(size, code, np.uint8), dna(8, 2)]) for code in (1, 2))
    first, last = [0, 0, 9], [size + 9, size + 9, 8]
    assert align_dna(one, two).tolist() == []
    assert align_dna(one, two, from_start=True).tolist() == [first]
    assert align_dna(one, two, to_end=True).tolist() == [last]
    assert align_dna(one, two, from_start=True, to_end=True).tolist() == [first, last]


def test_the_alignment_goes_on_after_long_insertions_and_unknown_bases():
    one = dna(6000, 1)
    two = np.concatenate([one[:2000], dna(40_000, 2), one[2000:4000], np.zeros(1000, np.uint8), one[5000:]])
    found = origins(align_dna(one, two), one, two)
    assert (found[:1990] == np.arange(1990)).all()
    assert (found[42_010:44_000] == np.arange(2010, 4000)).all()
    assert (found[44_000:45_000] == -1).all()
    assert (found[45_000:] == np.arange(5000, 6000)).all()


@pytest.mark.parametrize("period", [1, 7, 171])
def test_a_tandem_array_aligns_to_itself(period):
    one = np.resize(dna(period, 1), 20_000)
    assert align_dna(one, one, from_start=True, to_end=True).tolist() == [[0, 0, 20_000]]


def test_a_batch_gives_what_its_boxes_give_alone():
    one = dna(9000, 1)
    two, _ = evolve(one, 0.8, 2)
    spans = [(0, 30, 1, 0), (40, 40, 1, 1), (50, 700, 0, 1), (800, 8000, 0, 0), (8100, 8500, 1, 1)]
    boxes = Boxes.of(*(Box(start, end, start, end, opens, closes) for start, end, opens, closes in spans))
    alone = [
        align_dna(one[start:end], two[start:end], from_start=opens, to_end=closes)
        + np.array([start, start, 0])
        for start, end, opens, closes in spans
    ]
    assert np.column_stack(pairwise.align_boxes(one, two, boxes)).tolist() == np.concatenate(alone).tolist()


@given(st.integers(0, 10**6), st.floats(0.55, 0.95), st.booleans(), st.booleans())
def test_a_large_alignment_is_cut_as_in_plain_python(seed, identity, from_start, to_end):
    one = dna(3000, seed)
    two, _ = evolve(one, identity, seed + 1, indels=0.06)
    two = np.insert(two, seed % 2000, dna(seed % 1500, seed + 3))
    expected = align_large(one, two, from_start, to_end)
    assert pairwise.align_dna(one, two, from_start=from_start, to_end=to_end).rows() == expected.rows()
