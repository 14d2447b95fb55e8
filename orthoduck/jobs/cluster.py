"""Run tasks, such as partitions, on the workers of a Dask cluster. They need no shared file system."""

import logging
import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

import numpy as np

from orthoduck.core import rows
from orthoduck.core.engine import Engine
from orthoduck.errors import OrthoduckError
from orthoduck.jobs.search import LocalRunner
from orthoduck.jobs.work_folder import WorkFolder
from orthoduck.runtime.progress import Advance
from orthoduck.runtime.resources import RUNTIME_MEMORY, format_size
from orthoduck.version import __version__

Item = TypeVar("Item")
_CONNECT_SECONDS, _POLL_SECONDS = 10, 0.5
_FEWEST_TASKS, _TASKS_PER_THREAD = 16, 2  # each task rescans the text, so they are few
_ATTEMPTS = 4
_WORKER_SHARE = 0.6  # Dask starts to spill and pause beyond this share of a worker's limit


@contextmanager
def connect(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise OrthoduckError(
            '--scheduler needs Dask. In the orthoduck folder, run: pip install ".[cluster]"'
        ) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise OrthoduckError(
            f"No Dask scheduler answers at {address}. Check the address, and that it runs."
        ) from None
    with client:
        yield client


class ClusterRunner:
    """`memory` is what a worker may use if it has no limit of its own; `held` is the size of the text."""

    def __init__(self, client: Any, engine: Engine, memory: int, held: int) -> None:
        self.client, self.engine, self.memory, self.held = client, engine, memory, held

    def count_rows(self, partitions: Sequence[int], advance: Advance) -> int:
        total = 0
        for group, count in self._map(_count_rows, partitions):
            total += count
            advance(len(group))
        return total

    def list_rows(self, partitions: Sequence[int], folder: WorkFolder, advance: Advance) -> None:
        for _, pieces_by_partition in self._map(_list_rows, partitions):
            for partition, pieces in pieces_by_partition.items():
                with folder.writing(partition) as write:
                    for piece in pieces:
                        write(piece)
                advance(1)

    def _map(self, task: Callable[..., Any], partitions: Sequence[int]) -> Iterator[tuple[list[int], Any]]:
        return run_tasks(self.client, partial(self._submit, task), partitions)

    def _submit(self, task: Callable[..., Any], partitions: list[int], threads: int) -> dict[Any, list[int]]:
        (engine,) = self.client.scatter([self.engine], hash=False)
        size = math.ceil(len(partitions) / max(_FEWEST_TASKS, _TASKS_PER_THREAD * threads))
        groups = [partitions[start : start + size] for start in range(0, len(partitions), size)]
        return {
            self.client.submit(task, engine, group, self.memory, self.held, __version__, pure=False): group
            for group in groups
        }


def run_tasks(
    client: Any, submit: Callable[[list[Item], int], dict[Any, list[Item]]], items: Sequence[Item]
) -> Iterator[tuple[list[Item], Any]]:
    """`submit` takes items and the cluster's threads, sends the data, and gives the items of each future.

    Dask reruns the tasks of a lost worker. If the last copy of some data goes too, it is sent again.
    """
    import distributed

    waiting = dict.fromkeys(items)
    for _ in range(_ATTEMPTS):
        try:
            futures = submit(list(waiting), _await_threads(client)) if waiting else {}
        except OSError:  # a worker or the scheduler was lost just now; the next attempt tells which
            time.sleep(_POLL_SECONDS)
            continue
        for future in distributed.as_completed(list(futures), loop=client.loop):
            group = futures.pop(future)
            try:
                result = future.result()
            except (distributed.CancelledError, distributed.KilledWorker):
                continue
            except ImportError as error:
                raise OrthoduckError(f"A worker lacks {error.name}. Install orthoduck on each.") from None
            future.release()
            for item in group:
                del waiting[item]
            yield group, result
        if not waiting:
            return
    raise OrthoduckError("The cluster keeps losing its workers. Check their logs and their memory limits.")


def _await_threads(client: Any) -> int:
    """A batch queue may take hours to start the first worker."""
    said = False
    while client.status == "running":
        if threads := sum(client.nthreads().values()):
            return int(threads)
        if not said:
            logging.getLogger("orthoduck").info("Waiting for a worker to join the cluster.")
            said = True
        time.sleep(_POLL_SECONDS)
    raise OrthoduckError("The Dask scheduler went away. Start it again.")


def task_memory(least: int, memory: int, held: int, version: str) -> int:
    """One task's share of its worker, which must be `least` or more."""
    import distributed

    if version != __version__:
        raise OrthoduckError(
            f"A worker has orthoduck {__version__}, not {version}. Install the same on each."
        )
    worker = distributed.get_worker()
    if limit := worker.memory_manager.memory_limit:
        memory = int(limit * _WORKER_SHARE)
    share = (memory - RUNTIME_MEMORY - held) // worker.state.nthreads
    if share < least:
        needed = (RUNTIME_MEMORY + held + least * worker.state.nthreads) / _WORKER_SHARE
        raise OrthoduckError(
            f"A worker has too little memory. Give each {format_size(needed)}, or fewer threads."
        )
    return share


def _count_rows(engine: Engine, partitions: list[int], memory: int, held: int, version: str) -> int:
    runner = LocalRunner(engine, 1, task_memory(engine.least_memory(), memory, held, version))
    return runner.count_rows(partitions, lambda done: None)


def _list_rows(
    engine: Engine, partitions: list[int], memory: int, held: int, version: str
) -> dict[int, list[np.ndarray]]:
    pieces: dict[int, list[np.ndarray]] = {partition: [] for partition in partitions}
    engine.run(
        partitions,
        lambda partition: rows.open_sink(lambda piece: pieces[partition].append(piece.copy())),
        1,
        task_memory(engine.least_memory(), memory, held, version),
    )
    return pieces
