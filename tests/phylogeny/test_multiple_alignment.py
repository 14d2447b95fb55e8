"""Multiple alignments of proteins whose true columns are known."""

import random

import numpy as np
import pytest

from benchmarks.alignments import share_of_pairs
from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.phylogeny.multiple_alignment import align_proteins
from tests.helpers import MIN_EXAMPLES


def true_alignment(seed, generations=3, rate=0.07):
    """Each generation splits every protein, and gives each copy substitutions, an insertion or a deletion."""
    chance = random.Random(seed)

    def descendant(sites):
        sites = {
            at: chance.choice(AMINO_ACIDS) if chance.random() < rate else own for at, own in sites.items()
        }
        order = sorted(sites)
        start, length = chance.randrange(len(order) - 8), chance.randint(1, 8)
        if chance.random() < 0.5:
            return {at: sites[at] for at in order[:start] + order[start + length :]}
        inserted = [chance.uniform(order[start], order[start + 1]) for _ in range(length)]
        return sites | {at: chance.choice(AMINO_ACIDS) for at in inserted}

    family = [dict(enumerate(chance.choices(AMINO_ACIDS, k=200)))]
    for _ in range(generations):
        family = [descendant(sites) for sites in family for _ in range(2)]
    columns = sorted({at for sites in family for at in sites})
    return ["".join(sites.get(at, "-") for at in columns) for sites in family]


def rows_of(proteins):
    rows = np.full((has_residue := align_proteins(proteins)).shape, "-")
    rows[has_residue] = list("".join(proteins))
    return list(map("".join, rows))


def test_nearly_all_true_pairs_of_residues_are_found():
    families = list(map(true_alignment, range(MIN_EXAMPLES)))
    shares = [
        share_of_pairs(rows, align_proteins([row.replace("-", "") for row in rows])) for rows in families
    ]
    assert np.mean(shares) > 0.98
    assert min(shares) > 0.95


@pytest.mark.parametrize("seed", range(MIN_EXAMPLES))
def test_every_residue_has_a_column_whatever_the_order(seed):
    chance = random.Random(seed)
    proteins = [row.replace("-", "")[: chance.choice([1, 2, 60, 300])] for row in true_alignment(seed, 2)]
    proteins += [proteins[0], "XXUB" + proteins[1], "".join(chance.choices(AMINO_ACIDS, k=40))]
    has_residue = align_proteins(proteins)
    assert has_residue.sum(axis=1).tolist() == list(map(len, proteins))
    assert has_residue.any(axis=0).all()
    order = chance.sample(range(len(proteins)), len(proteins))
    assert np.array_equal(align_proteins([proteins[own] for own in order]), has_residue[order])


def test_a_late_start_is_one_gap_at_the_end():
    whole = "".join(random.Random(1).choices(AMINO_ACIDS, k=120))
    assert rows_of([whole, whole[40:], whole[:90]]) == [whole, "-" * 40 + whole[40:], whole[:90] + "-" * 30]


def test_proteins_of_one_length_are_stacked_only_if_no_indels_cancel():
    whole = "".join(random.Random(2).choices(AMINO_ACIDS, k=120))
    allele, shifted = whole[:50] + "WW" + whole[52:], whole[:30] + whole[33:80] + "WWW" + whole[80:]
    assert rows_of([whole, allele]) == [whole, allele]
    assert [row.count("-") for row in rows_of([whole, allele, shifted])] == [3, 3, 3]
