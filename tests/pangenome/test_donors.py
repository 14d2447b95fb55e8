"""The search of six frames against its definition, and the choice of donors."""

import random
from unittest import mock

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.pangenome import donors
from orthoduck.pangenome.relatives import MAX_HASH, kmer_hashes
from tests.helpers import reverse_complement
from tests.orthology.genomes import AMINO_ACID, codons


def hashes_of(sequences, meanings):
    frames = [
        "".join(meanings.get(codon, "X") for codon in codons(strand[frame:]))
        for bases in sequences
        for strand in (bases, reverse_complement(bases))
        for frame in range(3)
    ]
    return np.unique(kmer_hashes(ProteinSet.of(frames).residues, MAX_HASH))


@settings(max_examples=40, deadline=None)
@given(st.integers(0, 2**32), st.lists(st.integers(0, 200), max_size=4), st.integers(1, 300), st.booleans())
def test_the_kmers_of_six_frames_are_found_and_no_others(seed, lengths, block, is_mycoplasma):
    chance = random.Random(seed)
    sequences = {
        f"s{number}": "".join(chance.choices("ACGTN", [25, 25, 25, 25, 1], k=length))
        for number, length in enumerate(lengths)
    }
    meanings = AMINO_ACID | ({"TGA": "W"} if is_mycoplasma else {})
    own = hashes_of(sequences.values(), meanings)
    wanted = np.union1d(own, hashes_of(["".join(sequences.values())], meanings))  # some span two sequences

    def gather(names, starts, ends):
        pieces = (sequences[name][start:end] for name, start, end in zip(names, starts, ends, strict=True))
        return np.frombuffer("".join(pieces).encode(), np.uint8)

    with mock.patch.object(donors, "_BLOCK", block):
        named_lengths = dict(zip(sequences, lengths, strict=True))
        found = donors.hashes_in_six_frames(wanted, named_lengths, gather, 4 if is_mycoplasma else 1)
    assert found.tolist() == own.tolist()


def test_the_nearest_donor_is_no_plasmid_and_no_stranger():
    assert donors.nearest_donor([0.5, 1.0, 0.8], [1_500_000, 20_000, 1_000_000]) == 2
    assert donors.nearest_donor([0.01, 0.0], [1_000_000, 1_000_000]) is None


def test_a_further_donor_has_kmers_that_no_lifted_gene_explains():
    sketches = [np.array([1, 2, 3]), np.array([3, 4, 5]), np.array([4, 5, 6])]
    assert donors.further_donor([0.9, 0.3, 0.01], sketches, np.array([3, 4, 5, 6])) == 1
    assert donors.further_donor([0.9, 0.3, 0.3], sketches, np.array([1, 6])) is None
