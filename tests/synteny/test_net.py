"""The net's bit operations, against a set of taken bases."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.synteny.net import LEAST_BASES, _narrow, _room, take

SIZE = 2000
STEPS = st.lists(st.tuples(st.integers(0, 200), st.integers(1, 150)), min_size=1, max_size=5)


def runs_of(steps):
    gaps, lengths = np.array(steps).T
    starts = np.cumsum(gaps + lengths) - lengths
    return np.column_stack([starts, starts + 7 * np.arange(len(steps)), lengths])


def pairs_of(runs):
    return [(one + offset, two + offset) for one, two, length in runs.tolist() for offset in range(length)]


@given(st.lists(STEPS, max_size=5), st.integers(0, SIZE), st.integers(0, SIZE))
def test_each_chain_gets_the_bases_that_are_still_free(chains, start, end):
    bits, taken = np.zeros(SIZE // 64 + 1, np.int64), set()
    for runs in map(runs_of, chains):
        free = [pair for pair in pairs_of(runs) if pair[0] not in taken]
        free = free if len(free) >= LEAST_BASES else []
        assert pairs_of(take(bits, runs)) == free
        for (at, _), (following, _) in zip(free, free[1:] + free[-1:], strict=True):
            taken |= {at, *range(at, following if following - at <= LEAST_BASES else at)}
    start, end = sorted((start, end))
    assert _room(bits, start, end, SIZE) == (
        max((at + 1 for at in taken if at < start), default=0),
        min((at for at in taken if at >= end), default=SIZE),
    )
    boxes, free = np.array([[start, end, 3, 9, 1, 1]]), sorted(set(range(start, end)) - taken)
    _narrow(bits, boxes)
    if free:
        assert boxes.tolist() == [[free[0], free[-1] + 1, 3, 9, free[0] == start, free[-1] + 1 == end]]
    else:
        assert boxes[0, 0] == boxes[0, 1]
