"""The boxes still to align and the runs still to write, with the leftmost on top."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.dna.boxes import Box, Boxes
from orthoduck.alignment.runs import Runs
from orthoduck.runtime.jit import inline


class Stack(NamedTuple):
    boxes: Boxes
    is_run: np.ndarray

    @staticmethod
    def allocate(size: int) -> "Stack":
        return Stack(Boxes.allocate(size), np.empty(size, bool))


@inline
def push(stack: Stack, depth: int, box: Box, is_run: bool) -> int:
    """An empty box is dropped. Returns the new depth."""
    if box.start1 >= box.end1 or box.start2 >= box.end2:
        return depth
    stack.boxes.start1[depth] = box.start1
    stack.boxes.end1[depth] = box.end1
    stack.boxes.start2[depth] = box.start2
    stack.boxes.end2[depth] = box.end2
    stack.boxes.is_start_anchored[depth] = box.is_start_anchored
    stack.boxes.is_end_anchored[depth] = box.is_end_anchored
    stack.is_run[depth] = is_run
    return depth + 1


@inline
def write_run(runs: Runs, count: int, run: Box) -> int:
    """Returns the new count."""
    runs.start1[count] = run.start1
    runs.start2[count] = run.start2
    runs.length[count] = run.end1 - run.start1
    return count + 1
