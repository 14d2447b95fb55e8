"""Find the features that hold a place."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate

from orthoduck.readers.annotations.features import Feature

_MOST_TRIED = 500  # of the features that start before a place; this keeps a file of piled-up rows linear


class Holders:
    def __init__(self, features: Iterable[Feature]) -> None:
        by_sequence: dict[str, list[Feature]] = {}
        for feature in sorted(features, key=lambda feature: feature.start):
            by_sequence.setdefault(feature.sequence, []).append(feature)
        self._tables = {
            sequence: (rows, [row.start for row in rows], list(accumulate((row.end for row in rows), max)))
            for sequence, rows in by_sequence.items()
        }

    def overlapping(self, feature: Feature) -> list[Feature]:
        rows, starts, reaches = self._tables.get(feature.sequence, ([], [], []))
        stop = bisect_right(starts, feature.end - 1)
        first = max(bisect_right(reaches, feature.start), stop - _MOST_TRIED)
        return [row for row in rows[first:stop] if row.end > feature.start and row is not feature]

    def holding(self, feature: Feature) -> list[Feature]:
        return [row for row in self.overlapping(feature) if row.holds(feature)]


def likeliest(candidates: Iterable[Feature], child: Feature) -> Feature | None:
    """Of possible parents: one that holds it, whose id is part of its own, the nearest above it."""
    name = child.id or ""

    def rank(row: Feature) -> tuple[bool, bool, bool, bool, int]:
        is_named = bool(row.id) and (name.endswith(f"_{row.id}") or name.startswith(f"{row.id}."))
        is_exact = (row.start, row.end) == (child.start, child.end)
        return (
            not row.holds(child),
            not is_named,
            not is_exact,
            row.line > child.line,
            abs(child.line - row.line),
        )

    return min(candidates, key=rank, default=None)
