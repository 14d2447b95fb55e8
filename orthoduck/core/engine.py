"""What the two engines have in common."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import Protocol

import numpy as np

SinkOpener = Callable[[int], AbstractContextManager[np.ndarray]]


class Engine(Protocol):
    """Finds the maxmers of a text in partitions, whose rows depend on the text and the search alone."""

    partition_count: int

    def least_memory(self) -> int:
        """The bytes that `run` needs at the least, beside the text."""

    def run(self, partitions: Sequence[int], sink_for: SinkOpener, threads: int, memory: int) -> None:
        """Write the rows of each of the partitions to the sink that `sink_for` opens for it."""
