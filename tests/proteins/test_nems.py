"""The radix sort of protein suffixes against the suffix-array engine."""

import random
from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.core import rows
from orthoduck.core.rules import KEEP_NEM, Search
from orthoduck.core.suffix_array import SuffixArrayEngine
from orthoduck.proteins.nems import PADDING, find_nems


def random_proteins(chance):
    """Codes, 0 among them: near copies of two ancestors, and runs of one residue or two."""
    alphabet = chance.sample(range(1, 21), chance.choice([2, 4, 20]))
    ancestors = [chance.choices(alphabet, k=chance.randint(1, 80)) for _ in range(2)]
    ancestors.append(alphabet[: chance.randint(1, 2)] * chance.randint(1, 30))
    rate = chance.choice([0, 0.02, 0.15])
    return [
        [chance.choice([0, *alphabet]) if chance.random() < rate else code for code in ancestor[start:]]
        for ancestor in chance.choices(ancestors, k=chance.randint(2, 12))
        for start in [chance.choice([0, chance.randrange(len(ancestor))])]
    ]


def maxmers(pieces, start_of=lambda start: start):
    """Each maxmer's rows, whatever their order."""
    found = []
    for row in (row for piece in pieces for row in piece.tolist()):
        if row & rows.KIND_MASK == rows.MAXMER:
            found.append(set())
        if row & rows.KIND_MASK == rows.OCCURRENCE:
            start, context = divmod(row, 2 << rows.VALUE_SHIFT)
            row = (start_of(start), context)
        found[-1].add(row)
    return Counter(map(frozenset, found))


def by_suffix_array(proteins, in_genome1, min_length):
    bounds = np.cumsum([0, *map(len, proteins)])
    codes = np.concatenate(proteins).astype(np.uint8)
    engine = SuffixArrayEngine(codes, bounds, int(bounds[in_genome1]), Search(min_length, KEEP_NEM, False))
    pieces = []
    engine.run([0], lambda _: rows.open_sink(lambda found: pieces.append(found.copy())), 1, 10**9)
    return maxmers(pieces)


@given(st.integers(0, 10**6), st.sampled_from([1, 2, 5, 7, 11]), st.integers(1, 2))
def test_the_maxmers_occurrences_and_census_equal_those_of_the_suffix_array(seed, min_length, threads):
    chance = random.Random(seed)
    proteins = random_proteins(chance)
    in_genome1 = chance.randrange(1, len(proteins))
    symbols = np.array([code for protein in proteins for code in [*protein, 0]] + [0] * PADDING, np.uint8)
    ends = np.cumsum([len(protein) + 1 for protein in proteins])
    pieces = find_nems(symbols, int(ends[in_genome1 - 1]), min_length, threads)
    found = maxmers(pieces, lambda start: start - int(np.searchsorted(ends, start, "right")))
    assert found == by_suffix_array(proteins, in_genome1, min_length)
