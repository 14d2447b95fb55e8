"""Make a folder of bacterial proteomes: eight real ones, and as many more as are asked for by descent.

Prodigal calls the genes of eight genomes of Debian's example packages. Each is then the root of a random
tree, along whose branches proteins change, genes are lost and duplicated, and segments invert or move.
"""

import argparse
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.real_genomes import extract
from orthoduck.alignment.blosum import AMINO_ACIDS, BLOSUM62

PACKAGES = {
    "kleborate-examples": {"kleb_hs11286": "Klebs_HS11286.fna.xz", "kleb_mgh78578": "MGH78578.fna.xz"},
    "ragout-examples": {
        "ecoli_mg1655": "MG1655-K12.fasta.gz",
        "hpylori_g27": "G27.fasta.gz",
        "saureus_n315": "N315.fasta.gz",
        "saureus_rf122": "RF122.fasta.gz",
        "vibrio_inaba": "O1_Inaba.fasta.gz",
        "vibrio_o395": "O395.fasta.gz",
    },
}
REAL = [name for files in PACKAGES.values() for name in files]
MEAN_BRANCH = 0.04  # substitutions a site
# For each gene and unit of branch length.
LOSSES, DUPLICATIONS, REARRANGEMENTS = 0.5, 0.15, 0.05
RATE_SHAPE = 2.0  # of the gamma distribution of the genes' rates
MEAN_SEGMENT = 40  # genes that move together
SPACER = 100

_LETTERS = np.frombuffer(f"X{AMINO_ACIDS}".encode(), np.uint8)
_CODES = np.zeros(256, np.uint8)
_CODES[_LETTERS] = np.arange(len(_LETTERS))
_ODDS = 2 ** (BLOSUM62 / 2) * (1 - np.eye(len(_LETTERS))) * (ord("X") != _LETTERS)
_CUMULATIVE = np.cumsum(_ODDS / _ODDS.sum(axis=1, keepdims=True), axis=1)


class Gene(NamedTuple):
    residues: np.ndarray
    is_forward: bool
    rate: float


Genome = list[list[Gene]]  # the genes of each replicon, in order


def call_genes(folder: Path) -> None:
    """Write NAME.faa and NAME.bed of each real genome that the folder lacks."""
    with tempfile.TemporaryDirectory() as scratch:
        for package, files in PACKAGES.items():
            missing = [name for name in files if not (folder / f"{name}.bed").exists()]
            if missing:
                extract(package, {Path(scratch, f"{name}.fa"): files[name] for name in missing})
            for name in missing:
                command = ["prodigal", "-q", "-i", f"{name}.fa", "-a", "called.faa", "-o", "called.gbk"]
                subprocess.run(command, cwd=scratch, check=True)
                write(folder, name, _from_prodigal(Path(scratch, "called.faa")))


def _from_prodigal(path: Path) -> Genome:
    replicons: dict[str, list[Gene]] = {}
    for header, residues in _records(path):
        name, _, _, strand, _ = header.split(" # ")
        replicons.setdefault(name.rpartition("_")[0], []).append(Gene(residues, strand == "1", 1.0))
    return list(replicons.values())


def _records(path: Path) -> Iterator[tuple[str, np.ndarray]]:
    for record in path.read_text()[1:].split("\n>"):
        header, _, lines = record.partition("\n")
        yield header, _CODES[np.frombuffer(lines.replace("\n", "").rstrip("*").encode(), np.uint8)]


def read(folder: Path, name: str, chance: np.random.Generator) -> Genome:
    """Each gene gets a rate, which its descendants keep."""
    replicons: dict[str, list[Gene]] = {}
    places = map(str.split, (folder / f"{name}.bed").read_text().splitlines())
    for place, (_, residues) in zip(places, _records(folder / f"{name}.faa"), strict=True):
        rate = chance.gamma(RATE_SHAPE, 1 / RATE_SHAPE)
        replicons.setdefault(place[0], []).append(Gene(residues, place[5] == "+", rate))
    return list(replicons.values())


def write(folder: Path, name: str, genome: Genome) -> None:
    proteins: list[str] = []
    places = []
    for replicon, genes in enumerate(genome, start=1):
        end = 0
        for gene in genes:
            start, gene_id = end + SPACER, f"{name}_{len(proteins) + 1:05}"
            end = start + 3 * len(gene.residues) + 3
            proteins.append(f">{gene_id}\n{_LETTERS[gene.residues].tobytes().decode()}\n")
            places.append(f"replicon{replicon}\t{start}\t{end}\t{gene_id}\t0\t{'-+'[gene.is_forward]}\n")
    (folder / f"{name}.faa").write_text("".join(proteins))
    (folder / f"{name}.bed").write_text("".join(places))


def descend(genome: Genome, leaves: int, chance: np.random.Generator) -> Iterator[Genome]:
    """The leaves of a random tree, as a Yule process shapes it, whose stem starts at this genome."""
    length = chance.exponential(MEAN_BRANCH)
    changed = [_evolve(genes, length, chance) for genes in genome]
    if leaves == 1:
        yield changed
        return
    left = int(chance.integers(1, leaves))
    yield from descend(changed, left, chance)
    yield from descend(changed, leaves - left, chance)


def _evolve(genes: list[Gene], length: float, chance: np.random.Generator) -> list[Gene]:
    genes = [gene for gene in genes if chance.random() >= LOSSES * length]
    for _ in range(chance.poisson(DUPLICATIONS * length * len(genes))):
        source = int(chance.integers(len(genes)))
        is_tandem = chance.random() < 0.5
        genes.insert(source if is_tandem else int(chance.integers(len(genes))), genes[source])
    for _ in range(chance.poisson(REARRANGEMENTS * length * len(genes))):
        first = int(chance.integers(len(genes)))
        stop = first + int(chance.geometric(1 / MEAN_SEGMENT))
        segment, genes[first:stop] = genes[first:stop], []
        if chance.random() < 0.5:
            segment = [gene._replace(is_forward=not gene.is_forward) for gene in reversed(segment)]
        else:
            first = int(chance.integers(len(genes) + 1))
        genes[first:first] = segment
    return [_substitute(gene, length, chance) for gene in genes]


def _substitute(gene: Gene, length: float, chance: np.random.Generator) -> Gene:
    residues = gene.residues.copy()
    sites = chance.integers(len(residues), size=chance.poisson(length * gene.rate * len(residues)))
    residues[sites] = (_CUMULATIVE[residues[sites], :-1] <= chance.random((len(sites), 1))).sum(axis=1)
    return gene._replace(residues=residues)


def make(folder: Path, count: int, seed: int = 1) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    call_genes(folder)
    chance = np.random.default_rng(seed)
    for place, name in enumerate(REAL):
        if leaves := len(range(len(REAL) + place, count, len(REAL))):
            for number, genome in enumerate(descend(read(folder, name, chance), leaves, chance), start=1):
                write(folder, f"{name}_leaf{number}", genome)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=64, help="genomes in all (%(default)s)")
    options = parser.parse_args()
    make(options.folder, options.count)


if __name__ == "__main__":
    main()
