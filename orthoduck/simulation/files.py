"""The folder of a simulation: its tables, its genomes and their truth."""

import json
import tempfile
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd

from orthoduck.errors import InputError
from orthoduck.simulation import truth
from orthoduck.simulation.evolution import Lineage
from orthoduck.simulation.model import Model
from orthoduck.version import __version__

SEQUENCE_NAME = "chr"
_LINE = 80
_LINES_PER_WRITE = 100_000
_LETTERS = bytes.maketrans(bytes(range(4)), b"ACGT")


def prepare_folder(folder: Path, force: bool) -> None:
    """Fail now rather than after the simulation."""
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(folder, "this is a file. Name a folder for the results.")
        folder.mkdir(exist_ok=True)
        if not force and any(folder.iterdir()):
            raise InputError(
                folder, "the folder is not empty. Use --force to write into it, or name another."
            )
        tempfile.TemporaryFile(dir=folder).close()
    except FileNotFoundError:
        raise InputError(
            folder, "its parent folder does not exist. Create it, or choose another path."
        ) from None
    except OSError as error:
        raise InputError(folder, f"cannot be written ({error.strerror}). Choose another folder.") from None


def write_parameters(folder: Path, model: Model) -> None:
    versions = {"orthoduck": __version__, "numpy": np.__version__}
    ratios = {"ratios": list(map(str, model.ratios))}  # JSON has no infinity
    (folder / "parameters.json").write_text(json.dumps(versions | asdict(model) | ratios, indent=2) + "\n")


def write_table(path: Path, table: pd.DataFrame) -> None:
    table.to_csv(path, sep="\t", index=False)


def write_fasta(path: Path, bases: np.ndarray) -> None:
    with path.open("wb") as file:
        file.write(f">{SEQUENCE_NAME}\n".encode())
        for start in range(0, len(bases), _LINE * _LINES_PER_WRITE):
            piece = bases[start : start + _LINE * _LINES_PER_WRITE]
            line_ends = np.append(np.arange(_LINE, len(piece), _LINE), len(piece))
            file.write(np.insert(piece, line_ends, ord("\n")).tobytes().translate(_LETTERS))


def write_pair(folder: Path, lineages: Sequence[Lineage], model: Model) -> None:
    folder.mkdir(exist_ok=True)
    for genome, lineage in enumerate(lineages, start=1):
        write_fasta(folder / f"genome{genome}.fa", lineage.bases)
    lineal = truth.lineal_intervals(lineages)
    lineal.insert(0, "chrom", SEQUENCE_NAME)
    lineal.to_csv(folder / "lineal.bed", sep="\t", index=False, header=False)
    write_table(folder / "duplications.tsv", truth.duplications(lineages, model.duplication_length))
    write_table(folder / "ancestry.tsv", truth.ancestry(lineages))
