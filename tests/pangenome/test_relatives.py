"""Sketches against their definition, and the identities that they give."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.alignment.hashing import HASH_MULTIPLIER
from orthoduck.pangenome.relatives import Relatives, protein_sketch
from orthoduck.parameters.pangenome import GENOME_SKETCH

K, SIZE = GENOME_SKETCH.kmer_length, GENOME_SKETCH.sketch_size
LETTERS = np.array(list(AMINO_ACIDS))


def random_proteins(rng, count, length=300):
    return ["".join(rng.choice(LETTERS, length)) for _ in range(count)]


def mutated(rng, proteins, identity):
    def mutate(protein):
        codes = np.array([AMINO_ACIDS.index(residue) for residue in protein])
        changes = rng.integers(1, 20, len(codes)) * (rng.random(len(codes)) > identity)
        return "".join(LETTERS[(codes + changes) % 20])

    return [mutate(protein) for protein in proteins]


def naive_sketch(proteins):
    kmers = {protein[start : start + K] for protein in proteins for start in range(len(protein) - K + 1)}
    hashes = set()
    for kmer in kmers:
        if set(kmer) <= set(AMINO_ACIDS):
            key = sum(
                (AMINO_ACIDS.index(residue) + 1) * 32**power for power, residue in enumerate(kmer[::-1])
            )
            hashes.add(key * HASH_MULTIPLIER % 2**64 // 2)
    return sorted(hashes)[:SIZE]


def naive_identity(one, other):
    limit = min(max(sketch) if len(sketch) == SIZE else 2**63 for sketch in (one, other))
    one, other = ({value for value in sketch.tolist() if value <= limit} for sketch in (one, other))
    return (len(one & other) / max(1, min(len(one), len(other)))) ** (1 / K)


@settings(max_examples=25, deadline=None)
@given(st.integers(0, 2**32), st.integers(0, 12), st.integers(1, 20))
def test_a_sketch_is_the_lowest_distinct_hashes(seed, count, copies):
    rng = np.random.default_rng(seed)
    proteins = [*random_proteins(rng, count) * copies, "MKL", "MKLEEFPQ*ILLSEEQFXPKLMKLEEFPQI"]
    assert protein_sketch(proteins).tolist() == naive_sketch(proteins)


@settings(max_examples=25, deadline=None)
@given(st.integers(0, 2**32), st.lists(st.integers(0, 20), min_size=1, max_size=5))
def test_the_identity_of_two_genomes_depends_on_those_two_alone(seed, counts):
    rng = np.random.default_rng(seed)
    proteins = random_proteins(rng, 20)
    sketches = [protein_sketch(mutated(rng, proteins[:count], 0.9)) for count in counts]
    relatives = Relatives(sketches)
    for genome, own in enumerate(sketches):
        assert relatives.identities(genome) == pytest.approx(
            [naive_identity(own, other) for other in sketches]
        )


def test_identity_is_estimated_whatever_the_sizes_of_the_genomes():
    rng = np.random.default_rng(1)
    proteins = random_proteins(rng, 200)
    genomes = [
        proteins,
        mutated(rng, proteins, 0.95),
        mutated(rng, proteins[:50], 0.95),
        mutated(rng, proteins, 0.8) + random_proteins(rng, 200),
        random_proteins(rng, 200),
    ]
    identities = Relatives([protein_sketch(genome) for genome in genomes]).identities(0)
    assert identities == pytest.approx([1, 0.95, 0.95, 0.8, 0], abs=0.02)
