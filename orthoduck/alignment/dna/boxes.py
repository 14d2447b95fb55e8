"""A *box* is a rectangle of the alignment matrix: an interval of each sequence, which are to be aligned.

A corner is *anchored* if the two sequences are known to correspond there.
"""

from typing import Any, NamedTuple

import numpy as np

from orthoduck.alignment.runs import Runs
from orthoduck.runtime.jit import inline


class Box(NamedTuple):
    start1: int
    end1: int
    start2: int
    end2: int
    is_start_anchored: bool
    is_end_anchored: bool

    @property
    def length1(self) -> int:
        return self.end1 - self.start1

    @property
    def length2(self) -> int:
        return self.end2 - self.start2

    def before(self, runs: Runs) -> "Box":
        """What lies before the first of the runs. With none, the whole box."""
        if runs.size == 0:
            return self
        return self._replace(end1=int(runs.start1[0]), end2=int(runs.start2[0]), is_end_anchored=True)

    def after(self, runs: Runs) -> "Box":
        """What lies after the last of the runs. With none, the whole box."""
        if runs.size == 0:
            return self
        start1 = int(runs.start1[-1] + runs.length[-1])
        start2 = int(runs.start2[-1] + runs.length[-1])
        return self._replace(start1=start1, start2=start2, is_start_anchored=True)

    def first_corner(self, side: int) -> "Box":
        end1 = min(self.end1, self.start1 + side)
        end2 = min(self.end2, self.start2 + side)
        return self._replace(end1=end1, end2=end2, is_end_anchored=False)

    def last_corner(self, side: int) -> "Box":
        start1 = max(self.start1, self.end1 - side)
        start2 = max(self.start2, self.end2 - side)
        return self._replace(start1=start1, start2=start2, is_start_anchored=False)


_COLUMN_TYPES = (np.int64, np.int64, np.int64, np.int64, np.bool_, np.bool_)


class Boxes(NamedTuple):
    """The fields of `Box`, as columns."""

    start1: np.ndarray
    end1: np.ndarray
    start2: np.ndarray
    end2: np.ndarray
    is_start_anchored: np.ndarray
    is_end_anchored: np.ndarray

    @staticmethod
    def allocate(size: int) -> "Boxes":
        return Boxes(*(np.empty(size, column_type) for column_type in _COLUMN_TYPES))

    @staticmethod
    def of(*boxes: Box) -> "Boxes":
        """There must be at least one."""
        return Boxes(*map(np.array, zip(*boxes, strict=True), _COLUMN_TYPES))

    @staticmethod
    def between(runs: Runs) -> "Boxes":
        """The gaps between successive runs, of which there must be at least one."""
        return Boxes(
            start1=runs.end1[:-1],
            end1=runs.start1[1:].copy(),
            start2=runs.end2[:-1],
            end2=runs.start2[1:].copy(),
            is_start_anchored=np.ones(runs.size - 1, bool),
            is_end_anchored=np.ones(runs.size - 1, bool),
        )

    @property
    def length1(self) -> np.ndarray:
        return self.end1 - self.start1

    @property
    def length2(self) -> np.ndarray:
        return self.end2 - self.start2

    def select(self, chosen: Any) -> "Boxes":
        """`chosen` is a slice, a mask or an array of indexes."""
        return Boxes(*(column[chosen] for column in self))

    def rows(self) -> list[Box]:
        return list(map(Box, *(column.tolist() for column in self)))


@inline
def box_at(boxes: Boxes, number: int) -> Box:
    return Box(
        boxes.start1[number],
        boxes.end1[number],
        boxes.start2[number],
        boxes.end2[number],
        boxes.is_start_anchored[number],
        boxes.is_end_anchored[number],
    )


@inline
def box_of_run(runs: Runs, number: int) -> Box:
    start1, start2, length = runs.start1[number], runs.start2[number], runs.length[number]
    return Box(start1, start1 + length, start2, start2 + length, True, True)
