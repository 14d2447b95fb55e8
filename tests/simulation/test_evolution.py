import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.simulation import truth
from orthoduck.simulation.evolution import SUBSTITUTION, Lineage, draw_events, random_bases
from orthoduck.simulation.model import Model


def _model(length, duplication_length, seed=0):
    return Model(length, duplication_length, 0, 20, seed, (0,), (0,))


def _replayed(model, ratio, stream, count):
    """Each site as (base, ancestral site, whether it was overwritten), one event at a time."""
    sites = [(base, site, False) for site, base in enumerate(random_bases(model).tolist())]
    columns = [column[:count].tolist() for column in draw_events(model, ratio, stream, 0)]
    for target, source, shift in zip(*columns, strict=True):
        if source == SUBSTITUTION:
            sites[target] = ((sites[target][0] + shift) % 4, *sites[target][1:])
        else:
            copied = sites[source : source + model.duplication_length]
            sites[target : target + len(copied)] = [(base, site, True) for base, site, _ in copied]
    return sites


@given(st.integers(0, 999), st.integers(1, 30), st.sampled_from([0, 0.1, 2, math.inf]), st.integers(0, 40))
def test_bases_and_truth_follow_the_events_site_by_site(seed, duplication_length, ratio, count):
    model = _model(100, duplication_length, seed)
    lineages = [Lineage(model, random_bases(model), ratio, stream) for stream in (1, 2)]
    expected = [_replayed(model, ratio, stream, count) for stream in (1, 2)]
    for lineage in lineages:
        lineage.advance_to(count)
    traced = [
        (lineages[run.genome - 1].bases[site], run.ancestor_start + site - run.start, run.is_copy)
        for run in truth.ancestry(lineages).itertuples()
        for site in range(run.start, run.end)
    ]
    assert traced == expected[0] + expected[1]
    lineal = [
        site for start, end in truth.lineal_intervals(lineages).to_numpy() for site in range(start, end)
    ]
    assert lineal == [site for site in range(100) if not expected[0][site][2] and not expected[1][site][2]]


def test_pauses_do_not_change_a_history_and_the_ratio_holds():
    model = _model(5000, 10)
    straight, pausing, sister = (Lineage(model, random_bases(model), 0.25, stream) for stream in (1, 1, 2))
    straight.advance_to(150_000)
    sister.advance_to(150_000)
    for total in (7, 65_536, 70_000, 150_000):
        pausing.advance_to(total)
    assert np.array_equal(straight.bases, pausing.bases)
    assert np.array_equal(straight.duplications(), pausing.duplications())
    assert len(straight.duplications()) == 30_000
    assert not np.array_equal(straight.bases, sister.bases)


def test_the_ancestor_gets_the_overwrites_asked_for():
    model = _model(10_000, 100)
    ancestor = Lineage(model, random_bases(model), 0.01, 0)
    ancestor.advance_to(model.events_to_overwrite(5))
    assert len(ancestor.duplications()) == pytest.approx(500, abs=1)
