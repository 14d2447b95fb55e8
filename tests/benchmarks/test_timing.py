"""The harness reports what happened to each process."""

import gzip
import subprocess
import sys
from argparse import ArgumentTypeError

import pytest

from benchmarks.fasta import read_records
from benchmarks.sizes import format_bases, parse_bases
from benchmarks.timing import inputs
from benchmarks.timing.commands import Orthoduck
from benchmarks.timing.peers import PEERS, Setting
from benchmarks.timing.process import Outcome, time_process, time_processes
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


def test_commands_in_a_row_stop_at_the_first_failure_and_keep_the_highest_peak(tmp_path):
    scripts = ["held = b'x' * 200_000_000", "exit('broken')", "open('third', 'w')"]
    outcome = time_processes([[sys.executable, "-c", script] for script in scripts], 60, tmp_path)
    assert (outcome.status, outcome.log, list(tmp_path.iterdir())) == ("exit 1", "broken\n", [])
    assert outcome.peak_bytes > 200_000_000


def test_a_baseline_runs_the_code_of_its_own_checkout(tmp_path):
    (tmp_path / "old" / "orthoduck").mkdir(parents=True)
    (tmp_path / "old" / "orthoduck" / "__init__.py").write_text("exit('the old code')")
    command = Orthoduck(1, None, tmp_path / "old").compile()
    assert time_process(command, 60, tmp_path).log == "the old code\n"


def test_each_peer_of_a_folder_is_handed_the_files_that_it_reads(tmp_path):
    folder, work = tmp_path / "genomes", tmp_path / "work"
    folder.mkdir()
    work.mkdir()
    case, setting = inputs.Case("genomes", (folder,)), Setting(work, tmp_path, 2, [])
    with pytest.raises(SystemExit, match="PPanGGOLiN needs files that end in"):
        PEERS["ppanggolin"].commands(case, setting)
    for name in ("a.faa.gz", "a.bed.gz", "b.1.gbff.gz"):
        (folder / name).write_bytes(gzip.compress(name.encode()))
    for peer in ("orthofinder", "ppanggolin"):
        PEERS[peer].commands(case, setting)
    assert {path.name: path.read_text() for path in (work / "proteomes").iterdir()} == {"a.faa": "a.faa.gz"}
    assert (work / "genomes.tsv").read_text() == f"b.1\t{folder / 'b.1.gbff.gz'}\n"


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


def test_the_busy_cores_are_the_processor_time_over_the_wall_time():
    run = Measurement("p", "orthoduck", 2, [], Outcome("ok", 4, 7, 5_000_000, ""))
    heading, _, row = (line.split(" | ") for line in table([run]).splitlines())
    assert row[heading.index("Cores busy")] == "1.75"


def test_the_serial_share_follows_from_the_cores_that_were_idle():
    log = "  Sorting suffixes: 3.00 s, processor 6.00 s\nSorting and all: 11.00 s, processor 20.00 s, peak\n"
    run = Measurement("p", "orthoduck", 2, [], Outcome("ok", 12, 21, 0, log))
    assert stage_table(run).splitlines()[2:] == [
        "| Sorting and all | 11.00 | 1.82 | 2.00 | 10.0% |",
        "| Starting, joining, closing | 1.00 | 1.00 | 1.00 | 100.0% |",
        "| All | 12.00 | 1.75 | 3.00 | 14.3% |",
    ]


@pytest.mark.parametrize("name", inputs.PERIODIC_UNITS)
def test_a_periodic_genome_is_a_perfect_repeat(tmp_path, name):
    ((_, letters),) = read_records(inputs.periodic(tmp_path, name, 1001).files[0])
    assert letters.decode() == (inputs.PERIODIC_UNITS[name] * 1001)[:1001]


def test_sizes_are_read_as_people_write_them():
    assert [parse_bases(text) for text in ("3.1G", "300Mb", "12")] == [3_100_000_000, 300_000_000, 12]
    assert format_bases(3_100_000_000) == "3.1G"
    with pytest.raises(ArgumentTypeError):
        parse_bases("many")
