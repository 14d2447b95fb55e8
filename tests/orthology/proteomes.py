"""Proteomes with positions: each a dict of sequences, which are lists of (name, protein)."""

import random

import orthoduck
from tests.proteins.samples import random_protein, relative


def random_genes(count, seed, prefix="g"):
    chance = random.Random(seed)
    return [
        (f"{prefix}{number}", random_protein(chance, chance.randint(150, 300))) for number in range(count)
    ]


def drifted(genes, rate, seed, suffix=""):
    chance = random.Random(seed)
    return [(name + suffix, relative(chance, protein, rate)) for name, protein in genes]


def write(folder, name, genome, prefix=None):
    genome, prefix = (
        {"chr": genome} if isinstance(genome, list) else genome,
        f"{name}_" if prefix is None else prefix,
    )
    genes = [
        (chrom, 2000 * at, prefix + gene, letters)
        for chrom in genome
        for at, (gene, letters) in enumerate(genome[chrom])
    ]
    (folder / f"{name}.faa").write_text("".join(f">{gene}\n{letters}\n" for _, _, gene, letters in genes))
    (folder / f"{name}.bed").write_text(
        "".join(f"{chrom}\t{at}\t{at + 900}\t{gene}\t0\t+\n" for chrom, at, gene, _ in genes)
    )
    return folder / f"{name}.faa", folder / f"{name}.bed"


def compare(folder, one, two, placed=True):
    (proteins1, genes1), (proteins2, genes2) = write(folder, "a", one), write(folder, "b", two)
    places = {"genes1": genes1, "genes2": genes2} if placed else {}
    return orthoduck.compare(proteins1, proteins2, folder / "pair.duckdb", force=True, **places)


def pairs(pair, method="best"):
    frame = pair.orthologs(method)
    return {(row.gene1[2:], row.gene2[2:]): row for row in frame.itertuples()}
