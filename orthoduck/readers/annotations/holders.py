"""Look features up by place and by id."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate

from orthoduck.readers.annotations.features import Feature

Key = tuple[str, str | None, str | None]  # a sequence, an id, and the gene that GTF names beside it
_MOST_RANKED = 50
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
        if feature.sequence not in self._tables:
            return []
        rows, starts, reaches = self._tables[feature.sequence]
        stop = bisect_right(starts, feature.end - 1)
        first = max(bisect_right(reaches, feature.start), stop - _MOST_TRIED)
        return [row for row in rows[first:stop] if row.end > feature.start and row is not feature]

    def holding(self, feature: Feature) -> list[Feature]:
        return [row for row in self.overlapping(feature) if row.holds(feature)][-_MOST_RANKED:]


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


class Index:
    """Features by id. An id may recur, and then position and order tell which one is meant."""

    def __init__(self) -> None:
        self._first: dict[Key, Feature] = {}
        self._namesakes: dict[Key, list[Feature]] = {}
        self._holders: dict[Key, Holders] = {}

    def add(self, key: Key, feature: Feature) -> None:
        if (first := self._first.setdefault(key, feature)) is not feature:
            self._namesakes.setdefault(key, [first]).append(feature)

    def find(self, key: Key, child: Feature) -> Feature | None:
        found = self._first.get(key)
        if found is not None and key in self._namesakes:
            if key not in self._holders:
                self._holders[key] = Holders(self._namesakes[key])
            found = likeliest(self._holders[key].overlapping(child), child) or found
        return None if found is child else found
