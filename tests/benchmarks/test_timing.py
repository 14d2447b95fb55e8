"""The harness reports what happened to each process."""

import subprocess
import sys
from argparse import ArgumentTypeError

import pytest

from benchmarks.fasta import read_records
from benchmarks.sizes import format_bases, parse_bases
from benchmarks.timing import inputs
from benchmarks.timing.process import Outcome, time_process
from benchmarks.timing.report import Measurement, table
from benchmarks.timing.stages import stage_table


def test_a_failure_keeps_its_status_log_and_peak_memory(tmp_path):
    script = "import sys; held = b'x' * 200_000_000; sys.exit('broken')"
    outcome = time_process([sys.executable, "-c", script], 60, tmp_path)
    assert (outcome.status, outcome.log) == ("exit 1", "broken\n")
    assert outcome.peak_bytes > 200_000_000


def test_a_process_that_never_ends_is_stopped(tmp_path):
    assert (
        time_process([sys.executable, "-c", "import signal; signal.pause()"], 0.1, tmp_path).status
        == "timeout"
    )


def test_the_timer_loads_no_library_that_would_count_towards_a_peak():
    script = "import sys, benchmarks.run; print({'numpy', 'duckdb'} & set(sys.modules))"
    assert (
        subprocess.check_output([sys.executable, "-c", script], cwd=inputs.CHECKOUT, text=True) == "set()\n"
    )


def test_the_table_gives_medians_and_ratios_to_the_most_threads():
    def run(tool, threads, seconds, status="ok", **totals):
        return Measurement("p", tool, threads, [], Outcome(status, seconds, 0, 5_000_000, ""), **totals)

    ours = [run("orthoduck", 2, seconds, bases=10**8) for seconds in (1, 9, 2)]
    others = [run("orthoduck", 1, 3), run("mummer", 1, 30), run("lastz", 1, 100, "timeout")]
    assert table(ours + others).splitlines()[2:] == [
        "| p | orthoduck | 2 | 3 | 2.00 | 1.00 | 20.0 | 5 |",
        "| p | orthoduck | 1 | 1 | 3.00 | 1.50 |  | 5 |",
        "| p | mummer | 1 | 1 | 30.00 | 15.00 |  | 5 |",
        "| p | lastz | 1 | 1 | timeout after 100.0 | > 50.00 |  | 5 |",
    ]


def test_the_serial_share_follows_from_the_cores_that_were_idle():
    log = "Sorting suffixes: 3.00 s, processor 6.00 s\nSorting and all: 11.00 s, processor 20.00 s, peak\n"
    run = Measurement("p", "orthoduck", 2, [], Outcome("ok", 12, 21, 0, log))
    assert stage_table(run).splitlines()[2:] == [
        "| Sorting and all | 11.00 | 1.82 | 2.00 | 10.0% |",
        "| Starting, joining, closing | 1.00 | 1.00 | 1.00 | 100.0% |",
        "| All | 12.00 | 1.75 | 3.00 | 14.3% |",
    ]


@pytest.mark.parametrize("name", inputs.PERIODIC_UNITS)
def test_a_periodic_genome_is_a_perfect_repeat(tmp_path, name):
    ((_, letters),) = read_records(inputs.periodic(tmp_path, name, 1001).genome1)
    assert letters.decode() == (inputs.PERIODIC_UNITS[name] * 1001)[:1001]


def test_sizes_are_read_as_people_write_them():
    assert [parse_bases(text) for text in ("3.1G", "300Mb", "12")] == [3_100_000_000, 300_000_000, 12]
    assert format_bases(3_100_000_000) == "3.1G"
    with pytest.raises(ArgumentTypeError):
        parse_bases("many")
