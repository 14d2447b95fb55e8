import numpy as np
import pytest

import orthoduck
from benchmarks.report_page import CASES


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("unique", {"nems": 40_000, "category1": 40_000, "orthologs": 50}),
        ("repeats", {"category4": 202**2}),
        ("contigs", {"sequences1": 10, "sequences2": 10, "orthologs": 10}),
    ],
)
def test_a_thousandth_of_each_case_holds_what_it_should(tmp_path, case, expected):
    CASES[case](tmp_path / "pair.duckdb", 0.001, np.random.default_rng(1))
    pair = orthoduck.open(tmp_path / "pair.duckdb")
    facts = pair.summary().iloc[0]
    assert facts[list(expected)].to_dict() == expected
    assert len(pair.nems()) == facts["nems"]
