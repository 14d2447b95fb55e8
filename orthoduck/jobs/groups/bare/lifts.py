"""Run lifts within the budget, here or on a Dask cluster. Each is cached as soon as it is finished."""

import math
import os
import tempfile
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.errors import BudgetError, InputError
from orthoduck.jobs import cluster
from orthoduck.jobs.groups.bare.merging import PLACEHOLDER
from orthoduck.jobs.groups.cache import Arrays, Cache
from orthoduck.jobs.groups.turns import Turns
from orthoduck.jobs.lift import run_lift
from orthoduck.jobs.lift_comparison import LiftJob, silenced
from orthoduck.readers.streams import blocks_with_lf, open_bytes
from orthoduck.runtime.processes import Helpers
from orthoduck.runtime.progress import Advance
from orthoduck.runtime.resources import (
    MB,
    RUNTIME_MEMORY,
    SMALLEST_DATABASE_MEMORY,
    Resources,
    release_free_memory,
)
from orthoduck.runtime.threads import map_threads
from orthoduck.version import __version__

# A guess at what a lift needs, which decides how many run at once. The lift itself knows better.
_BYTES_PER_BASE, _BYTES_PER_GENE, _BYTES_PER_THREAD = 3, 20_000, 50 * MB
_WORKER_TURNS = Turns()


class Lift(NamedTuple):
    key: str  # in the cache
    source: tuple[Path, ...]
    annotation: Path
    target: tuple[Path, ...]
    biotypes: list[str]
    genetic_code: int | None
    memory: int  # beside the runtime's

    @property
    def paths(self) -> tuple[Path, ...]:
        return *self.source, self.annotation, *self.target


class Lifted(NamedTuple):
    """The result of a lift, which names no file and no genome."""

    gff3: str = ""
    proteins: str = ""  # one a line
    source_fault: str = ""  # why the donor could not serve

    def as_arrays(self) -> Arrays:
        return {name: np.frombuffer(text.encode(), np.uint8) for name, text in self._asdict().items()}

    @staticmethod
    def of_arrays(arrays: Arrays) -> "Lifted":
        return Lifted(*(arrays[name].tobytes().decode() for name in Lifted._fields))

    def residues(self) -> np.ndarray:
        return ProteinSet.of(self.proteins.split("\n")).residues


def lift_memory(bases: int, genes: int) -> int:
    """`bases` are those of both genomes."""
    return SMALLEST_DATABASE_MEMORY + _BYTES_PER_THREAD + _BYTES_PER_BASE * bases + _BYTES_PER_GENE * genes


class LiftRunner:
    def __init__(self, resources: Resources, cache: Cache, client: Any) -> None:
        self._resources, self._cache, self._client = resources, cache, client
        self._is_warm = False

    def run(self, lifts: Sequence[Lift], advance: Advance) -> None:
        """Afterwards the cache has each."""
        missing = {lift.key: lift for lift in lifts if not self._cache.load(lift.key)}
        advance(len(lifts) - len(missing))

        def keep(lift: Lift, lifted: Lifted) -> None:
            self._cache.store(lift.key, lifted.as_arrays())
            advance(1)

        if self._client:
            submit = partial(self._submit, missing)
            for (key,), lifted in cluster.run_tasks(self._client, submit, list(missing)):
                keep(missing[key], lifted)
        else:
            self._run_here(list(missing.values()), keep)

    def result(self, lift: Lift) -> Lifted:
        arrays = self._cache.load(lift.key)
        assert arrays, "it was run before"
        return Lifted.of_arrays(arrays)

    def _run_here(self, lifts: list[Lift], keep: Callable[[Lift, Lifted], None]) -> None:
        def run_alone(lift: Lift) -> None:
            keep(lift, _lift_in(self._cache.path, lift, self._resources))
            release_free_memory()

        if lifts and not self._is_warm:  # lest every process compile the same missing kernels
            run_alone(lifts.pop())
            self._is_warm = True
        for lift in self._side_by_side(lifts, keep):
            run_alone(lift)

    def _side_by_side(self, lifts: list[Lift], keep: Callable[[Lift, Lifted], None]) -> list[Lift]:
        """In processes, since much of a lift holds the GIL. Gives those that need the whole budget."""
        free = self._resources.memory - RUNTIME_MEMORY
        largest = RUNTIME_MEMORY + max((lift.memory for lift in lifts), default=0)
        processes = min(self._resources.threads, len(lifts), free // largest)
        if processes < 2:
            return lifts
        share = Resources(self._resources.threads // processes, free // processes)

        def try_in_share(lift: Lift) -> bool:
            try:
                keep(lift, helpers.call(_lift_in, self._cache.path, lift, share))
            except (BudgetError, MemoryError):
                return False
            return True

        def end_helpers() -> None:
            """A lift may take minutes, and Ctrl-C must not wait for it."""
            ended.wait()
            helpers.kill()

        ended = threading.Event()
        with Helpers(warm_up=False) as helpers:
            watcher = threading.Thread(target=end_helpers)
            watcher.start()
            try:
                are_done = map_threads(try_in_share, lifts, processes, ended)
            finally:
                ended.set()
                watcher.join()
        return [lift for lift, is_done in zip(lifts, are_done, strict=True) if not is_done]

    def _submit(self, lifts: dict[str, Lift], keys: list[str], threads: int) -> dict[Any, list[str]]:
        """The workers need no shared file system: each file is sent once, as it is stored."""
        sent: dict[Path, Any] = {}
        futures = {}
        for key in keys:
            lift = lifts[key]
            for path in lift.paths:
                if path not in sent:
                    (sent[path],) = self._client.scatter([path.read_bytes()], hash=False)
            task = partial(_lift_on_worker, lift, self._resources.memory, __version__)
            futures[self._client.submit(task, *map(sent.get, lift.paths), pure=False)] = [key]
        return futures


def _lift_on_worker(lift: Lift, memory: int, version: str, *contents: bytes) -> Lifted:
    import distributed

    worker = distributed.get_worker()
    threads = worker.state.nthreads
    share = cluster.task_memory(math.ceil(lift.memory / threads), memory, sum(map(len, contents)), version)
    with tempfile.TemporaryDirectory(dir=worker.local_directory) as folder:
        copy_of = {path: Path(folder, str(number)) for number, path in enumerate(lift.paths)}
        for path, content in zip(lift.paths, contents, strict=True):
            copy_of[path].write_bytes(content)
        source, target = (tuple(copy_of[path] for path in own) for own in (lift.source, lift.target))
        local = lift._replace(source=source, annotation=copy_of[lift.annotation], target=target)
        run = partial(_lift_in, Path(folder), local)
        if lift.memory <= share:
            with suppress(BudgetError):
                return _WORKER_TURNS.run(partial(run, Resources(1, RUNTIME_MEMORY + share)), True)
        return _WORKER_TURNS.run(partial(run, Resources(threads, RUNTIME_MEMORY + threads * share)), False)


def _lift_in(parent: Path, lift: Lift, resources: Resources) -> Lifted:
    """Its files lie in a folder of its own within `parent`."""
    with tempfile.TemporaryDirectory(".partial", "lift-", parent) as name, silenced():
        folder = Path(name)
        source = _as_one_file(lift.source, folder / "source.fa")
        target = _as_one_file(lift.target, folder / "target.fa")
        genes = os.fspath(lift.annotation.absolute())
        gff3, proteins = folder / "genes.gff3", folder / "proteins.faa"
        job = LiftJob(
            paths=[source, target],
            genes=genes,
            output=gff3,
            proteins=proteins,
            fates=None,
            database=None,
            biotypes=lift.biotypes,
            genetic_code=lift.genetic_code,
            with_copies=False,
            prefix=PLACEHOLDER,
            resources=resources,
            force=False,
            listener=None,
        )
        try:
            run_lift(job)
        except BaseException as error:
            error.__notes__ = []  # of going on from the comparison, which is not kept here
            if not isinstance(error, InputError) or error.path not in (source, genes, target):
                raise
            return Lifted() if error.path == target else Lifted(source_fault=error.problem)
        records = proteins.read_text("utf-8").split("\n>")
        residues = (record.partition("\n")[2].replace("\n", "") for record in records)
        return Lifted(gff3.read_text("utf-8"), "\n".join(residues))


def _as_one_file(parts: Sequence[Path], joined: Path) -> str:
    """A genome in several files is FASTA."""
    if len(parts) == 1:
        return os.fspath(parts[0].absolute())
    with joined.open("wb") as file:
        for part in parts:
            with open_bytes(part) as source:
                file.writelines(blocks_with_lf(source))
            file.write(b"\n")
    return os.fspath(joined)
