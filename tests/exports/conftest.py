import pytest

import orthoduck
from examples.make_example import write_example
from tests.exports.samples import REPEATS1, REPEATS2
from tests.helpers import compare, kept_open


@pytest.fixture(scope="package")
def example(tmp_path_factory):
    """The annotated example pair, beside its FASTA and GFF3 files."""
    folder = tmp_path_factory.mktemp("example")
    write_example(folder)
    genes = {"genes1": folder / "one.gff3", "genes2": folder / "two.gff3"}
    pair = orthoduck.compare(folder / "one.fa", folder / "two.fa", folder / "pair.duckdb", threads=1, **genes)
    with kept_open(pair):
        yield pair


@pytest.fixture(scope="package")
def repeats(tmp_path_factory):
    """A pair without genes that has matches of all six categories, beside one.fa and two.fa."""
    pair = compare(tmp_path_factory.mktemp("repeats"), REPEATS1, REPEATS2, keep="all", threads=1)
    with kept_open(pair):
        yield pair
