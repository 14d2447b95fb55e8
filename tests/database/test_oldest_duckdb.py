"""A real DuckDB 1.0 reads every table and view, of new files and of migrated ones."""

import json
import os
import subprocess

import duckdb
import pytest

import orthoduck
from orthoduck.database.files import writing_any
from tests.database.released import SCRIPTS, write_released
from tests.jobs.groups.samples import write_genomes
from tests.orthology.genomes import compare, evolved, random_chromosome

READ_ALL = """
import duckdb, json, sys
with duckdb.connect(sys.argv[1], read_only=True) as connection:
    names = [name for (name,) in connection.execute("SHOW TABLES").fetchall() if name not in sys.argv[2:]]
    rows = {name: sorted(map(repr, connection.execute(f"FROM {name}").fetchall())) for name in names}
print(json.dumps([duckdb.__version__, rows]))
"""


@pytest.fixture
def oldest_python():
    if "OLDEST_DUCKDB_PYTHON" not in os.environ and not os.environ.get("CI"):
        pytest.skip("Set OLDEST_DUCKDB_PYTHON to a Python that has DuckDB 1.0.")
    return os.environ["OLDEST_DUCKDB_PYTHON"]


def read_alike(python, path, *left_out):
    printed = subprocess.run([python, "-c", READ_ALL, path, *left_out], capture_output=True, text=True)
    assert printed.returncode == 0, printed.stderr
    version, tables = json.loads(printed.stdout)
    assert version.startswith("1.0.")
    with duckdb.connect(path, read_only=True) as connection:
        for name, rows in tables.items():
            assert rows == sorted(map(repr, connection.execute(f"FROM {name}").fetchall())), name
    return {name for name, rows in tables.items() if rows}


def test_a_new_pair(oldest_python, tmp_path):
    genes = random_chromosome(12, seed=1)
    pair = compare(tmp_path, genes, evolved(genes, 0.05, seed=2), keep="all")
    pair.blocks()
    filled = read_alike(oldest_python, pair.path)
    assert {"ortholog", "ortholog_pair", "rbh", "nem", "protein_nem", "marked_nem"} <= filled


def test_new_groups(oldest_python, tmp_path):
    orthoduck.groups(write_genomes(tmp_path / "genomes"), tmp_path / "groups")
    views = {"gene_count", "similarity", "hierarchical_group", "ortholog_pair", "branch_event"}
    assert views <= read_alike(oldest_python, tmp_path / "groups" / "groups.duckdb")


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_migrated_file(oldest_python, output, name):
    with writing_any(write_released(output, name)):
        pass
    expected = {"gene_count"} if name.startswith("groups") else {"ortholog", "ortholog_pair", "rbh"}
    assert expected <= read_alike(oldest_python, output, "em")  # which refuses to be read, as none were kept
