"""A gapped alignment as its ungapped runs: the M operations of a CIGAR, each with its two starts."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np


class Runs(NamedTuple):
    """Kernels see only the three arrays."""

    start1: np.ndarray
    start2: np.ndarray
    length: np.ndarray

    @staticmethod
    def allocate(size: int) -> "Runs":
        return Runs(np.empty(size, np.int64), np.empty(size, np.int64), np.empty(size, np.int64))

    @staticmethod
    def concatenate(parts: Iterable["Runs"]) -> "Runs":
        """There must be at least one part."""
        return Runs(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def size(self) -> int:
        return len(self.length)

    @property
    def end1(self) -> np.ndarray:
        return self.start1 + self.length

    @property
    def end2(self) -> np.ndarray:
        return self.start2 + self.length

    def select(self, chosen: Any) -> "Runs":
        """`chosen` is a slice, a mask or an array of indexes."""
        return Runs(self.start1[chosen], self.start2[chosen], self.length[chosen])

    def copy(self) -> "Runs":
        return Runs(self.start1.copy(), self.start2.copy(), self.length.copy())

    def rows(self) -> list[tuple[int, int, int]]:
        return list(zip(self.start1.tolist(), self.start2.tolist(), self.length.tolist(), strict=True))

    def shifted(self, by1: np.ndarray | int, by2: np.ndarray | int) -> "Runs":
        return Runs(self.start1 + by1, self.start2 + by2, self.length)

    def sorted(self) -> "Runs":
        """By their start in sequence 1."""
        return self.select(np.argsort(self.start1, kind="stable"))

    def merged(self) -> "Runs":
        """Make one run of successive runs that touch in both sequences."""
        is_first = np.ones(self.size, bool)
        is_first[1:] = (self.start1[1:] != self.end1[:-1]) | (self.start2[1:] != self.end2[:-1])
        lengths = np.add.reduceat(self.length, np.flatnonzero(is_first))
        return Runs(self.start1[is_first], self.start2[is_first], lengths)

    def without_overlaps(self) -> "Runs":
        """Trim each run's start to beyond all the runs before it, in both sequences."""
        overlap1 = np.maximum.accumulate(self.end1)[:-1] - self.start1[1:]
        overlap2 = np.maximum.accumulate(self.end2)[:-1] - self.start2[1:]
        overlap = np.zeros(self.size, np.int64)
        overlap[1:] = np.maximum(np.maximum(overlap1, overlap2), 0)
        trimmed = Runs(self.start1 + overlap, self.start2 + overlap, self.length - overlap)
        return trimmed.select(trimmed.length > 0)
