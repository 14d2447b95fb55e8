import logging
import re
import signal
import subprocess
import sys

import pytest

import orthoduck
from tests.helpers import invoke, listing, related_genomes, table_contents, write_pair

# The real program, which sends itself a real signal once a stage has come far enough.
DOOMED = """
import contextlib, os, sys, time
from orthoduck.cli import app
from orthoduck.cli import progress
number, fatal_stage = int(sys.argv.pop(1)), sys.argv.pop(1)
def listen(stage, share):
    global number
    if stage == fatal_stage and share > 0.3 and number:
        sent, number = number, 0
        os.kill(os.getpid(), sent)
        time.sleep(0.3)
progress.progress_bar = lambda: contextlib.nullcontext(listen)
app.main()
"""


def interrupt(genomes, output, **options):
    def listen(stage, share):
        if stage == "Sorting suffixes" and share > 0.3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        orthoduck.compare(*genomes, output, threads=1, progress=listen, **options)
    return sorted(output.with_name("pair.duckdb.work").glob("*.rows"))


@pytest.mark.parametrize(
    ("number", "stage"),
    [
        (signal.SIGKILL, "Sorting suffixes"),
        (signal.SIGKILL, "Classifying"),
        (signal.SIGINT, "Sorting suffixes"),
        (signal.SIGTERM, "Classifying"),
    ],
)
def test_the_same_command_goes_on_after_a_kill(genomes, whole, output, number, stage):
    arguments = ["compare", *genomes, "-o", output]
    killed = subprocess.run(
        [sys.executable, "-c", DOOMED, str(int(number)), stage, *arguments], capture_output=True, text=True
    )
    if number == signal.SIGKILL:
        assert killed.returncode == -number
    else:
        assert killed.returncode == 130
        assert killed.stderr.splitlines()[-1].startswith("Interrupted. Finished work is kept in")
        assert "Traceback" not in killed.stderr
    assert listing(output.parent) == ["pair.duckdb.work"]

    finished = len(list(output.parent.glob("*/*.rows")))
    assert 5 <= finished < 16 if stage == "Sorting suffixes" else finished == 16
    assert f"Resuming: {finished} of 16 partitions" in invoke(*arguments).stderr
    assert table_contents(orthoduck.open(output)) == whole
    assert listing(output.parent) == ["pair.duckdb"]


def test_only_the_missing_and_damaged_partitions_are_sorted_again(genomes, whole, output):
    damaged, *intact = interrupt(genomes, output)
    damaged.write_bytes(damaged.read_bytes()[:-8])
    shares = []

    def listen(stage, share):
        if stage == "Sorting suffixes":
            shares.append(share * 16)

    pair = orthoduck.compare(*genomes, output, threads=2, memory="600MB", progress=listen)
    assert shares == [0, *range(len(intact), 17)]
    assert table_contents(pair) == whole


@pytest.mark.parametrize(
    ("options", "change"),
    [
        ({"min_length": 25}, "--min-length"),
        ({"keep": "all"}, "--keep"),
        ({"strands": "forward"}, "--strands"),
        ({"engine": "suffix-array"}, "--engine"),
        ({"exclude2": "b"}, "genome 2"),
    ],
)
def test_changed_options_are_noticed(genomes, output, caplog, options, change):
    interrupt(genomes, output)
    with caplog.at_level(logging.INFO, "orthoduck"):
        pair = orthoduck.compare(*genomes, output, **options)
    assert re.search(f"Starting afresh.*: {change}", caplog.text)
    assert table_contents(pair) == table_contents(
        orthoduck.compare(*genomes, output.with_name("fresh"), **options)
    )


def test_an_input_that_changed_by_one_base_is_noticed(genomes, whole, output, caplog):
    one, two = related_genomes(140_000)
    edited = one | {
        "chrA": one["chrA"][:999] + ("C" if one["chrA"][999] == "A" else "A") + one["chrA"][1000:]
    }
    interrupt(write_pair(output.parent, edited, two), output)
    with caplog.at_level(logging.INFO, "orthoduck"):
        pair = orthoduck.compare(*write_pair(output.parent, one, two), output)
    assert "after the interrupted run: genome 1." in caplog.text
    assert table_contents(pair) == whole


def test_a_second_comparison_to_the_same_output_is_refused(genomes, whole, output):
    refusals = []

    def listen(stage, share):
        if stage == "Classifying" and share == 0:
            refusals.append(invoke("compare", *genomes, "-o", output).stderr)

    assert table_contents(orthoduck.compare(*genomes, output, progress=listen)) == whole
    assert "another comparison is writing it" in refusals[0]


def test_the_users_own_files_in_the_work_folder_are_left(genomes, output):
    folder = output.with_name("pair.duckdb.work")
    folder.mkdir()
    (folder / "notes.txt").write_text("mine")
    orthoduck.compare(*genomes, output)
    assert listing(folder) == ["notes.txt"]
