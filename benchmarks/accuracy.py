"""Call the orthologs of two annotated genomes with orthoduck and with DIAMOND, and time and score both.

orthoduck is timed from the genomes and annotations to its list of orthologs. DIAMOND is timed for its two
indexes and two searches alone: it is handed each gene's longest protein. Without a reference, the calls are
scored against DIAMOND's reciprocal best hits.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import pandas as pd

import orthoduck
from benchmarks.database import QUERIES
from benchmarks.timing import machine
from benchmarks.timing.process import time_process

Pairs = set[tuple[str, str]]
IDENTITY_BINS = [0, 30, 35, 40, 50, 60, 100]
TIMEOUT = 7200


def orthoduck_commands(files: list[Path], threads: int) -> list[list[str]]:
    genome1, genes1, genome2, genes2 = map(str, files)
    program, genes = [sys.executable, "-m", "orthoduck"], ["--genes1", genes1, "--genes2", genes2]
    compare = ["compare", genome1, genome2, *genes, "-o", "pair.duckdb", "--force", "--threads", str(threads)]
    return [[*program, *compare], [*program, "orthologs", "pair.duckdb"]]


def diamond_commands(threads: int) -> list[list[str]]:
    indexes = [f"makedb --in {genome}.faa -d {genome}" for genome in (1, 2)]
    searches = [f"blastp -k 1 -q {own}.faa -d {3 - own} -o {own}.tsv" for own in (1, 2)]
    return [["diamond", *step.split(), "--quiet", "-p", str(threads)] for step in indexes + searches]


def seconds_of(commands: list[list[str]], folder: Path) -> float:
    outcomes = [time_process(command, TIMEOUT, folder) for command in commands]
    if failed := [outcome for outcome in outcomes if outcome.status != "ok"]:
        raise SystemExit(failed[0].log)
    return sum(outcome.seconds for outcome in outcomes)


def write_proteins(pair: orthoduck.Comparison, folder: Path) -> None:
    query = (QUERIES / "protein_records.sql").read_text()
    for genome in (1, 2):
        _, *rows = pair.rows(query, {"genome": genome})
        (folder / f"{genome}.faa").write_text("".join(f">{key}\n{letters}\n" for key, letters in rows))


def diamond_calls(pair: orthoduck.Comparison, folder: Path) -> pd.DataFrame:
    """Its reciprocal best hits, with their percent identity."""
    forward, backward = (
        pd.read_table(folder / f"{own}.tsv", usecols=[0, 1, 2], names=names)
        for own, names in ((1, ["gene1", "gene2", "identity"]), (2, ["gene2", "gene1", "reverse"]))
    )
    ids = pair.sql("SELECT gene_key, gene_id FROM gene").set_index("gene_key")["gene_id"]
    calls = forward.merge(backward)
    return calls.assign(gene1=calls["gene1"].map(ids), gene2=calls["gene2"].map(ids))


def pairs_of(table: pd.DataFrame) -> Pairs:
    return set(zip(table["gene1"], table["gene2"], strict=True))


def score(calls: Pairs, reference: Pairs) -> str:
    listed1, listed2 = ({pair[side] for pair in reference} for side in (0, 1))
    found = len(calls & reference)
    contradicting = sum(one in listed1 or two in listed2 for one, two in calls - reference)
    errors = len(reference) - found + contradicting
    return (
        f"{len(calls):,} | {found:,} of {len(reference):,} ({found / len(reference):.1%}) | "
        f"{contradicting:,} ({contradicting / max(len(calls), 1):.1%}) | {errors:,}"
    )


def report(pair: orthoduck.Comparison, diamond: pd.DataFrame, reference: Path | None) -> None:
    expected = pairs_of(pd.read_table(reference, dtype=str) if reference else diamond)
    best = pairs_of(pair.orthologs())
    print("| Calls | Pairs | Found | Contradicting | Errors |\n| --- | --- | --- | --- | --- |")
    for name, calls in (
        ("best", best),
        ("rbh", pairs_of(pair.orthologs("rbh"))),
        ("DIAMOND", pairs_of(diamond)),
    ):
        print(f"| {name} | {score(calls, expected)} |")
    print("\n| Identity, % | DIAMOND's pairs | Also called |\n| --- | --- | --- |")
    for identity, rows in diamond.groupby(pd.cut(diamond["identity"], IDENTITY_BINS), observed=True):
        print(f"| {identity} | {len(rows):,} | {len(pairs_of(rows) & best) / len(rows):.0%} |")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "files", nargs=4, type=Path, metavar="FILE", help="genome 1, its genes, genome 2, its genes"
    )
    parser.add_argument("--reference", type=Path, help="true pairs: TSV with the columns gene1 and gene2")
    parser.add_argument("--threads", type=int, default=2, help="for both tools (%(default)s)")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each tool, in turn (%(default)s)")
    options = parser.parse_args()
    if not shutil.which("diamond"):
        parser.error("diamond is not installed. Debian's package is diamond-aligner.")
    contenders = (
        orthoduck_commands([path.resolve() for path in options.files], options.threads),
        diamond_commands(options.threads),
    )
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        seconds_of(contenders[0], folder)  # compiles the kernels, and translates the genes
        pair = orthoduck.open(folder / "pair.duckdb")
        write_proteins(pair, folder)
        runs = [
            [seconds_of(commands, folder) for commands in contenders] for _ in range(max(1, options.repeats))
        ]
        report(pair, diamond_calls(pair, folder), options.reference)
    ours, theirs = map(median, zip(*runs, strict=True))
    print(f"\nMedian seconds: orthoduck {ours:.2f}, DIAMOND {theirs:.2f}")
    print(
        subprocess.check_output(["diamond", "version"], text=True).strip(),
        *machine.describe([]).values(),
        sep="; ",
    )


if __name__ == "__main__":
    main()
