"""Time `orthoduck groups` beside Proteinortho and score both, or show how its cost grows with the genomes.

accuracy: FOLDER holds NAME.faa and NAME.bed, gzipped or not, and truth.NAME1.NAME2.tsv with the columns
gene1 and gene2. Two genes of one group are a pair; a pair that a truth lacks is wrong if both are listed.

scaling: FOLDER is one that benchmarks.groups_bacteria made. Its real genomes are timed, and then all.
"""

import argparse
import gzip
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.groups_bacteria import REAL
from benchmarks.groups_scores import count_errors, read_groups, read_truths
from benchmarks.timing import machine
from benchmarks.timing.process import Outcome, time_process

TIMEOUT = 24 * 3600
COSTS = "Seconds | CPU seconds | Peak memory, MB | Disk, MB"


def copy_inputs(source: Path, target: Path, endings: list[str], names: list[str] | None = None) -> Path:
    """Unpacked, as Proteinortho needs them."""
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


def accuracy(folder: Path, scratch: Path, options: argparse.Namespace) -> None:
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
    if not options.alone:
        # It writes its indexes beside the proteomes.
        files = sorted(path.name for path in unplaced.iterdir())
        outcome = timed(["proteinortho", f"-cpus={options.threads}", "-project=peer", *files], unplaced)
        for name in files:
            (unplaced / name).unlink()
        report("Proteinortho", outcome, unplaced / "peer.proteinortho.tsv", unplaced)


def scaling(folder: Path, scratch: Path, options: argparse.Namespace) -> None:
    real = copy_inputs(folder, scratch / "real", [".faa", ".bed"], REAL)
    warm_up(real, scratch, options.threads)
    print(f"| Genomes | {COSTS} |\n{'| --- ' * 5}|")
    runs = []
    for inputs, output in ((real, scratch / "of_real"), (folder, scratch / "of_all")):
        outcome = run_orthoduck(inputs, output, options.threads)
        print(f"| {len(list(inputs.glob('*.faa')))} | {costs(outcome, output)} |", flush=True)
        runs.append((outcome.seconds, outcome.cpu_seconds, disk(output)))
    print(
        "\n{:.1f} times the time, {:.1f} the CPU time, {:.1f} the disk".format(*np.divide(runs[1], runs[0]))
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    measures = {measure.__name__: measure for measure in (accuracy, scaling)}
    parser.add_argument("measure", choices=measures)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--threads", type=int, default=2, help="for both tools (%(default)s)")
    parser.add_argument("--alone", action="store_true", help="accuracy: leave out Proteinortho")
    options = parser.parse_args()
    peers = ["proteinortho"] * (options.measure == "accuracy" and not options.alone)
    if peers and not shutil.which("proteinortho"):
        parser.error("proteinortho is not installed. Debian has it; or use --alone.")
    with tempfile.TemporaryDirectory() as scratch:
        measures[options.measure](options.folder.resolve(), Path(scratch), options)
    print("\n" + "; ".join(machine.describe(peers).values()))


if __name__ == "__main__":
    main()
