"""What is known about the pair in advance: its genes and its planted matches."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from benchmarks.synthetic import dna
from benchmarks.synthetic.evolution import Intervals

CODING_PER_BASE, OTHER_PER_BASE, LONGEST_GENE = 20_000 / 3.1e9, 40_000 / 3.1e9, 2_000_000
PLANTED_HEADER = "chrom1\tstart1\tend1\tchrom2\tstart2\tend2\tstrand\tlength\n"
PLANTED_SPACING, FEWEST_PLANTED = 1_000_000, 4


def choose_genes(bases: int, rng: Generator) -> tuple[Intervals, list[str]]:
    """Genes and their biotypes. Coding genes lie apart; the others fall anywhere, and so overlap."""

    def lengths(per_base: float, median: int, sigma: float) -> np.ndarray:
        drawn = rng.lognormal(np.log(median), sigma, round(bases * per_base))
        return np.clip(drawn, 60, min(LONGEST_GENE, bases // 4)).astype(np.int64)

    coding, other = lengths(CODING_PER_BASE, 27_000, 1.35), lengths(OTHER_PER_BASE, 1500, 2.0)
    coding = coding[np.cumsum(coding) < bases]
    starts = np.concatenate([dna.spread(coding, bases, rng), rng.integers(0, bases - other)])
    genes = Intervals(starts, starts + np.concatenate([coding, other]), rng.random(len(starts)) < 0.5)
    return genes, ["protein_coding"] * len(coding) + ["lncRNA"] * len(other)


def gene_lines(genome: int, chrom: str, genes: Intervals, biotypes: list[str]) -> Iterator[str]:
    """GFF3 lines. Orthologs have the same Name, and ids that differ only in the genome's number."""
    for index in np.argsort(genes.starts, kind="stable"):
        name, strand = f"{chrom}g{index + 1}", "-" if genes.is_reverse[index] else "+"
        place = f"{genes.starts[index] + 1}\t{genes.ends[index]}\t.\t{strand}\t."
        attributes = f"ID=G{genome}_{name};Name={name};biotype={biotypes[index]}"
        yield f"{chrom}\tsynthetic\tgene\t{place}\t{attributes}\n"


def plant_matches(chrom: str, one: np.ndarray, two: np.ndarray, rng: Generator) -> Iterator[str]:
    """Write random strings into both chromosomes between unequal letters, and give their rows."""
    lengths = rng.integers(40, 301, max(FEWEST_PLANTED, len(one) // PLANTED_SPACING))
    starts1, starts2 = (dna.spread(lengths + 2, len(bases), rng) + 1 for bases in (one, two))
    for index, (start1, start2, length) in enumerate(zip(starts1, starts2, lengths, strict=True)):
        flanked, strand = dna.uniform(length + 2, rng), "+-"[index % 2]
        one[start1 - 1 : start1 + length + 1] = flanked
        flanked[[0, -1]] ^= 1
        if strand == "-":
            dna.invert(flanked)
        two[start2 - 1 : start2 + length + 1] = flanked
        row = (chrom, start1, start1 + length, chrom, start2, start2 + length, strand, length)
        yield "\t".join(map(str, row)) + "\n"
