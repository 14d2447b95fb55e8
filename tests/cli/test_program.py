import os
import pkgutil
import subprocess
import sys

import pytest

import orthoduck
from orthoduck.cli import commands
from tests.helpers import invoke, run

FIRST_KERNEL = """
from orthoduck.cli.app import build_app
build_app().registered_callback.callback()
from orthoduck.core.text import unpack
import numpy as np
for start in (0, np.int32(0)):
    unpack(np.zeros(3, np.int64), start, np.zeros(1, np.uint8))
"""


def test_help_loads_nothing_heavy():
    result = run("--help", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in result.stderr.splitlines()}
    assert "typer" in loaded
    assert loaded & {"numba", "numpy", "duckdb", "pandas", "altair", "distributed"} == set()
    assert "compare" in result.stdout


@pytest.mark.parametrize("name", [module.name for module in pkgutil.iter_modules(commands.__path__)])
def test_every_command_has_help(name):
    result = invoke(name.replace("_", "-"), "--help")
    assert result.returncode == 0
    assert not result.stdout.split("\n\n")[1].startswith(("Arguments", "Options"))


def test_the_version_is_printed():
    assert invoke("--version").stdout == f"orthoduck {orthoduck.__version__}\n"


def test_only_the_first_run_says_that_it_compiles(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        subprocess.run([sys.executable, "-c", FIRST_KERNEL], env=environment, capture_output=True, text=True)
        for _ in range(2)
    )
    assert first.stderr == "Compiling kernels for this machine; later runs reuse them.\n"
    assert second.stderr == ""


def test_verbose_logs_each_stage(genomes, output):
    logged = invoke("--verbose", "compare", *genomes, "-o", output).stderr
    assert "Sorting suffixes: " in logged
    assert "peak memory" in logged
