"""Interspersed repeats: Alu-like and L1-like subfamilies with poly-A tails, and microsatellites."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from benchmarks.synthetic import dna

ALU_BODY, L1_BODY, LONGEST_TAIL, LONGEST_MICROSATELLITE = 282, 6000, 60, 400
ALU_PER_BASE = 1.05e6 / 3.1e9
L1_SHARE, L1_MEAN_LENGTH = 0.155, 900
MICROSATELLITES_PER_BASE = 1 / 3000
MOTIFS = "A A A A AC AC AC AT AT AG AAT AAC AGC AAAT AAAT AAAG AAAC AAGG AGAT ATCC AATGG TTAGGG"

# Oldest first: each subfamily's share of the copies, and the substitution rate of its copies. Decay of CpG
# comes on top, so that Alu copies lie 5 to 15% from their consensus.
ALU_SUBFAMILIES = ((0.12, 0.095), (0.12, 0.08), (0.3, 0.06), (0.16, 0.05), (0.15, 0.042), (0.15, 0.028))
L1_SUBFAMILIES = ((0.3, 0.17), (0.25, 0.12), (0.18, 0.08), (0.12, 0.05), (0.09, 0.025), (0.06, 0.01))


@dataclass(frozen=True)
class Copies:
    """Pieces of a library of consensus sequences, each with the rate at which it has mutated."""

    library: np.ndarray
    origins: np.ndarray
    lengths: np.ndarray
    rates: np.ndarray


@dataclass(frozen=True)
class Family:
    """One consensus for each subfamily, a row each, ending in the longest poly-A tail."""

    consensus: np.ndarray
    subfamilies: tuple[tuple[float, float], ...]

    @classmethod
    def descend(
        cls, body: np.ndarray, subfamilies: tuple[tuple[float, float], ...], rng: Generator
    ) -> "Family":
        """Each subfamily inherits the diagnostic mutations of the one before, and adds its own."""
        rows = []
        for _ in subfamilies:
            body = dna.mutated(body, 0.015, rng)
            rows.append(np.pad(body, (0, LONGEST_TAIL), constant_values=dna.A) | dna.MASKED)
        return cls(np.array(rows), subfamilies)

    def successor(self, oldest_rate: float, rng: Generator) -> "Family":
        """The young subfamilies that spread in one lineage alone."""
        subfamilies = tuple((0.25, oldest_rate * part) for part in (1, 0.7, 0.4, 0.15))
        return self.descend(self.consensus[-1, :-LONGEST_TAIL], subfamilies, rng)

    def copies(self, kept: np.ndarray, rng: Generator) -> Copies:
        """Copies that keep this many bases of the 3' end, and a tail."""
        shares, rates = np.array(self.subfamilies).T
        rows = rng.choice(len(shares), len(kept), p=shares)
        tails = np.minimum(6 + rng.geometric(1 / 13, len(kept)), LONGEST_TAIL)
        origins = (rows + 1) * self.consensus.shape[1] - LONGEST_TAIL - kept
        ages = rates[rows] * rng.uniform(0.85, 1.15, len(kept))
        return Copies(self.consensus.ravel(), origins, kept + tails, ages)


@dataclass(frozen=True)
class Transposons:
    alu: Family
    l1: Family

    @classmethod
    def ancestral(cls, rng: Generator) -> "Transposons":
        alu = rng.choice(4, ALU_BODY, p=[0.21, 0.29, 0.33, 0.17]).astype(np.uint8)
        alu[150:270] = dna.mutated(alu[:120], 0.25, rng)  # two related arms
        alu[120:135] = dna.from_letters(b"AAAAATACAAAAATT")
        l1 = dna.background(L1_BODY, rng)
        return cls(Family.descend(alu, ALU_SUBFAMILIES, rng), Family.descend(l1, L1_SUBFAMILIES, rng))

    def successors(self, oldest_rate: float, rng: Generator) -> "Transposons":
        return Transposons(self.alu.successor(oldest_rate, rng), self.l1.successor(oldest_rate, rng))

    def copies(self, bases: float, rng: Generator) -> list[Copies]:
        """As many copies as this many bases of a human genome hold."""
        alu = np.full(rng.poisson(bases * ALU_PER_BASE), ALU_BODY)
        count = rng.poisson(bases * L1_SHARE / L1_MEAN_LENGTH)
        truncated = np.minimum(60 + rng.exponential(690, count).astype(np.int64), L1_BODY)
        l1 = np.where(rng.random(count) < 0.025, L1_BODY, truncated)
        return [self.alu.copies(alu, rng), self.l1.copies(l1, rng)]


def microsatellites(bases: int, rng: Generator) -> Copies:
    motifs = [dna.from_letters(motif.encode()) | dna.MASKED for motif in MOTIFS.split()]
    library = np.concatenate([np.resize(motif, LONGEST_MICROSATELLITE) for motif in motifs])
    count = rng.poisson(bases * MICROSATELLITES_PER_BASE)
    lengths = np.minimum(12 + rng.lognormal(2.6, 1, count).astype(np.int64), LONGEST_MICROSATELLITE)
    origins = rng.integers(0, len(motifs), count) * LONGEST_MICROSATELLITE
    return Copies(library, origins, lengths, rng.uniform(0.001, 0.04, count))


def scatter(bases: np.ndarray, kinds: list[Copies], rng: Generator) -> None:
    """Write the copies over `bases` in random order, none on another."""
    lengths = np.concatenate([kind.lengths for kind in kinds])
    order = rng.permutation(len(lengths))
    starts = np.empty_like(lengths)
    starts[order] = dna.spread(lengths[order], max(len(bases), lengths.sum()), rng)
    for kind in kinds:
        own, starts = np.split(starts, [len(kind.lengths)])
        dna.paste(bases, own, kind.library, kind.origins, kind.lengths, kind.rates, rng)
