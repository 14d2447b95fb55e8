"""Reading a strand, against a base-by-base reading of its sequence."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.lifting.bases import BASES
from orthoduck.lifting.circles import mark_stated_circles
from tests.helpers import reverse_complement
from tests.lifting.stages import genome_bases

SEQUENCE = st.text(BASES, min_size=1, max_size=12)


@given(st.lists(SEQUENCE, min_size=1, max_size=3), st.booleans(), st.integers(-14, 14), st.integers(-1, 14))
def test_a_read_gives_the_bases_of_its_strand(sequences, is_circular, start, length):
    genome = genome_bases(*sequences)
    genome.sequences.is_circular[:] = is_circular
    for number, forward in enumerate(sequences):
        for strand_id, bases in enumerate((forward, reverse_complement(forward)), start=2 * number):
            expected = [
                bases[position % len(bases)] if is_circular or 0 <= position < len(bases) else "N"
                for position in range(start, start + length)
            ]
            assert [BASES[code] for code in genome.read(strand_id, start, start + length)] == expected


@given(st.text("AN", min_size=1, max_size=12), st.integers(1, 3))
def test_a_gap_counts_if_it_is_long_enough_and_reaches_into_the_interval(forward, min_length):
    genome = genome_bases(forward)
    for strand_id, bases in enumerate((forward, forward[::-1])):
        in_gaps = {at for gap in re.finditer("N" * min_length + "+", bases) for at in range(*gap.span())}
        for start in range(len(bases)):
            for end in range(start + 1, len(bases) + 1):
                expected = not in_gaps.isdisjoint(range(start, end))
                assert genome.has_gap(strand_id, start, end, min_length) == expected


@pytest.mark.parametrize(
    ("description", "annotated", "is_circle"),
    [
        ("length=700 depth=1.00x circular=true", {}, True),
        ("[topology=circular] [location=chloroplast]", {}, True),
        ("len=700 suggestCircular=yes", {}, True),
        ("plasmid, circular", {}, True),
        ("circular=false suggestCircular=no", {}, False),
        ("non-circular, not circular", {}, False),
        (None, {"chr": 700}, True),
        (None, {"chr": 690, "plasmid": 700}, False),
    ],
)
def test_a_sequence_is_a_circle_only_if_the_input_says_so(description, annotated, is_circle):
    genome = genome_bases("A" * 700)
    mark_stated_circles(genome, {"chr": description}, annotated)
    assert genome.readable(1) == ((-700, 1400) if is_circle else (0, 700))
