"""Simulate the proteomes of many strains of one species, whose orthogroups are known.

The strains descend along a random tree. On each branch a few residues change, genes are lost and gained,
and an insertion sequence may be copied to a new place. A gene's id ends in the name of its family.
"""

import argparse
import itertools
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.groups_scores import Groups
from orthoduck.alignment.blosum import AMINO_ACIDS

PROTEIN_LENGTH = 200
SPACER = 100
# On each branch: for each residue, and for each gene.
SUBSTITUTIONS, LOSSES, GAINS = 0.0005, 0.003, 0.002
INSERTION_SEQUENCE = "IS"

Strain = list[tuple[str, str]]  # the family and the protein of each gene, in order


def simulate(count: int, genes: int, transpositions: float = 0.0, seed: int = 1) -> Iterator[Strain]:
    """`transpositions` is the mean number of new insertion sequences on a branch."""
    chance = np.random.default_rng(seed)
    families = (f"f{number}" for number in itertools.count())

    def residues(length: int) -> str:
        return "".join(AMINO_ACIDS[code] for code in chance.integers(len(AMINO_ACIDS), size=length))

    transposase = residues(PROTEIN_LENGTH)

    def descendant(parent: Strain) -> Strain:
        strain = list(itertools.compress(parent, chance.random(len(parent)) >= LOSSES))
        new = [(next(families), residues(PROTEIN_LENGTH)) for _ in range(chance.poisson(GAINS * genes))]
        for gene in new + [(INSERTION_SEQUENCE, transposase)] * chance.poisson(transpositions):
            strain.insert(chance.integers(len(strain) + 1), gene)
        for _ in range(chance.poisson(SUBSTITUTIONS * PROTEIN_LENGTH * len(strain))):
            at, site = chance.integers(len(strain)), chance.integers(PROTEIN_LENGTH)
            family, protein = strain[at]
            strain[at] = family, protein[:site] + residues(1) + protein[site + 1 :]
        return strain

    waiting = [([(next(families), residues(PROTEIN_LENGTH)) for _ in range(genes)], count)]
    while waiting:
        strain, leaves = waiting.pop()
        if leaves == 1:
            yield strain
        else:
            left = int(chance.integers(1, leaves))
            waiting += [(descendant(strain), left), (descendant(strain), leaves - left)]


def make(folder: Path, count: int, genes: int, transpositions: float = 0.0) -> Counter[str]:
    """Write NAME.faa and NAME.bed of each strain. Gives the number of genes of each family."""
    folder.mkdir(parents=True, exist_ok=True)
    sizes: Counter[str] = Counter()
    for number, strain in enumerate(simulate(count, genes, transpositions), start=1):
        name = f"strain{number:05}"
        proteins, places = [], []
        for at, (family, protein) in enumerate(strain):
            gene_id, start = f"{name}_{at}_{family}", at * (3 * PROTEIN_LENGTH + SPACER)
            proteins.append(f">{gene_id}\n{protein}\n")
            places.append(f"chromosome\t{start}\t{start + 3 * PROTEIN_LENGTH + 3}\t{gene_id}\t0\t+\n")
            sizes[family] += 1
        (folder / f"{name}.faa").write_text("".join(proteins))
        (folder / f"{name}.bed").write_text("".join(places))
    return sizes


def count_exact(groups: Groups, sizes: Counter[str]) -> tuple[int, int]:
    """The families that are exactly a group, and all of two or more genes. The IS does not count."""
    wanted = {(family, size) for family, size in sizes.items() if size > 1 and family != INSERTION_SEQUENCE}
    exact = 0
    for group in groups:
        found = Counter(gene.rpartition("_")[2] for genes in group.values() for gene in genes if "_" in gene)
        exact += len(found) == 1 and found.popitem() in wanted
    return exact, len(wanted)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=100, help="strains (%(default)s)")
    parser.add_argument("--genes", type=int, default=1000, help="of their ancestor (%(default)s)")
    parser.add_argument("--transpositions", type=float, default=0, help="on each branch (%(default)s)")
    options = parser.parse_args()
    make(options.folder, options.count, options.genes, options.transpositions)


if __name__ == "__main__":
    main()
