import random
from functools import cache
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import orthoduck
from orthoduck.alignment import chaining
from orthoduck.parameters.synteny import CHAINING
from orthoduck.synteny import blocks
from tests.helpers import (
    assert_one_error,
    compare,
    invoke,
    mutate,
    random_dna,
    reverse_complement,
)
from tests.synteny import twin
from tests.synteny.twin import Nem

BLOCK_COLUMNS = ["chrom1", "start1", "end1", "chrom2", "start2", "end2", "strand", "nems", "bases"]


def rows(frame, columns):
    return list(frame[list(columns)].itertuples(index=False, name=None))


def chained(nems, min_span, max_gap):
    """The kernel's blocks of forward nems on one pair of sequences."""
    _, start1, _, start2, length, _ = (np.array(column) for column in zip(*nems, strict=True))
    numbers = chaining.chain(
        chaining.Anchors(np.zeros_like(length), start1, start2, length), min_span, max_gap
    )
    return [[nems[at] for at in np.flatnonzero(numbers == number)] for number in range(numbers.max() + 1)]


@pytest.mark.parametrize("seed", range(100))
def test_chaining_equals_the_twin_within_the_look_back(seed):
    generator = random.Random(seed)
    extent, max_gap = generator.choice([300, 3000, 50_000]), generator.choice([0, 50, 1000, 100_000])
    shifts = [0, 0, 0, 1, 9, generator.randrange(extent), generator.randrange(extent)]
    starts = [generator.randrange(extent) for _ in range(CHAINING.look_back)]
    places = sorted({(start, start + generator.choice(shifts)) for start in starts})
    nems = [Nem("a", one, "b", two, generator.randint(20, 70), "+") for one, two in places]
    min_span = generator.choice([0, 100, extent // 4])
    assert chained(nems, min_span, max_gap) == twin.blocks(nems, min_span, max_gap)


def test_a_chain_survives_a_cluster_of_repeats():
    flanks = [Nem("a", start, "b", start, 500, "+") for start in (0, 501, 3000, 3501)]
    cluster = [Nem("a", 2000, "b", 10**6 + 100 * copy, 25, "+") for copy in range(5 * CHAINING.look_back)]
    assert chained(sorted(flanks + cluster), 2000, 100_000) == [flanks]


def rearranged(seed):
    """Genome 2 is made of diverged segments of genome 1: moved, inverted, repeated or lost."""
    generator = random.Random(seed)
    one = {name: random_dna(900, generator.random()) for name in ("a", "b", "c")}

    def segment():
        start = generator.randrange(600)
        bases = one[generator.choice("abc")][start : start + generator.randint(60, 500)]
        bases = mutate(bases, 0.02, generator.random()) + random_dna(generator.randrange(90), seed)
        return generator.choice([bases, reverse_complement(bases)])

    return one, {name: "".join(segment() for _ in range(4)) for name in ("x", "y")}


@pytest.fixture(scope="module")
def rearranged_pair(tmp_path_factory):
    """A comparison takes far longer than its chaining, so the examples share eight of them."""
    return cache(lambda seed: compare(tmp_path_factory.mktemp("case"), *rearranged(seed)))


@given(
    seed=st.integers(0, 7),
    min_span=st.sampled_from([150, 0]),
    max_gap=st.sampled_from([40, 1, 100_000]),
    batch=st.sampled_from([10, 10**6]),
)
def test_the_stored_blocks_equal_the_twins(rearranged_pair, seed, min_span, max_gap, batch):
    pair = rearranged_pair(seed)
    nems = [Nem(*row) for row in rows(pair.nems(), Nem._fields)]
    with mock.patch.object(blocks, "_BATCH_NEMS", batch):
        listed = pair.blocks(min_span=min_span, max_gap=max_gap).set_index("block_id")
    marked = pair.sql("FROM marked_nem")
    assert sorted(rows(marked, Nem._fields)) == sorted(nems)
    members = {number: sorted(rows(group, Nem._fields)) for number, group in marked.groupby("block_id")}
    assert sorted(members.values()) == twin.blocks(nems, min_span, max_gap)
    assert sorted(listed.index) == sorted(members) == list(range(len(members)))
    for number, group in marked.groupby("block_id"):
        low, high = group.min(), group.max()
        assert list(listed.loc[number, BLOCK_COLUMNS]) == [
            *(low.chrom1, low.start1, high.end1, low.chrom2, low.start2, high.end2),
            *(low.strand, len(group), group.length.sum()),
        ]


@pytest.fixture
def inverted(tmp_path):
    left, middle, right = (random_dna(length, length) for length in (3000, 2500, 4000))
    return compare(tmp_path, f"{left}N{middle}N{right}", f"{left}N{reverse_complement(middle)}N{right}")


def test_an_inversion_is_a_block_of_its_own_within_the_chain_around_it(inverted):
    assert rows(inverted.blocks(), BLOCK_COLUMNS) == [
        ("chr", 0, 9502, "chr", 0, 9502, "+", 2, 7000),
        ("chr", 3001, 5501, "chr", 3001, 5501, "-", 1, 2500),
    ]


def test_blocks_are_kept_until_an_option_asks_for_others(inverted):
    chosen = invoke("blocks", inverted.path, "--max-gap", 2501, "--min-span", 2501).stdout
    assert [line.split("\t")[2:4] for line in chosen.splitlines()[1:]] == [["0", "3000"], ["5502", "9502"]]
    assert invoke("blocks", inverted.path).stdout == chosen
    assert list(inverted.rows("FROM chaining")) == [("min_span", "max_gap"), (2501, 2501)]
    assert_one_error(invoke("blocks", inverted.path, "--max-gap", -1), "cannot be negative")


def test_no_match_gives_no_block(tmp_path):
    assert compare(tmp_path, "AAAA", "CCCC").blocks().empty


def test_nems_beyond_the_memory_are_refused_and_nothing_is_stored(inverted, monkeypatch):
    monkeypatch.setattr(blocks, "_BYTES_PER_NEM", 10**13)
    with pytest.raises(orthoduck.OrthoduckError, match=r"Chaining the 3 nems.*--memory"):
        inverted.blocks()
    assert "block" not in set(inverted.sql("SHOW TABLES").name)
