"""What the simulation of 10^8 bases shows, on a hundredth of that size."""

import pytest

import orthoduck


@pytest.fixture(scope="module")
def simulation():
    return orthoduck.simulate(length=1e6, ratios=0.1, distances=[0.1, 0.3, 0.5], seed=1)


@pytest.mark.parametrize(
    ("smaller", "greater"),
    [
        ("lo_given_nem", "cop_given_em"),
        ("lo_given_nem", "nem_given_lo"),
        ("lo_given_nem", "lo_given_mum"),
        ("mum_given_lo", "nem_given_lo"),
        ("cop_given_nem", "overlap_given_nem"),
    ],
)
def test_the_papers_inequality_holds(simulation, smaller, greater):
    assert (simulation.scores[smaller] < simulation.scores[greater]).tolist() == [True] * 3


def test_chaining_halves_the_false_share_and_costs_at_most_a_point(simulation):
    for row in simulation.scores.itertuples():
        assert 1 - row.lo_given_chained < (1 - row.lo_given_nem) / 2
        assert row.nem_given_lo - row.chained_given_lo <= 0.01


def test_the_lineages_reach_the_distances_asked_for(simulation):
    assert simulation.scores["uncovered"].tolist() == pytest.approx([0.1, 0.3, 0.5], abs=0.02)


def test_the_ancestors_repeats_have_settled_on_a_power_law(simulation):
    counts = simulation.repeats.pivot(index="shortest", columns="overwrites", values="repeats")
    assert counts[5][20] == pytest.approx(counts[2.5][20], rel=0.1)  # short repeats settle last
    assert counts[0.5][20] < 0.6 * counts[5][20]
    # With an exponent of -3, each doubling range holds a quarter of the one before.
    assert [counts[5][20] / counts[5][40], counts[5][40] / counts[5][80]] == pytest.approx([4, 4], rel=0.2)
