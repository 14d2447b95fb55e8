"""Arrays of a 171-base monomer, organised in higher-order repeats as at human centromeres."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from benchmarks.synthetic import dna

MONOMER, SHARE, ARRAY_LENGTH = 171, 0.03, 1_000_000


@dataclass(frozen=True)
class Array:
    start: int
    length: int
    period: int

    def within(self, bases: np.ndarray) -> np.ndarray:
        return bases[self.start : self.start + self.length]


def array_lengths(genome_bases: int, chromosomes: int) -> list[list[int]]:
    """The arrays of each chromosome. A small genome has fewer arrays rather than shorter ones."""
    total = round(genome_bases * SHARE)
    count = max(1, round(total / ARRAY_LENGTH))
    return [[total // count] * len(range(index, count, chromosomes)) for index in range(chromosomes)]


def lay_arrays(bases: np.ndarray, lengths: list[int], monomer: np.ndarray, rng: Generator) -> list[Array]:
    """Write the arrays side by side. Monomers differ by about 20%, higher-order copies by under 1%."""
    arrays, start = [], len(bases) // 3
    for length in lengths:
        unit = np.concatenate([dna.mutated(monomer, 0.12, rng) for _ in range(rng.integers(4, 17))])
        array = Array(start, length, len(unit))
        array.within(bases)[:] = dna.mutated(np.resize(unit | dna.MASKED, length), 0.002, rng)
        homogenise(bases, array, rng)
        arrays.append(array)
        start += length
    return arrays


def homogenise(bases: np.ndarray, array: Array, rng: Generator) -> None:
    """Let a few higher-order copies at a time expand over their neighbours, almost unchanged."""
    for length in dna.log_uniform(10_000, 150_000, 1 + array.length // 70_000, rng):
        stretch = array.within(bases)[rng.integers(array.length) :][:length]
        template = stretch[: array.period * rng.integers(1, 5)]
        stretch[:] = dna.mutated(np.resize(template, len(stretch)), 0.0003, rng)
