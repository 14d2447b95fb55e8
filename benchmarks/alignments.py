"""Score the exported alignments, and those of MAFFT if it is installed, against reference alignments.

    python -m benchmarks.alignments FOLDER

Each file in the folder is an aligned FASTA. Only its capital letters count as reliably aligned.
"""

import argparse
import itertools
import resource
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from orthoduck.phylogeny.multiple_alignment import align_proteins

Aligner = Callable[[list[str]], np.ndarray]  # as `align_proteins`
PEERS = {
    "MAFFT FFT-NS-2": ["mafft", "--quiet", "--anysymbol", "IN"],
    "MAFFT L-INS-i": ["mafft", "--quiet", "--anysymbol", "--localpair", "--maxiterate", "1000", "IN"],
}


def read_rows(text: str) -> dict[str, str]:
    records = (record.partition("\n") for record in text.split(">")[1:])
    return {name: "".join(row.split()).replace(".", "-") for name, _, row in records}


def run_peer(command: list[str], proteins: list[str]) -> np.ndarray:
    with tempfile.NamedTemporaryFile("w") as file:
        file.writelines(f">{number}\n{protein}\n" for number, protein in enumerate(proteins))
        file.flush()
        line = [file.name if word == "IN" else word for word in command]
        rows = read_rows(subprocess.run(line, capture_output=True, text=True, check=True).stdout)
    return np.array([list(rows[str(number)]) for number in range(len(proteins))]) != "-"


def share_of_pairs(reference: list[str], has_residue: np.ndarray) -> float:
    """The share of the reference's pairs of residues that are in one column."""
    letters = np.array([list(row) for row in reference])
    column = np.zeros(letters.shape, np.int64)
    column[letters != "-"] = np.nonzero(has_residue)[1]
    is_reliable = np.char.isupper(letters)
    found = total = 0
    for one, two in itertools.combinations(range(len(reference)), 2):
        both = is_reliable[one] & is_reliable[two]
        found += int(np.count_nonzero(column[one, both] == column[two, both]))
        total += int(np.count_nonzero(both))
    return found / total


def score(aligner: Aligner, references: list[list[str]]) -> tuple[float, float]:
    """The mean share of pairs, and the processor seconds of the aligning."""
    started = _processor_seconds()
    alignments = [aligner([row.replace("-", "").upper() for row in rows]) for rows in references]
    seconds = _processor_seconds() - started
    return float(np.mean(list(map(share_of_pairs, references, alignments)))), seconds


def _processor_seconds() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    paths = sorted(parser.parse_args().folder.iterdir())
    references = [list(read_rows(path.read_text()).values()) for path in paths]
    aligners: dict[str, Aligner] = {"orthoduck": align_proteins}
    aligners |= {name: partial(run_peer, line) for name, line in PEERS.items() if shutil.which(line[0])}
    align_proteins(["MKV", "MV"])  # loads the kernels
    for name, aligner in aligners.items():
        share, seconds = score(aligner, references)
        print(f"{name:16}{share:8.1%} of the pairs{seconds:8.1f} s", flush=True)


if __name__ == "__main__":
    main()
