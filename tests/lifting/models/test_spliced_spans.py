"""Spans that are read as one sequence, against the plain list of their positions."""

from hypothesis import given
from hypothesis import strategies as st

from orthoduck.lifting.models.spliced_spans import between, index_of, position_at, without

EDGES = st.lists(st.integers(0, 60), min_size=2, max_size=10, unique=True).map(sorted)
SPANS = EDGES.map(lambda edges: list(zip(edges[::2], edges[1::2], strict=False)))


def positions(spans):
    return [position for start, end in spans for position in range(start, end)]


@given(SPANS, st.integers(-10, 70), st.integers(-10, 70))
def test_indexes_count_the_bases_and_run_on_beyond_the_ends(spans, first, stop):
    start, end = spans[0][0], spans[-1][1]
    wide = [*range(start - 10, start), *positions(spans), *range(end, end + 80)]
    assert position_at(spans, first) == wide[10 + first]
    assert positions(between(spans, first, stop)) == wide[10 + first : 10 + stop]
    assert index_of(spans, first) == sum(position < first for position in positions(spans))


@given(SPANS, SPANS)
def test_holes_are_cut_out(spans, holes):
    assert positions(without(spans, holes)) == [
        own for own in positions(spans) if own not in positions(holes)
    ]
