"""Time orthoduck and its peers side by side, as whole processes, and print a Markdown table.

Inputs are fetched or generated on first use. They stay in the data folder, with each pair's database as
PAIR.duckdb. Peers are found on the PATH. Kernels are compiled before the clock starts, into the data folder
unless NUMBA_CACHE_DIR names another. The time of each stage goes to standard error.
"""

import argparse
import os
import shlex
import shutil
from pathlib import Path

from benchmarks.sizes import parse_bases
from benchmarks.timing import machine, report, stages
from benchmarks.timing.bench import Bench
from benchmarks.timing.suites import SUITES, Suite, existing


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def add_options(parser: argparse.ArgumentParser, suite: Suite) -> None:
    add = parser.add_argument
    add("--data", type=Path, default="benchmark-data", metavar="DIR", help="data folder (%(default)s)")
    add("--results", type=Path, metavar="FILE", help="gets a line of JSON for each run (DIR/results.jsonl)")
    add("--only", default="", metavar="TEXT", help="time only the pairs whose name holds this text")
    add("--repeats", type=positive, default=3, metavar="N", help="runs of each command (%(default)s)")
    add("--timeout", type=positive, default=3600, metavar="SECONDS", help="for each run (%(default)s)")
    add("--stages", action="store_true", help="also give the serial share of each stage of compare")
    add("--threads", type=positive, nargs="+", default=[2], metavar="N", help="orthoduck's; one or more (2)")
    add(
        "--memory",
        default=suite.memory,
        metavar="SIZE",
        help=f"orthoduck's ({suite.memory or 'its default'})",
    )
    add("--baseline", type=existing, metavar="DIR", help="also time the orthoduck of this other checkout")
    parser.set_defaults(peers=list(suite.peers), bases=list(map(parse_bases, suite.bases)))
    parser.set_defaults(genes=[], miniprot="")
    if suite.possible_peers:
        peers = f"any of %(choices)s, or no name for none ({' '.join(suite.peers) or 'none'})"
        add("--peers", nargs="*", choices=suite.possible_peers, metavar="PEER", help=peers)
    if suite.add_inputs:
        suite.add_inputs(parser)
    if suite.bases:
        add(
            "--bases",
            type=parse_bases,
            nargs="+",
            metavar="N",
            help=f"genome sizes ({' '.join(suite.bases)})",
        )
        add("--distance", choices=["chimp", "mouse"], default="chimp", help="of a synthetic pair (chimp)")
        add("--seed", type=int, default=1, help="of a synthetic pair (1)")


def parse_options(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    suites = parser.add_subparsers(dest="suite", required=True, title="suites, each with its own --help")
    for name, suite in SUITES.items():
        add_options(suites.add_parser(name, help=suite.summary, description=f"Time {suite.summary}."), suite)
    options = parser.parse_args(arguments)
    if missing := [peer for peer in options.peers if not shutil.which(peer)]:
        parser.error(f"not installed: {', '.join(missing)}. Install them, or choose others with --peers.")
    if options.baseline and not (options.baseline / "orthoduck" / "__main__.py").exists():
        parser.error(f"{options.baseline} is no checkout of orthoduck. Make one with `git worktree add`.")
    options.data = options.data.resolve()
    options.results = options.results or options.data / "results.jsonl"
    return options


def main(arguments: list[str] | None = None) -> int:
    options = parse_options(arguments)
    suite, versions = SUITES[options.suite], machine.describe(options.peers)
    for folder in (options.data, options.results.parent):
        folder.mkdir(parents=True, exist_ok=True)
    os.environ.setdefault("NUMBA_CACHE_DIR", str(options.data / "kernels"))
    bench = Bench(
        data=options.data,
        results=options.results,
        job=suite.job,
        threads=options.threads,
        memory=options.memory,
        peers=options.peers,
        baseline=options.baseline,
        miniprot_options=shlex.split(options.miniprot),
        repeats=options.repeats,
        timeout=options.timeout,
        context={"suite": options.suite, **versions},
    )
    bench.warm_up(with_proteins=suite.add_inputs is not None)
    for case in suite.cases(options):
        if options.only in case.name:
            bench.time(case)
    if not bench.measurements:
        raise SystemExit(f"No pair has {options.only!r} in its name. Change --only.")
    footer = "; ".join(f"{name} {value}" for name, value in versions.items())
    last_runs = {
        (run.case, run.threads): run
        for run in bench.measurements
        if options.stages and run.tool == "orthoduck" and run.threads > 1 and run.outcome.status == "ok"
    }
    tables = map(stages.stage_table, last_runs.values())
    print(report.table(bench.measurements), report.LEGEND, *tables, footer, sep="\n\n")
    return int(
        any(run.outcome.status != "ok" and run.tool not in options.peers for run in bench.measurements)
    )


if __name__ == "__main__":
    raise SystemExit(main())
