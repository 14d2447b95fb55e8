import os
import pkgutil
import re
import subprocess
import sys
from typing import get_type_hints

import pytest
import typer.main

import orthoduck
from examples.make_example import write_example
from orthoduck.cli import commands
from orthoduck.cli.app import COMMANDS, build_app
from orthoduck.cli.command import PATH_METAVARS
from tests.helpers import assert_one_error, invoke, listing, run

HEAVY = {"numba", "numpy", "pandas", "altair", "distributed", "rich"}
FIRST_KERNEL = """
from orthoduck.cli.messages import set_loudness
set_loudness(verbose=False, quiet=False)
from orthoduck.core.text import unpack
import numpy as np
for start in (0, np.int32(0)):
    unpack(np.zeros(3, np.int64), start, np.zeros(1, np.uint8))
"""


def loaded_by(*arguments):
    program = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); import orthoduck.__main__"
    result = subprocess.run(
        [sys.executable, "-c", program, *arguments], capture_output=True, text=True, check=True
    )
    return set(result.stdout.splitlines()[-1].split())


def test_help_loads_nothing_heavy():
    assert loaded_by("--help") & {"typer", "duckdb", *HEAVY} == {"typer"}


def test_a_query_loads_only_what_it_needs(pair):
    loaded = loaded_by("--quiet", "query", pair.path, "SELECT 1")
    assert loaded & {"duckdb", "orthoduck.api", *HEAVY} == {"duckdb"}
    assert {name for name in loaded if ".cli.commands." in name} == {"orthoduck.cli.commands.query"}


def test_compare_and_lift_do_without_pandas_and_pydantic(tmp_path):
    write_example(tmp_path)
    genomes, genes = (tmp_path / "one.fa", tmp_path / "two.fa"), tmp_path / "one.gff3"
    slow = {"pandas", "pydantic"}
    assert not slow & loaded_by("compare", *genomes, "-o", tmp_path / "pair.duckdb", "--threads", "2")
    assert not slow & loaded_by("lift", *genomes, "--genes", genes, "-o", tmp_path / "lifted.gff3")


@pytest.mark.parametrize("name", COMMANDS)
def test_an_option_that_takes_one_path_is_refused_twice(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = typer.main.get_command(build_app([name])).commands[name]
    types = get_type_hints(command.callback)
    for option in command.params:
        takes_path = option.metavar in PATH_METAVARS or "Path" in str(types[option.name])
        if takes_path and option.param_type_name == "option" and not option.multiple:
            result = invoke(name, f"{option.opts[0]}=one", option.opts[-1], "two")
            assert_one_error(result, option.opts[0], "is given 2 times", "Give it once.")
    assert listing(tmp_path) == []


def test_other_options_may_be_repeated(genomes, output):
    twice = ("--include1", "chrA", "--include1", "chrB", "--min-length", 30, "--min-length", 40)
    assert "at least 40 bases" in invoke("compare", *genomes, "-o", output, *twice).stdout
    refused = invoke("compare", *genomes, "-o", output, "--genes1", "a.gff3", "--genes1", "b.gff3")
    assert_one_error(refused, "--genes1 is given 2 times, but takes one file. Give it once.")


def test_help_gives_each_command_one_whole_line_under_its_heading():
    shown = run("--help", env=os.environ | {"COLUMNS": "80"}).stdout
    assert "\nFind orthologs:\n  compare " in shown
    for module in pkgutil.iter_modules(commands.__path__):
        assert re.search(rf"(?m)^  {module.name.replace('_', '-')}  +[A-Z].*\w\.$", shown)


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_takes_the_shared_options(name):
    shown = invoke(name, "--help").stdout
    assert all(option in shown for option in ("--threads", "--memory", "--verbose", "--quiet"))
    assert ("-o, --output" in shown) == (name not in ("annotate", "add-alignment", "compile"))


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


@pytest.mark.parametrize("place", [0, 1, 5])
def test_verbose_logs_each_stage(genomes, output, place):
    arguments = ["compare", *genomes, "-o", output]
    logged = invoke(*arguments[:place], "--verbose", *arguments[place:]).stderr
    assert "Sorting suffixes: " in logged
    assert "peak memory" in logged


def test_quiet_drops_notices_but_not_results_or_errors(pair):
    usual = invoke("overlaps", pair.path)
    assert usual.stderr
    for quiet in (invoke("-q", "overlaps", pair.path), invoke("overlaps", pair.path, "--quiet")):
        assert (quiet.stdout, quiet.stderr) == (usual.stdout, "")
    assert_one_error(invoke("genes", pair.path, "-q"), "annotate")
