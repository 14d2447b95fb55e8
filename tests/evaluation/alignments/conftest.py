import logging
import shutil

import pytest

import orthoduck
from tests.evaluation.alignments.cases import random_case


@pytest.fixture(scope="package")
def case():
    return random_case(1)


@pytest.fixture(scope="package")
def compared(case, tmp_path_factory):
    return case.compare(tmp_path_factory.mktemp("compared")).path


@pytest.fixture
def pair(compared, tmp_path):
    return orthoduck.open(shutil.copy(compared, tmp_path / "pair.duckdb"), threads=1)


@pytest.fixture
def add(pair, tmp_path):
    """Write an alignment to a file and add it to `pair`."""

    def add(content, file_name="net", **options):
        path = tmp_path / file_name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        pair.add_alignment(path, **options)

    return add


@pytest.fixture
def said(caplog, monkeypatch):
    """The notices and warnings, even after the CLI has taken over the logger."""
    logger = logging.getLogger("orthoduck")
    monkeypatch.setattr(logger, "handlers", [caplog.handler])
    monkeypatch.setattr(logger, "propagate", False)
    caplog.set_level(logging.INFO, "orthoduck")
    return caplog
