"""Run the phylogeny's tasks within the budget, here or on a Dask cluster, and keep what a rerun can use."""

import itertools
import logging
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import partial
from typing import Any, TypeVar

import numpy as np

from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.database.method import cache_key
from orthoduck.errors import BudgetError
from orthoduck.jobs import cluster
from orthoduck.jobs.groups import budget
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.reading import ReadGenome
from orthoduck.jobs.groups.turns import Turns
from orthoduck.phylogeny.gathering import AllGenes
from orthoduck.phylogeny.pipeline import find_phylogeny
from orthoduck.phylogeny.results import Phylogeny, SpeciesTree
from orthoduck.phylogeny.tasks import Stage, Work
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.progress import Advance, stage
from orthoduck.runtime.resources import RUNTIME_MEMORY, Resources
from orthoduck.runtime.threads import map_threads
from orthoduck.version import __version__

Result = TypeVar("Result")
KERNELS = [
    "phylogeny",
    "proteins.seeds",
    "proteins.hsps",
    "alignment.profile",
    "alignment.protein_pairs",
    "alignment.self_scores",
    "alignment.stacking",
]
_WORKER_TURNS = Turns()
_TICKS_PER_STEP = 1 << 20  # of the progress bar


def infer_phylogeny(
    genomes: Sequence[ReadGenome], given_tree: SpeciesTree | None, job: FolderJob, cache: Cache, client: Any
) -> Phylogeny:
    with expecting_kernels(KERNELS, job.resources), stage("Grouping genes", job.listener):
        genes = _all_genes(genomes)
        size = budget.Size(
            len(genes.genome),
            sum(genome.residues for genome in genomes),
            len(genes.proteins),
            len(genes.proteins.residues),
            genes.proteins.longest,
            max((own.genes.dna.assembly.size for own in genomes if own.genes.dna), default=0),
        )
        prefix = f"task-{cache_key([genome.digest for genome in genomes])}-"
        cache.keep_only(lambda key: key.startswith(("genes-", "lift-", prefix)))
        runner = TaskRunner(job, job.resources.holding(size.held()), cache, prefix, client)
        try:
            job.resources.require(size.least(), budget.PURPOSE)
            with closing(runner):
                phylogeny = find_phylogeny(genes, given_tree, runner)
        except BudgetError:  # a later stage may need more than the one that did not fit
            job.resources.require(size.enough(), budget.PURPOSE)
            raise
    if runner.reused:
        logging.getLogger("orthoduck").info(f"Reused {runner.reused:,} finished parts of the search.")
    return phylogeny


def _all_genes(genomes: Sequence[ReadGenome]) -> AllGenes:
    gene_sets = [genome.genes.gene_set for genome in genomes]
    proteins, protein = ProteinSet.distinct([residues for own in gene_sets for residues in own.letters])
    starts_sequence = np.concatenate([np.diff(own.sequence, prepend=-1) != 0 for own in gene_sets])
    genome = np.repeat(np.arange(len(gene_sets)), [len(own.letters) for own in gene_sets])
    is_broken = [np.isin(np.arange(len(own.genes.labels.gene_id)), list(own.genes.flaws)) for own in genomes]
    return AllGenes(proteins, protein, genome, starts_sequence.cumsum(), np.concatenate(is_broken))


class TaskRunner:
    """The same genes give the same works in the same order, so numbers name a work and its tasks."""

    def __init__(self, job: FolderJob, resources: Resources, cache: Cache, prefix: str, client: Any) -> None:
        self._job, self._resources, self._cache, self._client = job, resources, cache, client
        self._keys = (f"{prefix}{number}" for number in itertools.count())
        self._open_stage = ExitStack()
        self._advance: Advance = lambda _: None
        self.reused = 0

    def close(self) -> None:
        self._open_stage.close()

    def run(self, work: Work[Result]) -> list[Result]:
        name, step, steps = Stage(work.stage) if isinstance(work.stage, str) else work.stage
        if step == 0:
            opened = stage(name, self._job.listener, steps * _TICKS_PER_STEP)
            self._advance = self._open_stage.enter_context(opened)
        results = self._results(work)
        if step == steps - 1:
            self._open_stage.close()
        return results

    def _results(self, work: Work[Result]) -> list[Result]:
        key = next(self._keys)
        results: dict[int, Any] = {}
        for task in range(len(work.tasks)):
            if work.kept_as and (arrays := self._cache.load(f"{key}-{task}")):
                results[task] = work.kept_as(**arrays)
        self.reused += len(results)
        missing = [task for task in range(len(work.tasks)) if task not in results]
        ticks = _TICKS_PER_STEP // max(len(work.tasks), 1)

        def keep(task: int, result: Any) -> None:
            if work.kept_as:
                self._cache.store(f"{key}-{task}", result._asdict())
            results[task] = result
            self._advance(ticks)

        if missing:
            (self._on_cluster if self._client else self._here)(work, missing, keep)
        self._advance(_TICKS_PER_STEP - ticks * len(missing))
        return [results[task] for task in range(len(work.tasks))]

    def _here(self, work: Work[Any], tasks: list[int], keep: Callable[[int, Any], None]) -> None:
        """A task that does not fit beside others runs alone, and so does one that ran out of memory there."""
        largest = max(_memory_of(work, task) for task in tasks)
        self._resources.require(RUNTIME_MEMORY + work.shared_memory + largest, budget.PURPOSE)
        free = self._resources.memory - RUNTIME_MEMORY - work.shared_memory
        usual = int(np.median([_memory_of(work, task) for task in tasks]))
        threads = max(1, min(self._resources.threads, free // usual))

        def run(task: int) -> None:
            keep(task, work.function(work.shared, work.tasks[task]))

        def try_beside_others(task: int) -> bool:
            if _memory_of(work, task) > free // threads:
                return False
            try:
                run(task)
            except MemoryError:
                return False
            return True

        are_done = map_threads(try_beside_others, tasks, threads)
        map_threads(run, [task for task, is_done in zip(tasks, are_done, strict=True) if not is_done], 1)

    def _on_cluster(self, work: Work[Any], tasks: list[int], keep: Callable[[int, Any], None]) -> None:
        for task, result in run_on_cluster(self._client, work, tasks, self._job.resources.memory, KERNELS):
            keep(task, result)


def run_on_cluster(
    client: Any, work: Work[Result], tasks: list[int], memory: int, kernels: list[str]
) -> Iterator[tuple[int, Result]]:
    """Each task with its result, as they finish. `memory` is for a worker that has no limit of its own."""

    def submit(tasks: list[int], threads: int) -> dict[Any, list[int]]:
        """What the tasks share is sent once. The workers pass it on among themselves."""
        (shared,) = client.scatter([_Parcel(work.shared)], hash=False)
        setting = (memory, work.shared_memory, __version__, _Parcel(kernels))
        call = partial(client.submit, _run_on_worker, work.function, shared, pure=False)
        return {call(_Parcel(work.tasks[task]), _memory_of(work, task), *setting): [task] for task in tasks}

    for (task,), result in cluster.run_tasks(client, submit, tasks):
        yield task, result


class _Parcel:
    """Dask would look into a list or a tuple for tasks of its own."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _memory_of(work: Work[Any], task: int) -> int:
    return budget.LEAST_TASK_MEMORY + (work.task_memory[task] if work.task_memory else 0)


def _run_on_worker(
    function: Callable[[Any, Any], Result],
    shared: _Parcel,
    task: _Parcel,
    least: int,
    memory: int,
    held: int,
    version: str,
    kernels: _Parcel,
) -> Result:
    import distributed

    # Alone, a task has the shares of all the worker's threads.
    threads = distributed.get_worker().state.nthreads
    share = cluster.task_memory(math.ceil(least / threads), memory, held, version)
    with expecting_kernels(kernels.content, Resources(1, RUNTIME_MEMORY + share)):
        return _WORKER_TURNS.run(partial(function, shared.content, task.content), least <= share)
