"""Collapsing, stacking, diagonals and neighbourhoods, each beside a slow and obvious twin."""

import random
from unittest.mock import patch

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.alignment.blosum import AMINO_ACIDS, BLOSUM62
from orthoduck.alignment.hashing import HASH_MULTIPLIER
from orthoduck.alignment.protein_pairs import align
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.alignment.self_scores import self_scores
from orthoduck.alignment.stacking import stack
from orthoduck.parameters.phylogeny import COLLAPSING, FAMILIES
from orthoduck.phylogeny import collapsing, families
from orthoduck.phylogeny.aligning import unseeded
from orthoduck.phylogeny.diagonals import Diagonals
from orthoduck.phylogeny.gene_order import Neighbourhoods
from orthoduck.phylogeny.homologs import Homologs
from orthoduck.phylogeny.results import NONE
from tests.phylogeny.samples import ThreadRunner
from tests.proteins.samples import random_protein

seeds = st.integers(0, 10**6)
any_proteins = st.lists(st.text("AAAACW*", max_size=40) | st.text(AMINO_ACIDS, min_size=12), min_size=1)


def substituted(chance, protein, count):
    letters = list(protein)
    for site in chance.sample(range(len(letters)), count):
        letters[site] = chance.choice(AMINO_ACIDS.replace(letters[site], ""))
    return "".join(letters)


@given(any_proteins)
def test_a_sketch_has_the_lowest_hashes_of_all_kmers(letters):
    proteins, size, length = ProteinSet.of(letters), COLLAPSING.sketch_size, COLLAPSING.kmer_length
    sketches = np.full((len(letters), size), collapsing._NO_HASH)
    collapsing._fill_sketches(proteins.residues, proteins.starts, sketches)
    for number, sketch in enumerate(sketches.tolist()):
        bits = [f"{code:05b}" for code in proteins.residues_of(number)]
        kmers = {int("".join(bits[at : at + length]), 2) for at in range(len(bits) - length + 1)}
        hashes = {(kmer ^ kmer >> 29) * int(HASH_MULTIPLIER) % 2**64 // 2 for kmer in kmers}
        assert sketch == (sorted(hashes) + [collapsing._NO_HASH] * size)[:size]


@given(any_proteins)
def test_a_self_score_is_the_sum_over_the_residues(letters):
    codes = [[AMINO_ACIDS.index(own) + 1 for own in protein if own != "*"] for protein in letters]
    expected = [max(sum(int(BLOSUM62[code, code]) for code in own), 1) for own in codes]
    assert self_scores(ProteinSet.of(letters)).tolist() == expected


@given(seeds, st.booleans())
def test_collapsing_joins_only_the_close_and_all_of_them_if_no_relative_misleads(seed, has_relatives):
    chance, letters = random.Random(seed), []
    for _ in range(4):
        founder = random_protein(chance, chance.randint(200, 300))
        for relative in (founder, founder[:150], *[substituted(chance, founder, 30)] * has_relatives):
            letters += [substituted(chance, relative, chance.randint(0, 1)) for _ in range(4)]
    proteins, _ = ProteinSet.distinct(letters)
    everything = np.arange(len(proteins))
    query, target = np.divmod(np.arange(len(proteins) ** 2), len(proteins))
    identical = align(proteins, unseeded(query, target), 1).identical.reshape(len(proteins), -1)
    is_close = identical >= COLLAPSING.min_identity * np.maximum.outer(proteins.lengths, proteins.lengths)
    found = collapsing.find_representatives(
        proteins, everything, COLLAPSING.min_identity, ThreadRunner(1), ""
    )
    assert is_close[found, everything].all()
    assert (found[found] == found).all()
    assert (found <= everything).all()
    assert has_relatives or found.tolist() == is_close.argmax(axis=1).tolist()


@given(seeds)
def test_a_stack_has_each_residue_in_the_column_that_it_descends_from(seed):
    chance = random.Random(seed)
    reference = random_protein(chance, chance.randint(150, 400))
    letters, expected = [reference], [reference]
    for _ in range(4):
        row = reference[:10] + substituted(chance, reference[10:50], 4) + reference[50:]
        cut, size = chance.randint(70, len(row) - 60), chance.randint(1, 8)
        if chance.random() < 0.5:
            letters.append(row[:cut] + "X" * size + row[cut:])
        elif row[cut - 1] != row[cut + size - 1] and row[cut] != row[cut + size]:  # the gap has one place
            letters.append(row[:cut] + row[cut + size :])
            row = row[:cut] + "-" * size + row[cut + size :]
        else:
            letters.append(row[:cut])
            row = row[:cut].ljust(len(row), "-")
        expected.append(row)
    rows = stack(ProteinSet.of(letters), 0, np.arange(len(letters)))
    assert ["".join(f"-{AMINO_ACIDS}"[code] for code in row) for row in rows] == expected


def random_homologs(count, chance):
    one, other = np.triu_indices(count, 1)
    scores, diagonals = chance.random_sample(len(one)), chance.randint(-50, 50, len(one))
    return Homologs(one, other, scores, diagonals).select(chance.random_sample(len(one)) < 0.4)


def best_first(homologs):
    return sorted(zip(*(column.tolist() for column in homologs), strict=True), key=lambda pair: -pair[2])


@given(st.integers(2, 14), seeds)
def test_a_diagonal_is_the_one_found_or_the_sum_along_the_best_pairs(count, seed):
    chance = np.random.RandomState(seed)
    homologs, family = random_homologs(count, chance), chance.randint(2, size=count)
    found, implied = {}, {(own, own): 0 for own in range(count)}
    for one, other, _, diagonal in best_first(
        homologs.select(family[homologs.one] == family[homologs.other])
    ):
        found[one, other] = diagonal
        if (one, other) not in implied:
            for a, b in [(a, b) for a, own in implied if own == one for own, b in implied if own == other]:
                implied[a, b] = implied[a, one] + diagonal + implied[other, b]
                implied[b, a] = -implied[a, b]
    expected = {(a, b): diagonal for (a, b), diagonal in (implied | found).items() if a <= b}
    assert Diagonals(homologs, family).between(*np.transpose(list(expected))).tolist() == [*expected.values()]


@given(st.integers(2, 20), st.integers(1, 8), seeds)
def test_a_giant_family_is_coarsened_as_by_single_linkage(count, most, seed):
    homologs = random_homologs(count, np.random.RandomState(seed))
    family = families.gather_families(homologs, [1] * count)
    clusters = [{own} for own in range(count)]
    for one, other, _, _ in best_first(homologs):
        if sum(family[min(cluster)] == family[one] for cluster in clusters) > most:
            merged = set().union(*(cluster for cluster in clusters if cluster & {one, other}))
            clusters = [cluster for cluster in clusters if not cluster & merged] + [merged]
    with patch.object(families, "FAMILIES", FAMILIES._replace(max_giant_leaves=most)):
        typical = families.coarsen_giants(homologs, family)
    for cluster in clusters:
        (stand_in,) = {typical[member] for member in cluster}
        assert stand_in in cluster


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 12)), min_size=1, max_size=50))
def test_the_family_beside_a_gene_is_found_by_walking_along_its_sequence(genes):
    sequence, family = map(np.array, zip(*sorted(genes, key=lambda gene: gene[0]), strict=True))
    genome = sequence // 2
    neighbourhoods = Neighbourhoods(sequence, family, genome)

    def beside(gene, step):
        onward = range(gene + 1, len(genes)) if step > 0 else reversed(range(gene))
        met = [family[own] for own in onward if sequence[own] == sequence[gene]]
        met = [own for own in met if len(set(genome[family == own])) > 1]
        return met[abs(step) - 1] if len(met) >= abs(step) and met[abs(step) - 1] != family[gene] else NONE

    for step in (-3, -1, 1, 2):
        expected = [beside(gene, step) for gene in range(len(genes))]
        assert neighbourhoods.beside(np.arange(len(genes)), step).tolist() == expected
