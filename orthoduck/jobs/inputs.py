"""Check the inputs early, and read both genomes at once within the memory budget."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, Future, wait
from pathlib import Path

from orthoduck.errors import BudgetError, InputError
from orthoduck.readers.genomes.genome import Genome
from orthoduck.readers.genomes.genome_file import read_sequences
from orthoduck.readers.genomes.selection import Selection
from orthoduck.readers.proteomes.protein_file import ProteinFile
from orthoduck.readers.streams import stored_status
from orthoduck.runtime.progress import Listener, stage
from orthoduck.runtime.resources import RUNTIME_MEMORY, Resources, format_size
from orthoduck.runtime.threads import map_threads


class _StoppedError(Exception):
    """The other genome failed, or the user pressed Ctrl-C."""


def check_inputs(paths: Iterable[str]) -> None:
    """A mistyped path must not wait until the inputs before it have been read."""
    streams = set()
    for path in paths:
        status = stored_status(path)
        if path == "-" or Path(path).is_fifo():
            if (stream := (status.st_dev, status.st_ino)) in streams:
                raise InputError(path, "a pipe can be read only once. Give the other inputs as files.")
            streams.add(stream)


def read_genomes(
    paths: list[str],
    selections: list[Selection],
    resources: Resources,
    listener: Listener | None,
    meanwhile: Callable[[], None],
) -> list[Genome | ProteinFile]:
    """`meanwhile` runs in the calling thread, beside the reading if there are threads to spare."""
    are_files = all(path != "-" and Path(path).is_file() for path in paths)
    total = sum(Path(path).stat().st_size for path in paths) if are_files else None
    read_ahead = are_files and resources.threads > 1
    memory, stored, stop = [0, 0], [0, 0], threading.Event()

    def read(genome: int) -> Genome | ProteinFile:
        def on_bytes(count: int) -> None:
            if stop.is_set():
                raise _StoppedError
            stored[genome] += count
            advance(count)

        def on_growth(needed: int) -> None:
            if stop.is_set():
                raise _StoppedError
            memory[genome] = needed
            if RUNTIME_MEMORY + sum(memory) > resources.memory:
                _refuse(resources, int(sum(memory) * (total / sum(stored) if total and any(stored) else 2)))

        return read_sequences(paths[genome], selections[genome], on_bytes, on_growth, read_ahead)

    with stage("Reading genomes", listener, total) as advance:
        if read_ahead:
            return map_threads(read, (0, 1), 2, stop, meanwhile)
        meanwhile()
        return map_threads(read, (0, 1), 1, stop) if are_files else _read_pipes(read, stop)


def _read_pipes(
    read: Callable[[int], Genome | ProteinFile], stop: threading.Event
) -> list[Genome | ProteinFile]:
    """A stalled pipe cannot be woken, so after a failure or Ctrl-C its thread is left behind."""
    futures: list[Future[Genome | ProteinFile]] = [Future(), Future()]

    def settle(genome: int) -> None:
        try:
            futures[genome].set_result(read(genome))
        except BaseException as error:
            futures[genome].set_exception(error)

    try:
        for genome in (0, 1):
            threading.Thread(target=settle, args=(genome,), daemon=True).start()
        done, _ = wait(futures, return_when=FIRST_EXCEPTION)
        return [future.result() for future in futures if future in done]
    finally:
        stop.set()


def _refuse(resources: Resources, estimate: int) -> None:
    sorting = 0.7  # the least that sorting needs, beside the genomes themselves
    needed = format_size(RUNTIME_MEMORY + estimate * (1 + sorting) + 10**8).replace(" ", "")
    raise BudgetError(
        f"A memory budget of {format_size(resources.memory)} is too small to hold these genomes. "
        f"Judging by the part read, they need --memory {needed} or more."
    )
