"""The command lines that are timed."""

import sys
from pathlib import Path

from benchmarks.timing.inputs import Pair

ORTHODUCK = [sys.executable, "-m", "orthoduck", "-v"]
# The threads that each peer uses, and its options.
PEERS = {
    "mummer": (1, "-mum -b -n -l 20"),
    "minimap2": (2, "-x asm5 -t2"),
    "e-mem": (2, "-b -n -l 20 -t 2"),
    "lastz": (1, "--ambiguous=iupac --format=general"),
}


def compare(pair: Pair, database: Path, threads: int, memory: str | None) -> list[str]:
    files = [str(pair.genome1), str(pair.genome2), "-o", str(database)]
    files += [f"--genes{number}={path}" for number, path in enumerate(pair.genes, start=1)]
    return [*ORTHODUCK, "compare", *files, *_resources(threads, memory), "--force"]


def annotate(pair: Pair, database: Path, threads: int, memory: str | None) -> list[str]:
    """For a synthetic pair, whose genes lie beside its genomes."""
    genes1, genes2 = (str(pair.genome1.with_name(f"genes{number}.gff3")) for number in (1, 2))
    files = [str(database), "--genes1", genes1, "--genes2", genes2]
    return [*ORTHODUCK, "annotate", *files, *_resources(threads, memory)]


def peer(name: str, pair: Pair) -> list[str]:
    reference = f"{pair.genome1}[multiple]" if name == "lastz" else str(pair.genome1)
    return [name, *PEERS[name][1].split(), reference, str(pair.genome2)]


def _resources(threads: int, memory: str | None) -> list[str]:
    return ["--threads", str(threads), *(["--memory", memory] if memory else [])]
