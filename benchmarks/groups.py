"""Time `orthoduck groups` beside its peers and score them, or show how its cost grows with the genomes.

accuracy: FOLDER holds NAME.faa and NAME.bed, gzipped or not, and truth.NAME1.NAME2.tsv with the columns
gene1 and gene2. Two genes of one group are a pair; a pair that a truth lacks is wrong if both are listed.
Proteinortho and OrthoFinder run too, if they are on the PATH.

scaling: FOLDER is one that benchmarks.groups_bacteria made. Its real genomes are timed, and then all.

strains: needs no FOLDER. Simulated strains of 1,000 genes are timed and scored, 100 and then 1,000.
"""

import argparse
import gzip
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks import groups_strains
from benchmarks.groups_bacteria import REAL
from benchmarks.groups_scores import count_errors, read_groups, read_truths
from benchmarks.timing import machine
from benchmarks.timing.peers import orthofinder_command
from benchmarks.timing.process import Outcome, time_process

TIMEOUT = 24 * 3600
PEERS = ("proteinortho", "orthofinder")
COSTS = "Seconds | CPU seconds | Peak memory, MB | Disk, MB"


def copy_inputs(source: Path, target: Path, endings: list[str], names: list[str] | None = None) -> Path:
    """Unpacked, as the peers need them."""
    target.mkdir()
    for path in source.iterdir():
        plain = Path(path.name.removesuffix(".gz"))
        if plain.suffix in endings and (names is None or plain.stem in names):
            content = path.read_bytes()
            (target / plain).write_bytes(gzip.decompress(content) if path.suffix == ".gz" else content)
    return target


def timed(command: list[str], folder: Path) -> Outcome:
    folder.mkdir(exist_ok=True)
    outcome = time_process(command, TIMEOUT, folder)
    if outcome.status != "ok":
        raise SystemExit(outcome.log)
    return outcome


def run_orthoduck(inputs: Path, output: Path, threads: int) -> Outcome:
    program = [sys.executable, "-m", "orthoduck", "groups"]
    return timed([*program, str(inputs), "-o", ".", "--threads", str(threads)], output)


def warm_up(inputs: Path, scratch: Path, threads: int) -> None:
    """Have the kernels compiled, on the first proteins of two genomes."""
    (scratch / "few").mkdir()
    for path in sorted(inputs.glob("*.faa"))[:2]:
        (scratch / "few" / path.name).write_text("\n>".join(path.read_text().split("\n>")[:300]))
    run_orthoduck(scratch / "few", scratch / "warm", threads)


def disk(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def costs(outcome: Outcome, folder: Path) -> str:
    figures = (outcome.seconds, outcome.cpu_seconds, outcome.peak_bytes / 1e6, disk(folder) / 1e6)
    return " | ".join(f"{figure:,.1f}" for figure in figures)


def accuracy(scratch: Path, options: argparse.Namespace) -> None:
    folder = options.folder.resolve()
    truths = read_truths(folder)
    placed = copy_inputs(folder, scratch / "placed", [".faa", ".bed"])
    unplaced = copy_inputs(folder, scratch / "unplaced", [".faa"])
    warm_up(placed, scratch, options.threads)
    print(f"{sum(map(len, truths.values())):,} true pairs\n")
    print(f"| Run | {COSTS} | Missed | Wrongly joined | Errors |\n{'| --- ' * 8}|")

    def report(title: str, outcome: Outcome, table: Path, used: Path) -> None:
        missed, wrong = count_errors(read_groups(table), truths)
        print(
            f"| {title} | {costs(outcome, used)} | {missed:,} | {wrong:,} | {missed + wrong:,} |", flush=True
        )

    for title, inputs in (("orthoduck", placed), ("orthoduck, no positions", unplaced)):
        output = scratch / f"of_{inputs.name}"
        report(title, run_orthoduck(inputs, output, options.threads), output / "orthogroups.tsv", output)
    if "orthofinder" in options.peers:
        output = scratch / "of_orthofinder"
        outcome = timed(orthofinder_command(unplaced, output / "results", options.threads), output)
        # Its groups at the root of the species tree are far better than its Orthogroups.tsv.
        (table,) = output.glob("results/*/Phylogenetic_Hierarchical_Orthogroups/N0.tsv")
        report("OrthoFinder", outcome, table, output)
    if "proteinortho" in options.peers:
        # It writes its indexes beside the proteomes.
        files = sorted(path.name for path in unplaced.iterdir())
        outcome = timed(["proteinortho", f"-cpus={options.threads}", "-project=peer", *files], unplaced)
        for name in files:
            (unplaced / name).unlink()
        report("Proteinortho", outcome, unplaced / "peer.proteinortho.tsv", unplaced)


def scaling(scratch: Path, options: argparse.Namespace) -> None:
    folder = options.folder.resolve()
    real = copy_inputs(folder, scratch / "real", [".faa", ".bed"], REAL)
    warm_up(real, scratch, options.threads)
    print(f"| Genomes | {COSTS} |\n{'| --- ' * 5}|")
    runs = []
    for inputs, output in ((real, scratch / "of_real"), (folder, scratch / "of_all")):
        outcome = run_orthoduck(inputs, output, options.threads)
        print(f"| {len(list(inputs.glob('*.faa')))} | {costs(outcome, output)} |", flush=True)
        runs.append((outcome.seconds, outcome.cpu_seconds, disk(output)))
    print_growth(runs)


def strains(scratch: Path, options: argparse.Namespace) -> None:
    print(f"| Strains | {COSTS} | Families that are exactly a group |\n{'| --- ' * 6}|")
    runs: list[tuple[float, float, int]] = []
    for count in options.counts:
        inputs, output = scratch / f"strains{count}", scratch / f"of_strains{count}"
        sizes = groups_strains.make(inputs, count, genes=1000, transpositions=options.transpositions)
        if not runs:
            warm_up(inputs, scratch, options.threads)
        outcome = run_orthoduck(inputs, output, options.threads)
        exact, families = groups_strains.count_exact(read_groups(output / "orthogroups.tsv"), sizes)
        print(f"| {count:,} | {costs(outcome, output)} | {exact:,} of {families:,} |", flush=True)
        runs.append((outcome.seconds, outcome.cpu_seconds, disk(output)))
    print_growth(runs)


def print_growth(runs: list[tuple[float, float, int]]) -> None:
    seconds, cpu_seconds, disk_bytes = np.divide(runs[-1], runs[0])
    print(f"\n{seconds:.1f} times the time, {cpu_seconds:.1f} the CPU time, {disk_bytes:.1f} the disk")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    measures = {measure.__name__: measure for measure in (accuracy, scaling, strains)}
    parser.add_argument("measure", choices=measures)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--threads", type=int, default=2, help="for all tools (%(default)s)")
    parser.add_argument("--alone", action="store_true", help="accuracy: leave out the peers")
    parser.add_argument("--counts", type=int, nargs=2, default=[100, 1000], help="strains: %(default)s")
    parser.add_argument("--transpositions", type=float, default=0, help="strains: new IS copies on a branch")
    options = parser.parse_args()
    if (options.folder is None) != (options.measure == "strains"):
        parser.error("accuracy and scaling take a folder, and strains takes none.")
    has_peers = options.measure == "accuracy" and not options.alone
    options.peers = [peer for peer in PEERS if has_peers and shutil.which(peer)]
    with tempfile.TemporaryDirectory() as scratch:
        measures[options.measure](Path(scratch), options)
    if has_peers and (absent := [peer for peer in PEERS if peer not in options.peers]):
        print(f"\nNot on the PATH: {', '.join(absent)}")
    print("\n" + "; ".join(machine.describe(options.peers).values()))


if __name__ == "__main__":
    main()
