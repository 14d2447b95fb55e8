"""The pairs of genomes, made on first use and kept in the data folder."""

import random
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from benchmarks.sizes import format_bases

CHECKOUT = Path(__file__).parents[2]
PERIODIC_UNITS = {"A": "A", "AT": "AT", "unit171": "".join(random.Random(171).choices("ACGT", k=171))}


@dataclass(frozen=True)
class Pair:
    name: str
    genome1: Path
    genome2: Path
    genes: tuple[Path, ...] = ()


def run_tool(name: str, *arguments: object) -> str:
    """Run another tool of this package, and give its output."""
    command = [sys.executable, "-m", f"benchmarks.{name}", *map(str, arguments)]
    finished = subprocess.run(command, cwd=CHECKOUT, stdout=subprocess.PIPE, text=True, check=False)
    if finished.returncode:
        raise SystemExit(f"benchmarks.{name} failed; see its message above.")
    return finished.stdout


def real(data: Path, name1: str, name2: str) -> Pair:
    paths = data / f"{name1}.fa", data / f"{name2}.fa"
    if missing := [path.name for path in paths if not path.exists()]:
        run_tool("real_genomes", data, "--only", *missing)
    return Pair(f"{name1}-{name2}", *paths)


def mammal(data: Path, bases: int, distance: str, seed: int) -> Pair:
    folder = data / f"mammal_{format_bases(bases)}_{distance}_seed{seed}"
    if not (folder / "planted.tsv").exists():
        print(f"Generating {folder}", file=sys.stderr)
        run_tool("mammal", folder, "--bases", bases, "--distance", distance, "--seed", seed)
    return Pair(folder.name, folder / "genome1.fa", folder / "genome2.fa")


def mutated(data: Path, name: str, distance: str, seed: int) -> Pair:
    original, copy = real(data, name, name).genome1, data / f"{name}_mutated_{distance}_seed{seed}.fa"
    if not copy.exists():
        run_tool("mutate", original, copy, "--distance", distance, "--seed", seed)
    return Pair(copy.stem, original, copy)


def periodic(data: Path, name: str, bases: int) -> Pair:
    """The same perfect tandem repeat as both genomes."""
    path, unit = data / f"periodic_{name}_{format_bases(bases)}.fa", PERIODIC_UNITS[name]
    if not path.exists():
        partial, line = path.with_suffix(".partial"), unit * -(-60 // len(unit))
        with partial.open("w") as file:
            file.write(f">{name}\n")
            file.writelines(line[: bases - start] + "\n" for start in range(0, bases, len(line)))
        partial.replace(path)
    return Pair(path.stem, path, path)
