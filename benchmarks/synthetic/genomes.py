"""The two genomes, grown from a common ancestor one chromosome at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from benchmarks.synthetic import dna, evolution, landmarks, repeats, satellites
from benchmarks.synthetic.evolution import Distance, Intervals

NAMES = [f"chr{name}" for name in (*range(1, 23), "X", "Y")]
HUMAN_MEGABASES = (248, 242, 198, 190, 182, 171, 159, 145, 138, 134, 135, 133,
                   114, 107, 102, 90, 83, 80, 59, 64, 47, 51, 156, 57)  # fmt: skip
SHARED_DUPLICATIONS, OLDEST_DUPLICATION = 0.04, 0.06
GAP_SHARE, BASES_PER_GAP = 0.015, 8_000_000


@dataclass(frozen=True)
class Ancestor:
    """One ancestral chromosome."""

    name: str
    bases: np.ndarray
    arrays: list[satellites.Array]
    conserved: np.ndarray
    genes: Intervals
    biotypes: list[str]


def ancestors(
    genome_bases: int, transposons: repeats.Transposons, distance: Distance, rng: Generator
) -> Iterator[Ancestor]:
    monomer = dna.background(satellites.MONOMER, rng)
    array_lengths = satellites.array_lengths(genome_bases, len(NAMES))
    donor = None
    for name, megabases, lengths in zip(NAMES, HUMAN_MEGABASES, array_lengths, strict=True):
        bases = dna.background(genome_bases * megabases // sum(HUMAN_MEGABASES), rng)
        kinds = [*transposons.copies(len(bases), rng), repeats.microsatellites(len(bases), rng)]
        repeats.scatter(bases, kinds, rng)
        # Half of the duplications come from a small part of the chromosome before, and so form families.
        for source in (bases, bases if donor is None else donor):
            evolution.duplicate(bases, source, SHARED_DUPLICATIONS / 2, OLDEST_DUPLICATION, rng)
        donor = bases[: len(bases) // 25].copy()
        arrays = satellites.lay_arrays(bases, lengths, monomer, rng)
        conserved = evolution.choose_conserved(bases, distance.conserved, rng)
        yield Ancestor(name, bases, arrays, conserved, *landmarks.choose_genes(len(bases), rng))


def descend(
    ancestor: Ancestor, young: repeats.Transposons, distance: Distance, rng: Generator
) -> tuple[np.ndarray, Intervals]:
    """The chromosome and its genes in one lineage, whose own transposons are `young`."""
    bases = evolution.diverge(ancestor.bases, ancestor.conserved, distance.substitutions, rng)
    repeats.scatter(bases, young.copies(len(bases) * distance.new_repeats, rng), rng)
    evolution.duplicate(
        bases, bases, distance.duplicated, min(distance.substitutions, OLDEST_DUPLICATION), rng
    )
    for array in ancestor.arrays:
        satellites.homogenise(bases, array, rng)
    bases, genes = evolution.restructure(bases, ancestor.genes, ancestor.conserved, distance, rng)
    _open_gaps(bases, rng)
    return bases, genes


def _open_gaps(bases: np.ndarray, rng: Generator) -> None:
    weights = rng.lognormal(0, 2, 2 + len(bases) // BASES_PER_GAP)
    lengths = (weights / weights.sum() * GAP_SHARE * len(bases)).astype(np.int64)
    for start, length in zip(dna.spread(lengths, len(bases), rng), lengths, strict=True):
        bases[start : start + length] = dna.GAP
