"""Call the orthologs of two genomes or proteomes with orthoduck and with DIAMOND, and time and score both.

orthoduck is timed from the inputs to its list of orthologs. DIAMOND is timed for its two indexes and two
searches alone: it is handed each gene's longest protein. Without a reference, the calls are scored against
the reciprocal best hits of DIAMOND's first mode. With --remove, both tools get proteomes that lack genes.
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
from benchmarks.incomplete import Proteome, remove_genes
from benchmarks.scoring import Reference, confidence_table, errors_table, identity_table
from benchmarks.timing import machine
from benchmarks.timing.peers import Commands, diamond_commands
from benchmarks.timing.process import time_processes

MODES = ("default", "very-sensitive")
TIMEOUT = 7200


def orthoduck_commands(options: argparse.Namespace) -> Commands:
    program = [sys.executable, "-m", "orthoduck"]
    compare = ["compare", *(str(path.resolve()) for path in options.inputs), "-o", "pair.duckdb", "--force"]
    for option, path in (("--genes1", options.genes1), ("--genes2", options.genes2)):
        compare += [option, str(path.resolve())] if path else []
    return [[*program, *compare, "--threads", str(options.threads)], [*program, "orthologs", "pair.duckdb"]]


def seconds_of(commands: Commands, folder: Path) -> tuple[float, float]:
    """Wall and CPU time."""
    outcome = time_processes(commands, TIMEOUT, folder)
    if outcome.status != "ok":
        raise SystemExit(outcome.log)
    return outcome.seconds, outcome.cpu_seconds


def write_proteins(pair: orthoduck.Comparison, folder: Path) -> None:
    query = (QUERIES / "protein_records.sql").read_text()
    for genome in (1, 2):
        _, *rows = pair.rows(query, {"genome": genome})
        (folder / f"{genome}.faa").write_text("".join(f">{key}\n{letters}\n" for key, letters in rows))


def diamond_calls(pair: orthoduck.Comparison, mode: str, folder: Path) -> pd.DataFrame:
    """Its reciprocal best hits, with their percent identity."""
    forward, backward = (
        pd.read_table(folder / f"{mode}{own}.tsv", usecols=[0, 1, 2], names=names)
        for own, names in ((1, ["gene1", "gene2", "identity"]), (2, ["gene2", "gene1", "reverse"]))
    )
    ids = pair.sql("SELECT gene_key, gene_id FROM gene").set_index("gene_key")["gene_id"]
    calls = forward.merge(backward)
    return calls.assign(gene1=calls["gene1"].map(ids), gene2=calls["gene2"].map(ids))


def report(pair: orthoduck.Comparison, peers: dict[str, pd.DataFrame], reference: Reference) -> None:
    best = pair.orthologs()
    calls = {"ortholog": best}
    if pair.summary()[["placed1", "placed2"]].isna().all(axis=None):  # both have DNA
        calls["rbh"] = pair.orthologs("rbh")
    scores = {name: reference.judge_calls(rows) for name, rows in (calls | peers).items()}
    print(errors_table(scores | {"ortholog_pair": reference.judge_pairs(pair.orthologs("all"))}))
    print(confidence_table(best, reference))
    for name, rows in peers.items():
        print(identity_table(name, rows, best))


def make_incomplete(options: argparse.Namespace, folder: Path) -> list[Proteome]:
    """Puts the incomplete proteomes in the place of the inputs. One that had no positions gets none."""
    seconds_of(orthoduck_commands(options)[:1], folder)
    one, two = remove_genes(folder / "pair.duckdb", folder, options.remove, options.seed)
    summary = orthoduck.open(folder / "pair.duckdb").summary().iloc[0]
    # Only a proteome has a count of placed genes. A genome's all have positions.
    options.genes1 = one.positions if pd.isna(summary["placed1"]) or summary["placed1"] else None
    options.genes2 = two.positions if pd.isna(summary["placed2"]) or summary["placed2"] else None
    options.inputs = [one.proteins, two.proteins]
    return [one, two]


def measure(options: argparse.Namespace, folder: Path) -> None:
    incomplete = make_incomplete(options, folder) if options.remove else None
    contenders = {"orthoduck": orthoduck_commands(options)}
    first = seconds_of(contenders["orthoduck"], folder)  # compiles the kernels, and translates the genes
    pair = orthoduck.open(folder / "pair.duckdb")
    write_proteins(pair, folder)
    proteins = [Path("1.faa"), Path("2.faa")]
    peers = {f"DIAMOND {mode}": diamond_commands(proteins, mode, options.threads) for mode in options.diamond}
    runs = [
        [seconds_of(commands, folder) for commands in (contenders | peers).values()]
        for _ in range(options.repeats)
    ] or [[first, *(seconds_of(commands, folder) for commands in peers.values())]]
    hits = {f"DIAMOND {mode}": diamond_calls(pair, mode, folder) for mode in options.diamond}
    listed = pd.read_table(options.reference, dtype=str) if options.reference else next(iter(hits.values()))
    reference = Reference.of(listed)
    if incomplete:
        reference = reference.among(incomplete[0].gene_ids, incomplete[1].gene_ids)
    report(pair, hits, reference)
    print("| Tool | Median seconds | CPU seconds |\n| --- | --- | --- |")
    for name, times in zip(contenders | peers, zip(*runs, strict=True), strict=True):
        wall, cpu = map(median, zip(*times, strict=True))
        print(f"| {name} | {wall:.2f} | {cpu:.2f} |")


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("inputs", nargs=2, type=Path, metavar="FILE", help="two genomes or proteomes")
    parser.add_argument("--genes1", type=Path, help="the first one's annotation; a proteome needs none")
    parser.add_argument("--genes2", type=Path, help="the second one's")
    parser.add_argument("--reference", type=Path, help="true pairs: TSV with gene1, gene2 and perhaps type")
    parser.add_argument("--diamond", nargs="*", choices=MODES, default=MODES, help="its modes to run (both)")
    parser.add_argument(
        "--remove", type=float, default=0, metavar="SHARE", help="of each side's genes, chosen at random"
    )
    parser.add_argument("--seed", type=int, default=1, help="for --remove (%(default)s)")
    parser.add_argument("--threads", type=int, default=2, help="for both tools (%(default)s)")
    parser.add_argument(
        "--repeats", type=int, default=3, help="runs after the first (%(default)s); 0 times the first"
    )
    parser.add_argument("--folder", type=Path, help="keep the database and DIAMOND's hits here")
    options = parser.parse_args()
    if options.diamond and not shutil.which("diamond"):
        parser.error("diamond is not installed. Debian's package is diamond-aligner.")
    if not (options.diamond or options.reference):
        parser.error("there is nothing to score against. Give --reference, or a mode of --diamond.")
    if not 0 <= options.remove < 1:
        parser.error("--remove takes a share from 0 to below 1, such as 0.25.")
    return options


def main() -> None:
    options = parse_options()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.folder or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        measure(options, folder)
    peer = [subprocess.check_output(["diamond", "version"], text=True).strip()] if options.diamond else []
    print("\n" + "; ".join([*peer, *machine.describe([]).values()]))


if __name__ == "__main__":
    main()
