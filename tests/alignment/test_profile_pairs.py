"""The alignment of two profiles, against a search of every path."""

from itertools import groupby

import numpy as np
import pytest

from orthoduck.alignment import profile_pairs
from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.alignment.profile_pairs import BOTH, FIRST_ONLY, GAP, SECOND_ONLY, Profile, best_path
from orthoduck.parameters.exports import MULTIPLE_ALIGNMENT as COSTS
from tests.helpers import MIN_EXAMPLES


def random_alignment(chance, width):
    rows = chance.choice([GAP, 0, 5, 18, 19], size=(chance.integers(1, 4), width)).astype(np.uint8)
    weights = chance.random(len(rows)) + 0.1
    return rows, weights / weights.sum()


def every_path(first, second):
    if first == second == 0:
        yield []
    for step, down, across in ((BOTH, 1, 1), (FIRST_ONLY, 1, 0), (SECOND_ONLY, 0, 1)):
        if down <= first and across <= second:
            yield from ([*path, step] for path in every_path(first - down, second - across))


def gap_cost(rows, weights, start, end):
    cost = 0
    for row, weight in zip(rows.tolist(), weights, strict=True):
        is_gap = [False, *(code == GAP for code in row), False]  # so column n is at n + 1
        opens_anyway = is_gap[start + 1] and not is_gap[start]
        closes_anyway = is_gap[end] and not is_gap[end + 1]
        residues = sum(code != GAP for code in row[start:end])
        cost += weight * (
            COSTS.gap_open * (2 - opens_anyway - closes_anyway) / 2 + COSTS.gap_extend * residues
        )
    return cost


def path_score(path, first, second):
    score, done = 0, [0, 0]
    for step, run in groupby(path):
        length = len(list(run))
        if step == BOTH:
            for offset in range(length):
                for one, weight1 in zip(first[0][:, done[0] + offset], first[1], strict=True):
                    for two, weight2 in zip(second[0][:, done[1] + offset], second[1], strict=True):
                        if GAP not in (one, two):
                            score += weight1 * weight2 * (BLOSUM62[one, two] + COSTS.score_offset)
            done = [done[0] + length, done[1] + length]
            continue
        own = int(step == SECOND_ONLY)
        is_at_end = done[1 - own] in (0, (first, second)[1 - own][0].shape[1])
        cost = gap_cost(*(first, second)[own], done[own], done[own] + length)
        score -= cost * (COSTS.end_gap_share if is_at_end else 1)
        done[own] += length
    return score


@pytest.mark.parametrize("seed", range(MIN_EXAMPLES))
def test_no_path_scores_more(seed):
    chance = np.random.default_rng(seed)
    widths = chance.integers(2, 6, size=2)
    first, second = (random_alignment(chance, width) for width in widths)
    paths, found = list(every_path(*widths)), best_path(Profile.of(*first), Profile.of(*second)).tolist()
    assert found in paths
    best = max(path_score(path, first, second) for path in paths)
    assert path_score(found, first, second) == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize("seed", range(MIN_EXAMPLES))
def test_tracing_in_blocks_gives_the_same_path(seed, monkeypatch):
    chance = np.random.default_rng(seed)
    profiles = [Profile.of(*random_alignment(chance, width)) for width in chance.integers(1, 90, size=2)]
    whole = best_path(*profiles).tolist()
    monkeypatch.setattr(profile_pairs, "_TRACE_BYTES", 20 * seed)
    assert best_path(*profiles).tolist() == whole
