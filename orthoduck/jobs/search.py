"""Run an engine until the work folder holds all its partitions."""

import logging
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import numpy as np

from orthoduck.core import rows
from orthoduck.core.engine import Engine, SinkOpener
from orthoduck.errors import OrthoduckError
from orthoduck.jobs.job import Job
from orthoduck.jobs.output import require_disk
from orthoduck.jobs.work_folder import WorkFolder
from orthoduck.runtime import limits
from orthoduck.runtime.progress import Advance, stage
from orthoduck.runtime.resources import format_size

WORK_BYTES_PER_ROW, DATABASE_BYTES_PER_ROW = 8, 9
_logger = logging.getLogger("orthoduck")


class Runner(Protocol):
    """Runs the partitions of an engine, here or elsewhere."""

    def count_rows(self, partitions: Sequence[int], advance: Advance) -> int: ...

    def list_rows(self, partitions: Sequence[int], folder: WorkFolder, advance: Advance) -> None: ...


@dataclass(frozen=True)
class LocalRunner:
    engine: Engine
    threads: int
    memory: int

    def count_rows(self, partitions: Sequence[int], advance: Advance) -> int:
        counts = []

        @contextmanager
        def sink_for(partition: int) -> Iterator[np.ndarray]:
            with rows.open_sink(None) as sink:
                yield sink
            counts.append(int(sink[rows.COUNTED]))
            advance(1)

        self._run(partitions, sink_for)
        return sum(counts)

    def list_rows(self, partitions: Sequence[int], folder: WorkFolder, advance: Advance) -> None:
        @contextmanager
        def sink_for(partition: int) -> Iterator[np.ndarray]:
            with folder.writing(partition) as write, rows.open_sink(write) as sink:
                yield sink
            advance(1)

        self._run(partitions, sink_for)

    def _run(self, partitions: Sequence[int], sink_for: SinkOpener) -> None:
        self.engine.run(partitions, sink_for, self.threads, self.memory)


def find_maxmers(
    job: Job, runner: Runner, partition_count: int, folder: WorkFolder, stop: threading.Event
) -> None:
    """Ends at the next finished partition once `stop` is set."""
    partitions = [partition for partition in range(partition_count) if partition not in folder.finished]
    if folder.finished:
        _logger.info(
            f"Resuming: {len(folder.finished):,} of {partition_count:,} partitions are already done."
        )

    def stoppable(advance: Advance) -> Advance:
        def checked(count: int) -> None:
            advance(count)
            if stop.is_set():
                raise CancelledError

        return checked

    if job.keep == "all":  # the only mode whose rows can far outnumber the bases
        with stage("Counting occurrences", job.listener, len(partitions)) as advance:
            _announce(runner.count_rows(partitions, stoppable(advance)), job.output)
    with stage("Sorting suffixes", job.listener, partition_count) as advance:
        advance(len(folder.finished))
        runner.list_rows(partitions, folder, stoppable(advance))


def _announce(occurrences: int, output: Path) -> None:
    if occurrences > limits.MAX_ROWS:
        raise OrthoduckError(
            f"--keep all would list {occurrences:,} occurrences, and the limit is {limits.MAX_ROWS:,}. "
            "Raise --min-length, choose fewer sequences, or use --keep non-nested."
        )
    needed = occurrences * (WORK_BYTES_PER_ROW + DATABASE_BYTES_PER_ROW)
    if occurrences >= limits.MANY_ROWS:
        _logger.warning(
            f"--keep all lists {occurrences:,} occurrences, using about {format_size(needed)} of disk."
        )
    require_disk(output, needed)
