import pytest

import orthoduck
from tests.helpers import related_genomes, table_contents, write_pair


@pytest.fixture(scope="package")
def genomes(tmp_path_factory):
    """Large enough for 16 partitions."""
    return write_pair(tmp_path_factory.mktemp("genomes"), *related_genomes(140_000))


@pytest.fixture(scope="package")
def whole(genomes):
    """The tables of an undisturbed comparison."""
    return table_contents(orthoduck.compare(*genomes, genomes[0].with_name("whole.duckdb")))
