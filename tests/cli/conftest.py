import shutil

import pytest

import orthoduck
from tests.helpers import related_genomes, write_pair


@pytest.fixture(scope="package")
def genomes(tmp_path_factory):
    return write_pair(tmp_path_factory.mktemp("genomes"), *related_genomes(20_000))


@pytest.fixture(scope="package")
def pair(genomes):
    """Shared, so never to be changed."""
    return orthoduck.compare(*genomes, genomes[0].with_name("shared.duckdb"), keep="all")


@pytest.fixture
def output(tmp_path):
    return tmp_path / "pair.duckdb"


@pytest.fixture
def existing(pair, output):
    shutil.copy(pair.path, output)
    return output
