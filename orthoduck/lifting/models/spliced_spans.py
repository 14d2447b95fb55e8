"""Intervals of a strand that are read as one sequence. An *index* counts the bases of that sequence."""

from collections.abc import Iterable

from orthoduck.readers.annotations.records import Span


def total_length(spans: Iterable[Span]) -> int:
    return sum([end - start for start, end in spans])


def without(spans: list[Span], holes: list[Span]) -> list[Span]:
    """The holes are in order."""
    pieces = []
    for start, end in spans:
        for hole_start, hole_end in holes:
            if hole_start < end and start < hole_end:
                pieces.append((start, hole_start))
                start = hole_end
        pieces.append((start, end))
    return [(start, end) for start, end in pieces if start < end]


def index_of(spans: list[Span], position: int) -> int:
    """A position between two spans has the index of the next base."""
    before = 0
    for start, end in spans:
        if position < end:
            return before + max(position - start, 0)
        before += end - start
    return before


def position_at(spans: list[Span], index: int) -> int:
    """Beyond either end, the outer span runs on."""
    for start, end in spans[:-1]:
        if index < end - start:
            return start + index
        index -= end - start
    return spans[-1][0] + index


def between(spans: list[Span], first: int, stop: int) -> list[Span]:
    """The bases from one index to another. Beyond either end, the outer span runs on."""
    pieces, before = [], 0
    for number, (start, end) in enumerate(spans):
        low, high = start + first - before, start + stop - before
        if low < start and number > 0:
            low = start
        if high > end and number < len(spans) - 1:
            high = end
        if low < high:
            pieces.append((low, high))
        before += end - start
    return pieces
