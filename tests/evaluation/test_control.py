from unittest import mock

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.orthology import hits
from tests.helpers import assert_one_error, compare, fewer_examples, invoke, kept_open, random_dna
from tests.orthology import hit_twin as twin
from tests.orthology.hit_cases import by_pair, case_of, compared, random_case
from tests.orthology.hit_twin import Gene


@fewer_examples(5)
@given(
    seed=st.integers(0, 10**6),
    longer=st.integers(0, 12),
    bin_width=st.sampled_from([7, 256]),
    batch=st.sampled_from([150, 10**6]),
)
def test_the_control_and_its_sweep_equal_the_twins(tmp_path_factory, seed, longer, bin_width, batch):
    case = random_case(seed)
    pair = compared(tmp_path_factory.mktemp("case"), case, keep="all", threads=1)
    kind, length = ("nem+em", "nem", "mum")[seed % 3], case.min_length + longer
    # Each length costs three scorings, so only some examples sweep two.
    lengths = sorted({case.min_length, length}) if seed % 4 == 1 else [length]
    with (
        kept_open(pair),
        mock.patch.multiple(hits, NARROWEST_BIN=bin_width, WIDEST_BIN=bin_width, BATCH_OCCURRENCES=batch),
    ):
        listed, sweep = pair.rbhs(kind, min_length=length), pair.control(lengths)
    assert by_pair(listed, "score", "runner_up1", "runner_up2", "tied") == twin.reciprocal_best_hits(
        twin.hit_scores(case, kind, length)
    )

    assert list(zip(sweep.min_length, sweep.matches, strict=True)) == [
        (length, kind) for length in lengths for kind in ("nem", "nem+em", "mum")
    ]
    for row in sweep.itertuples():
        best = twin.reciprocal_best_hits(twin.hit_scores(case, row.matches, row.min_length))
        assert row.rbhs == len(best)
        nem_bases, em_bases = (
            sum(map(twin.hit_scores(case, part, row.min_length).__getitem__, best)) for part in ("nem", "em")
        )
        if row.matches == "nem+em" and em_bases:
            assert row.nem_to_em == pytest.approx(nem_bases / em_bases, abs=1e-4)
        else:
            assert pd.isna(row.nem_to_em)


@pytest.fixture
def decoyed():
    """Two partial copies in one decoy outscore the ortholog, but only as ems."""
    letters = random_dna(100)
    genomes = {"c": letters}, {"true": letters, "decoy": f"{letters[:65]}N{letters[:65]}"}
    return case_of(
        genomes, ([Gene("a", "c", 0, 100)], [Gene("b", "true", 0, 100), Gene("d", "decoy", 0, 131)]), 20
    )


def test_ems_mislead_the_control_until_the_minimum_length_excludes_them(tmp_path, decoyed):
    pair = compared(tmp_path, decoyed, keep="all")
    (reference := tmp_path / "truth.tsv").write_text("a\tb\n")
    pair.add_reference(reference)
    sweep = pair.control().pivot(index="min_length", columns="matches", values="sensitivity")
    assert list(sweep.index) == [20, 30, 40, 50, 60, 70, 80]
    assert sweep.to_dict("list") == {"nem": [1] * 7, "mum": [1] * 7, "nem+em": [0] * 5 + [1] * 2}
    assert "\na\td\t130\t130\t" in invoke("rbhs", pair.path, "--matches", "nem+em").stdout
    assert "\n70\tnem+em\t1\t\t1\t1.0\t1\t1.0\n" in invoke("control", pair.path, "--min-length", 70).stdout


def test_the_control_says_what_it_lacks(tmp_path, decoyed):
    path = compared(tmp_path, decoyed).path
    assert_one_error(invoke("control", path), "--keep all")
    assert_one_error(invoke("rbhs", path, "--matches", "nem+em"), "--keep all")
    assert_one_error(invoke("rbhs", path, "--min-length", 15), "--min-length 15")
    assert_one_error(invoke("control", compare(tmp_path, *decoyed.genomes, keep="all").path), "annotate")
