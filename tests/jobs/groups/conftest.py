import shutil

import pytest

import orthoduck
from tests.jobs.groups.samples import write_genomes


@pytest.fixture(scope="package")
def finished(tmp_path_factory):
    """The output of an undisturbed run. Shared, so never to be changed."""
    top = tmp_path_factory.mktemp("finished")
    orthoduck.groups(write_genomes(top / "genomes"), top / "out", single_copy_fasta=True)
    return top / "out"


@pytest.fixture
def folder(tmp_path):
    return write_genomes(tmp_path / "genomes")


@pytest.fixture
def out(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "out")
