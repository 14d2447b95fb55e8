"""Small genomes, and ways to run the product on them."""

import ctypes
import logging
import os
import random
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import settings
from typer.testing import CliRunner

import orthoduck
from orthoduck.cli.app import COMMANDS, build_app

MIN_EXAMPLES = 25  # of any property
MATCH_COLUMNS = ["chrom1", "start1", "chrom2", "start2", "length", "strand", "category"]


def fewer_examples(divisor):
    """Shortens the thorough profile for a property whose every example makes a database."""
    return settings(max_examples=max(MIN_EXAMPLES, settings().max_examples // divisor))


def kept_open(pair):
    """Within it, the calls on a pair share one DuckDB instance, which costs more to start than a query."""
    return pair._reading()


def random_dna(length, seed=0, alphabet="ACGT"):
    return "".join(random.Random(seed).choices(alphabet, k=length))


def reverse_complement(letters):
    return letters.translate(str.maketrans("ACGTacgt", "TGCAtgca"))[::-1]


def mutate(letters, rate, seed=0):
    generator, changed = random.Random(seed), list(letters)
    for position in generator.sample(range(len(letters)), round(rate * len(letters))):
        changed[position] = generator.choice("ACGT".replace(letters[position], ""))
    return "".join(changed)


def fasta_text(genome, width=60):
    lines = []
    for name, letters in genome.items():
        lines += [f">{name}", *(letters[start : start + width] for start in range(0, len(letters), width))]
    return "\n".join(lines) + "\n"


def write_pair(folder, genome1, genome2):
    paths = [folder / "one.fa", folder / "two.fa"]
    for path, genome in zip(paths, (genome1, genome2), strict=True):
        path.write_text(fasta_text({"chr": genome} if isinstance(genome, str) else genome), encoding="utf-8")
    return paths


def compare(folder, genome1, genome2, **options):
    """Each genome is a dict of sequences, or one sequence."""
    return orthoduck.compare(
        *write_pair(folder, genome1, genome2), folder / "pair.duckdb", force=True, **options
    )


def match_rows(frame):
    return sorted(frame[MATCH_COLUMNS].itertuples(index=False, name=None))


def command(*arguments):
    return [sys.executable, "-m", "orthoduck", *map(str, arguments)]


def run(*arguments, **options):
    return subprocess.run(
        command(*arguments), capture_output=True, text=True, timeout=300, check=False, **options
    )


def invoke(*arguments):
    """Like `run`, but in this process, which spares a second of loading."""
    logger = logging.getLogger("orthoduck")
    app = build_app([name for name in COMMANDS if name in arguments[:1]] or COMMANDS)  # as `main` does
    with mock.patch.multiple(logger, handlers=[], propagate=True, level=logger.level):
        result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    logger.setLevel(logger.level)  # clears the logger's cache of enabled levels
    return subprocess.CompletedProcess(arguments, result.exit_code, result.stdout, result.stderr)


def program(*names):
    """The path of an outside program, by any of its names. Without it the test is skipped, or fails in CI."""
    __tracebackhide__ = True
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for name in names:
        if found := shutil.which(name, path=path):
            return found
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")


def tool(name, *arguments, **options):
    """The output of an outside program."""
    line = [program(name), *map(str, arguments)]
    result = subprocess.run(line, capture_output=True, text=True, timeout=300, check=False, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def obey_permissions():
    """As a `preexec_fn`: the child gives up root's right to write anywhere."""
    if os.geteuid() == 0:
        drop_capability, override_permissions = 24, 1
        assert ctypes.CDLL(None).prctl(drop_capability, override_permissions, 0, 0, 0) == 0


def related_genomes(length, seed=0):
    """Two genomes at 2% divergence, with an inversion and a family of repeats."""
    repeats = [mutate(random_dna(150, seed + 1), 0.03, copy) for copy in range(8)]
    one = {"chrA": random_dna(length, seed), "chrB": "".join(repeats)}
    cut, letters = length // 2, mutate(one["chrA"], 0.02, seed)
    return one, {"a": letters[:cut] + reverse_complement(letters[cut:]), "b": "NN".join(repeats[2:])}


def listing(folder):
    return sorted(path.name for path in folder.iterdir())


def assert_one_error(result, *phrases):
    lines = [line for line in result.stderr.splitlines() if not line.startswith("Compiling")]
    assert result.returncode == 1, result.stderr
    assert len(lines) == 1, result.stderr
    for phrase in ("Error: ", *phrases):
        assert phrase in lines[0]


def table_contents(pair, tables=("sequence", "segment", "bases", "masked", "maxmer", "occurrence", "census")):
    with kept_open(pair):
        return {table: list(pair.rows("FROM query_table(?)", [table])) for table in tables}
