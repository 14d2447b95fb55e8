"""The inputs that are timed, made on first use and kept in the data folder."""

import hashlib
import random
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from benchmarks.sizes import format_bases

CHECKOUT = Path(__file__).parents[2]
PERIODIC_UNITS = {"A": "A", "AT": "AT", "unit171": "".join(random.Random(171).choices("ACGT", k=171))}


@dataclass(frozen=True)
class Case:
    name: str
    files: tuple[Path, ...]  # two genomes or proteomes, or one folder
    genes: tuple[Path, ...] = ()


def run_tool(name: str, *arguments: object) -> str:
    """Run another tool of this package, and give its output."""
    command = [sys.executable, "-m", f"benchmarks.{name}", *map(str, arguments)]
    finished = subprocess.run(command, cwd=CHECKOUT, stdout=subprocess.PIPE, text=True, check=False)
    if finished.returncode:
        raise SystemExit(f"benchmarks.{name} failed; see its message above.")
    return finished.stdout


def real(data: Path, name1: str, name2: str) -> Case:
    paths = data / f"{name1}.fa", data / f"{name2}.fa"
    if missing := [path.name for path in paths if not path.exists()]:
        run_tool("real_genomes", data, "--only", *missing)
    return Case(f"{name1}-{name2}", paths)


def mammal(data: Path, bases: int, distance: str, seed: int) -> Case:
    folder = data / f"mammal_{format_bases(bases)}_{distance}_seed{seed}"
    if not (folder / "planted.tsv").exists():
        print(f"Generating {folder}", file=sys.stderr)
        run_tool("mammal", folder, "--bases", bases, "--distance", distance, "--seed", seed)
    return Case(folder.name, (folder / "genome1.fa", folder / "genome2.fa"))


def mutated(data: Path, name: str, distance: str, seed: int) -> Case:
    original, copy = real(data, name, name).files[0], data / f"{name}_mutated_{distance}_seed{seed}.fa"
    if not copy.exists():
        run_tool("mutate", original, copy, "--distance", distance, "--seed", seed)
    return Case(copy.stem, (original, copy))


def periodic(data: Path, name: str, bases: int) -> Case:
    """The same perfect tandem repeat as both genomes."""
    path, unit = data / f"periodic_{name}_{format_bases(bases)}.fa", PERIODIC_UNITS[name]
    if not path.exists():
        partial, line = path.with_suffix(".partial"), unit * -(-60 // len(unit))
        with partial.open("w") as file:
            file.write(f">{name}\n")
            file.writelines(line[: bases - start] + "\n" for start in range(0, bases, len(line)))
        partial.replace(path)
    return Case(path.stem, (path, path))


def unpacked_name(path: Path) -> Path:
    return Path(path.name.removesuffix(".gz"))


def proteins(data: Path, case: Case, genome: int) -> Path:
    """A proteome as it is, or the longest protein of each gene of a genome."""
    source = case.files[genome - 1]
    if unpacked_name(source).suffix == ".faa":
        return source
    if not case.genes:
        raise SystemExit(f"{source}: the peer needs its proteins. Give --genes, or a proteome named *.faa.")
    genes = case.genes[genome - 1]
    origin = [(str(path), path.stat().st_mtime_ns) for path in (source, genes)]
    path = data / f"{unpacked_name(source).stem}_{hashlib.sha256(repr(origin).encode()).hexdigest()[:8]}.faa"
    if not path.exists():
        run_tool("proteins", source, genes, path)
    return path
