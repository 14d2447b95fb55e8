"""The net's bit operations, against a set of taken bases."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.alignment.dna.boxes import Box, Boxes
from orthoduck.alignment.runs import Runs
from orthoduck.parameters.synteny import BLOCKS
from orthoduck.synteny.net import _free_around, _trim_taken_ends, take

SIZE = 2000
STEPS = st.lists(st.tuples(st.integers(0, 200), st.integers(1, 150)), min_size=1, max_size=5)


def runs_of(steps):
    gaps, lengths = np.array(steps).T
    starts = np.cumsum(gaps + lengths) - lengths
    return Runs(starts, starts + 7 * np.arange(len(steps)), lengths.copy())


def pairs_of(runs):
    return [(one + offset, two + offset) for one, two, length in runs.rows() for offset in range(length)]


@given(st.lists(STEPS, max_size=5), st.integers(0, SIZE), st.integers(0, SIZE))
def test_each_chain_gets_the_bases_that_are_still_free(chains, start, end):
    bits, taken = np.zeros(SIZE // 64 + 1, np.int64), set()
    for runs in map(runs_of, chains):
        free = [pair for pair in pairs_of(runs) if pair[0] not in taken]
        free = free if len(free) >= BLOCKS.min_net_bases else []
        assert pairs_of(take(bits, runs)) == free
        for (at, _), (following, _) in zip(free, free[1:] + free[-1:], strict=True):
            taken |= {at, *range(at, following if following - at <= BLOCKS.min_net_bases else at)}
    start, end = sorted((start, end))
    assert _free_around(bits, start, end, SIZE) == (
        max((at + 1 for at in taken if at < start), default=0),
        min((at for at in taken if at >= end), default=SIZE),
    )
    boxes, free = Boxes.of(Box(start, end, 3, 9, True, True)), sorted(set(range(start, end)) - taken)
    _trim_taken_ends(bits, boxes)
    if free:
        assert boxes.rows() == [Box(free[0], free[-1] + 1, 3, 9, free[0] == start, free[-1] + 1 == end)]
    else:
        assert boxes.length1[0] == 0
