"""The scoring SQL against its twin, which judges every matched pair of sites."""

from collections import Counter

import pytest

from orthoduck.runtime.resources import Resources
from orthoduck.simulation.evolution import Lineage, random_bases
from orthoduck.simulation.model import Model
from orthoduck.simulation.scoring import Scorer
from orthoduck.simulation.truth import lineal_intervals
from tests.core.twin import classified_matches
from tests.evaluation.overlaps.twin import overlap_classes
from tests.helpers import compare

LENGTH, MIN_LENGTH = 3000, 10


def _letters(bases):
    return "".join("ACGT"[base] for base in bases)


def _classified(one, two):
    return classified_matches({"chr": _letters(one)}, {"chr": _letters(two)}, MIN_LENGTH, "forward")


def _grown(seed):
    model = Model(LENGTH, 60, 1, MIN_LENGTH, seed, (0,), (0,))
    ancestor = Lineage(model, random_bases(model), 0.1, 0)
    ancestor.advance_to(300)
    return model, ancestor.bases


def _labelled_sites(lineages, folder):
    """A set of labels for each matched pair of sites."""
    one, two = lineages
    nems, ems = _classified(one.bases, two.bases)
    overlap = overlap_classes(nems)
    pair = compare(folder, _letters(one.bases), _letters(two.bases), min_length=MIN_LENGTH, strands="forward")
    pair.blocks()
    chained = set(pair.sql("SELECT start1, start2 FROM block_nem").itertuples(index=False, name=None))
    for match in nems + ems:
        _, start1, _, start2, length, _, category = match
        holds = {"nem": category < 5, "em": category >= 5, "mum": category == 1}
        holds |= {"chained": (start1, start2) in chained, "overlap": overlap.get(match, "none") != "none"}
        for site1, site2 in zip(range(start1, start1 + length), range(start2, start2 + length), strict=True):
            is_lineal = site1 == site2 and one.origin[site1] >= 0 and two.origin[site2] >= 0
            yield {"lo" if is_lineal else "cop", *(label for label in holds if holds[label])}


@pytest.mark.parametrize(("seed", "ratio", "events"), [(1, 0.2, 60), (2, 0.05, 120), (3, 5, 25)])
def test_each_probability_is_that_of_a_count_of_sites(tmp_path, seed, ratio, events):
    model, ancestor = _grown(seed)
    lineages = [Lineage(model, ancestor, ratio, stream) for stream in (1, 2)]
    for lineage in lineages:
        lineage.advance_to(events)
    scorer = Scorer(tmp_path, MIN_LENGTH, Resources.choose())
    scores = scorer.score([lineage.bases for lineage in lineages], lineal_intervals(lineages)).iloc[0]
    sites = list(_labelled_sites(lineages, tmp_path))

    assert scores["uncovered"] == pytest.approx(1 - sum("lo" in site for site in sites) / LENGTH)
    assert [scores["nems"], scores["ems"]] == list(map(len, _classified(*(each.bases for each in lineages))))
    probabilities = scores.filter(like="_given_")
    assert len(probabilities) == 12
    for name, probability in probabilities.items():
        event, conditions = name.split("_given_")
        met = [site for site in sites if site.issuperset(conditions.split("_"))]
        assert probability == pytest.approx(sum(event in site for site in met) / len(met)), name


def test_repeats_are_counted_in_doubling_ranges_of_length(tmp_path):
    _, genome = _grown(4)
    nems, ems = _classified(genome[: LENGTH // 2], genome[LENGTH // 2 :])
    expected = Counter(max(low for low in (10, 20, 40, 80, 160) if low <= match[4]) for match in nems + ems)
    found = Scorer(tmp_path, MIN_LENGTH, Resources.choose()).repeat_lengths(genome)
    assert len(expected) >= 3
    assert found.to_numpy().tolist() == [[low, 2 * low - 1, expected[low]] for low in sorted(expected)]
