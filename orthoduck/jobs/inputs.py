"""Read both genomes at once, within the memory budget."""

import threading
from pathlib import Path

from orthoduck.core.threads import map_threads
from orthoduck.errors import OrthoduckError
from orthoduck.jobs.progress import Listener, stage
from orthoduck.jobs.resources import RUNTIME_MEMORY, Resources, format_size
from orthoduck.readers.genome import Genome
from orthoduck.readers.genome_file import read_genome
from orthoduck.readers.selection import Selection


class _StoppedError(Exception):
    """The other genome failed, or the user pressed Ctrl-C."""


def read_genomes(
    paths: list[str], selections: list[Selection], resources: Resources, listener: Listener | None
) -> list[Genome]:
    are_files = [Path(path).is_file() for path in paths]
    if paths[0] == paths[1] and not are_files[0] and (paths[0] == "-" or Path(paths[0]).is_fifo()):
        raise OrthoduckError("A pipe can be read only once. Give at least one genome as a file.")
    total = sum(Path(path).stat().st_size for path in paths) if all(are_files) else None
    memory, stored, stop = [0, 0], [0, 0], threading.Event()

    def read(genome: int) -> Genome:
        def on_bytes(count: int) -> None:
            stored[genome] += count
            advance(count)

        def on_growth(needed: int) -> None:
            if stop.is_set():
                raise _StoppedError
            memory[genome] = needed
            if RUNTIME_MEMORY + sum(memory) > resources.memory:
                _refuse(resources, int(sum(memory) * (total / sum(stored) if total and all(stored) else 2)))

        return read_genome(paths[genome], selections[genome], on_bytes, on_growth)

    with stage("Reading genomes", listener, total) as advance:
        return map_threads(read, (0, 1), min(2, resources.threads), stop)


def _refuse(resources: Resources, estimate: int) -> None:
    sorting = 0.7  # the least that sorting needs, beside the genomes themselves
    needed = format_size(RUNTIME_MEMORY + estimate * (1 + sorting) + 10**8).replace(" ", "")
    raise OrthoduckError(
        f"A memory budget of {format_size(resources.memory)} is too small to hold these genomes. "
        f"Judging by the part read, they need --memory {needed} or more."
    )
