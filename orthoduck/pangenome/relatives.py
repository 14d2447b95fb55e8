"""Estimate how alike genomes are, from MinHash sketches of their proteins' k-mers, as Mash does for DNA."""

from collections.abc import Sequence

import numpy as np

from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.alignment.hashing import HASH_MULTIPLIER
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.parameters.pangenome import GENOME_SKETCH
from orthoduck.runtime.jit import get, kernel, put, shift_right, widen

MAX_HASH = (1 << 63) - 1
_LAST_AMINO_ACID = len(AMINO_ACIDS)
_BITS_PER_RESIDUE = 5
_KMER_LENGTH = GENOME_SKETCH.kmer_length
_KMER_MASK = (1 << _BITS_PER_RESIDUE * _KMER_LENGTH) - 1
_OVERSAMPLING = 4  # so that one pass mostly finds enough distinct hashes


def protein_sketch(proteins: Sequence[str]) -> np.ndarray:
    """The lowest distinct hashes of the proteins' k-mers, rising. There are fewer if the k-mers run out."""
    residues = ProteinSet.of(proteins).residues
    size = GENOME_SKETCH.sketch_size
    cutoff = MAX_HASH // len(residues) * size
    while True:
        cutoff = min(MAX_HASH, cutoff * _OVERSAMPLING)
        hashes = np.unique(kmer_hashes(residues, cutoff))
        if len(hashes) >= size or cutoff == MAX_HASH:
            return hashes[:size].copy()


def kmer_hashes(residues: np.ndarray, cutoff: int) -> np.ndarray:
    """The hashes up to `cutoff`, with repeats. A k-mer holds no stop, barrier or unknown residue."""
    hashes = np.empty(len(residues), np.int64)  # the pages that stay unused cost nothing
    return hashes[: _hash_kmers(residues, cutoff, hashes)].copy()


@kernel
def _hash_kmers(residues: np.ndarray, cutoff: int, hashes: np.ndarray) -> int:
    count = 0
    kmer = 0
    valid_residues = 0
    for position in range(len(residues)):
        residue = widen(get(residues, position))
        is_amino_acid = (residue > 0) & (residue <= _LAST_AMINO_ACID)
        valid_residues = valid_residues + 1 if is_amino_acid else 0
        kmer = (kmer << _BITS_PER_RESIDUE | residue) & _KMER_MASK
        hashed = shift_right(kmer * HASH_MULTIPLIER, 1)
        if hashed <= cutoff and valid_residues >= _KMER_LENGTH:
            put(hashes, count, hashed)
            count += 1
    return count


def identity_of(shared_fraction: np.ndarray) -> np.ndarray:
    """A k-mer is shared if all its residues are."""
    return shared_fraction ** (1 / _KMER_LENGTH)


class Relatives:
    """The value for two genomes is symmetric, and depends on their two sketches alone."""

    def __init__(self, sketches: Sequence[np.ndarray]) -> None:
        self._sizes = np.array([len(sketch) for sketch in sketches], np.int64)
        self._starts = np.cumsum(self._sizes) - self._sizes
        distinct, ranks = np.unique(np.concatenate([np.empty(0, np.int64), *sketches]), return_inverse=True)
        # Each hash is replaced by its rank among all. One rank more pads the rows of short sketches.
        self._padding = len(distinct)
        self._ranks = np.full((len(sketches), GENOME_SKETCH.sketch_size), self._padding)
        self._ranks[np.arange(GENOME_SKETCH.sketch_size) < self._sizes[:, None]] = ranks
        # A sketch holds all its genome's hashes up to this rank.
        self._limits = self._ranks[:, -1].copy()
        # With these added the rows make one rising list, so one binary search serves all genomes.
        self._row_offsets = np.arange(len(sketches)) * (self._padding + 1)
        self._rising = ranks + np.repeat(self._row_offsets, self._sizes)

    def identities(self, genome: int) -> np.ndarray:
        """Its estimated protein identity to each genome, from 0 to 1.

        Two sketches are compared on the hashes that both cover. The shared k-mers are taken as a fraction
        of the smaller genome's, so that a reduced or incomplete genome is still near its relatives.
        """
        own = self._ranks[genome, : self._sizes[genome]]
        is_own = np.zeros(self._padding + 1, bool)
        is_own[own] = True
        shared = is_own.take(self._ranks).sum(axis=1, dtype=np.int32)
        limits = np.minimum(self._limits, self._limits[genome])
        own_covered = np.searchsorted(own, limits, "right")
        others_covered = np.searchsorted(self._rising, self._row_offsets + limits, "right") - self._starts
        return identity_of(shared / np.maximum(1, np.minimum(own_covered, others_covered)))
