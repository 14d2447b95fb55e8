"""The second look at genes that the search left with a paralog of their partner."""

import random

import numpy as np

from orthoduck.alignment.protein_pairs import Pairs
from orthoduck.proteins import search
from tests.orthology.proteomes import compare, drifted, pairs, random_genes
from tests.proteins.samples import random_protein

GENES = random_genes(20, seed=1)
X_LENGTH = 340


def test_two_genes_that_lost_their_hits_to_one_call_are_aligned_though_the_search_missed_them(
    tmp_path, monkeypatch
):
    propose_pairs = search.propose_pairs

    def all_but_x_with_x(proteins, *arguments):
        found = propose_pairs(proteins, *arguments)
        is_x = proteins.lengths == X_LENGTH
        is_missed = is_x[found.query] & is_x[found.target] & (found.query != found.target)
        assert np.any(is_missed)
        return Pairs(*(column[~is_missed] for column in found))

    monkeypatch.setattr(search, "propose_pairs", all_but_x_with_x)
    chance = random.Random(2)
    parent = random_protein(chance, 200)
    copy = [("x", parent[:140] + random_protein(chance, X_LENGTH - 140))]
    one = [*GENES, ("p", parent), *drifted(copy, 0.1, seed=3)]
    two = [*drifted(GENES, 0.1, seed=4), ("p", parent), *drifted(copy, 0.1, seed=5)]
    assert {("p", "p"), ("x", "x")} <= set(pairs(compare(tmp_path, one, two, placed=False)))
