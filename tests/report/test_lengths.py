import numpy as np
import pytest

from orthoduck.report.lengths import EXPONENTIAL, POWER_LAW, Distribution, Fit
from tests.helpers import assert_one_error, compare, invoke, random_dna

LENGTHS = np.arange(20, 300_000)


def chances(law, parameter):
    weights = np.exp(parameter * (LENGTHS - 20)) if law == EXPONENTIAL else (LENGTHS / 20) ** parameter
    return weights / weights.sum()


@pytest.mark.parametrize(
    ("law", "other", "parameter"),
    [
        (EXPONENTIAL, POWER_LAW, -0.012),
        (EXPONENTIAL, POWER_LAW, -0.1),
        (POWER_LAW, EXPONENTIAL, -3.0),
        (POWER_LAW, EXPONENTIAL, -5.5),
    ],
)
def test_a_fit_recovers_the_law_of_a_sample(law, other, parameter):
    sample = np.random.default_rng(0).choice(LENGTHS, 200_000, p=chances(law, parameter))
    seen = Distribution(20, *np.unique(sample, return_counts=True))
    fit = seen.fit(law)
    assert fit.parameter == pytest.approx(parameter, rel=0.01)
    gaps = np.cumsum(
        np.bincount(sample - 20, minlength=len(LENGTHS)) / len(sample) - chances(law, fit.parameter)
    )
    assert seen.distance(fit) == pytest.approx(np.abs(gaps).max(), abs=1e-6)
    assert seen.distance(fit) < 0.005 < seen.distance(seen.fit(other))


@pytest.mark.parametrize("parameter", [-3.0, -8.0, -40.0])
def test_the_tail_of_a_power_law_is_its_plain_sum(parameter):
    tails = np.cumsum(chances(POWER_LAW, parameter)[::-1])[::-1]
    assert Fit(POWER_LAW, 20, parameter).share_from(LENGTHS[:200]) == pytest.approx(tails[:200], rel=1e-4)


def test_nems_fall_off_at_the_rate_of_substitution(plain):
    fits = plain.lengths(fits=True).set_index("law")
    assert fits.loc[EXPONENTIAL, "parameter"] == pytest.approx(np.log(0.98), rel=0.15)
    assert fits.loc[EXPONENTIAL, "ks_distance"] < fits.loc[POWER_LAW, "ks_distance"]


def test_one_length_shows_no_law_and_still_plots(tmp_path):
    pair = compare(tmp_path, random_dna(100), random_dna(100))
    assert pair.lengths(fits=True)["parameter"].isna().all()
    assert pair.lengths()[["length", "matches"]].to_numpy().tolist() == [[100, 1]]
    assert "nems" in pair.plot("lengths").save(tmp_path / "one.svg").read_text()


def test_the_command_says_how_to_get_ems(plain, full):
    result = invoke("lengths", plain.path)
    assert result.stdout.startswith("class\tlength\tmatches\tfitted\nnem\t20\t")
    assert "--keep all" in result.stderr
    assert "\nem\tpower law\t20\t" in invoke("lengths", full.path, "--fits").stdout


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        (["--matches", "em"], "--keep all"),
        (["--min-length", -1], "cannot be negative"),
        (["--min-length", 99_999], "Lower --min-length"),
        (["--min-length", 10**40], "Lower --min-length"),
    ],
)
def test_impossible_requests_get_one_message(plain, options, phrase):
    assert_one_error(invoke("lengths", plain.path, *options), phrase)


def test_an_empty_comparison_has_no_lengths(empty):
    assert_one_error(invoke("lengths", empty.path), "found no match")
