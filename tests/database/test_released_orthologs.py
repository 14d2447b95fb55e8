"""A file of format 1 holds no co-orthologs. Whatever needs them finds them, and leaves the file as it is."""

from pathlib import Path

import duckdb
import pandas as pd
import pytest

import orthoduck
from tests.exports.samples import exported

FORMAT1 = Path(__file__).with_name("format1")
# A gene that the calls left out, with the protein of b0.
COPY = """
INSERT INTO gene VALUES (5, 2, 'b2', NULL, 'protein_coding', NULL, 2, 0, 120, '+');
INSERT INTO sequence VALUES (2, 2, 'other', '', 120);
INSERT INTO protein SELECT * REPLACE (5 AS gene_key) FROM protein WHERE gene_key = 1;
"""


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    path = tmp_path_factory.mktemp("format1") / "old.duckdb"
    with duckdb.connect(path) as connection:
        texts = [(FORMAT1 / name).read_text() for name in ("schema.sql", "rows.sql")]
        connection.execute("\n".join(["BEGIN;", *texts, COPY, "COMMIT"]))
    before = path.read_bytes()
    yield orthoduck.open(path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("format", ["tsv", "anchors", "orthoxml"])
def test_exports_list_the_copy_on_request(old, format):
    assert "b2" not in exported(old, format)
    assert "b2" in exported(old, format, method="all")


def test_the_reference_judges_the_copy(old):
    rows = old.discrepancies(method="all")
    assert rows.query("kind == 'contradicting'")[["gene1", "gene2"]].values.tolist() == [["a0", "b2"]]


def test_the_summary_leaves_the_families_unknown_and_the_report_finds_them(old):
    assert pd.isna(old.summary()["families_with_copies"].item())
    assert "<b>1</b>family with copies" in old.report().read_text()
