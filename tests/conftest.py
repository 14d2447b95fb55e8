import os
import shutil

import pytest
from hypothesis import HealthCheck, is_hypothesis_test, settings

import orthoduck
from tests.helpers import MIN_EXAMPLES, related_genomes, write_pair

# HYPOTHESIS_PROFILE=thorough searches much longer, from a fresh seed.
_COMMON = {"deadline": None, "suppress_health_check": list(HealthCheck), "database": None}
settings.register_profile("quick", max_examples=MIN_EXAMPLES, derandomize=True, **_COMMON)
settings.register_profile("thorough", max_examples=500, **_COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

pytest_plugins = ["tests.runtime.recording"]


def pytest_make_parametrize_id(val, argname):
    """Parallel workers must agree on the names of tests, and gzip's bytes hold the time."""
    return argname if isinstance(val, bytes) else None


def pytest_runtest_setup(item):
    test = getattr(item, "obj", None)
    if is_hypothesis_test(test):
        examples = test._hypothesis_internal_use_settings.max_examples
        if examples < MIN_EXAMPLES:
            pytest.fail(f"This property runs on {examples} examples. It needs {MIN_EXAMPLES}.", pytrace=False)


@pytest.fixture(scope="session")
def genomes(tmp_path_factory):
    return write_pair(tmp_path_factory.mktemp("genomes"), *related_genomes(20_000))


@pytest.fixture(scope="session")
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
