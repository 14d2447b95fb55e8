"""Reading a track, against a base-by-base reading of its sequence."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.lifting.assembly import Assembly, Tracks

SEQUENCES = st.lists(st.lists(st.integers(0, 4), min_size=1, max_size=12), min_size=1, max_size=3)


@given(SEQUENCES, st.booleans(), st.integers(-14, 14), st.integers(-1, 14))
def test_a_read_gives_the_letters_of_its_strand(sequences, is_circular, low, size):
    lengths = np.array([len(codes) for codes in sequences])
    tracks = Tracks(
        np.concatenate(sequences).astype(np.uint8),
        np.concatenate([[0], lengths.cumsum()]),
        np.full(len(sequences), is_circular),
    )
    assembly = Assembly([], 0, lengths, tracks, [])
    for number, forward in enumerate(sequences):
        reverse = [code and 5 - code for code in forward[::-1]]
        for track, codes in enumerate((forward, reverse), start=2 * number):
            expected = [
                codes[place % len(codes)] if is_circular or 0 <= place < len(codes) else 0
                for place in range(low, low + size)
            ]
            assert assembly.read(track, low, low + size).tolist() == expected
