"""Run the phylogeny's tasks within the budget, here or on a Dask cluster, and keep what a rerun can use."""

import itertools
import logging
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np

from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.database.method import cache_key
from orthoduck.jobs import cluster
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.reading import ReadGenome
from orthoduck.phylogeny.gathering import AllGenes
from orthoduck.phylogeny.pipeline import find_phylogeny
from orthoduck.phylogeny.results import Phylogeny, SpeciesTree
from orthoduck.phylogeny.tasks import Work
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import MB, RUNTIME_MEMORY, Resources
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
_LEAST_TASK_MEMORY = 20 * MB
_BYTES_PER_GENE = 400  # its arrays, and its nodes in the trees
_BYTES_PER_RESIDUE = 3  # of the distinct proteins: themselves, their representatives, and the markers


def infer_phylogeny(
    genomes: Sequence[ReadGenome], given_tree: SpeciesTree | None, job: FolderJob, cache: Cache, client: Any
) -> Phylogeny:
    with expecting_kernels(KERNELS, job.resources), stage("Grouping genes", job.listener):
        genes = _all_genes(genomes)
        held = sum(genome.memory() for genome in genomes)
        held += _BYTES_PER_GENE * len(genes.genome) + _BYTES_PER_RESIDUE * len(genes.proteins.residues)
        prefix = f"task-{cache_key([genome.digest for genome in genomes])}-"
        cache.keep_only(lambda key: key.startswith(("genes-", prefix)))
        runner = TaskRunner(job, job.resources.holding(held), cache, prefix, client)
        phylogeny = find_phylogeny(genes, given_tree, runner)
    if runner.reused:
        logging.getLogger("orthoduck").info(f"Reused {runner.reused:,} finished parts of the search.")
    return phylogeny


def _all_genes(genomes: Sequence[ReadGenome]) -> AllGenes:
    gene_sets = [genome.genes.gene_set for genome in genomes]
    proteins, protein = ProteinSet.distinct([residues for own in gene_sets for residues in own.letters])
    starts_sequence = np.concatenate([np.diff(own.sequence, prepend=-1) != 0 for own in gene_sets])
    genome = np.repeat(np.arange(len(gene_sets)), [len(own.letters) for own in gene_sets])
    return AllGenes(proteins, protein, genome, starts_sequence.cumsum())


class TaskRunner:
    """The same genes give the same works in the same order, so a task is known by its number and its work's."""

    def __init__(self, job: FolderJob, resources: Resources, cache: Cache, prefix: str, client: Any) -> None:
        self._job, self._resources, self._cache, self._client = job, resources, cache, client
        self._keys = (f"{prefix}{number}" for number in itertools.count())
        self.reused = 0

    def run(self, work: Work[Result]) -> list[Result]:
        key = next(self._keys)
        results: dict[int, Any] = {}
        for task in range(len(work.tasks)):
            if work.kept_as and (arrays := self._cache.load(f"{key}-{task}")):
                results[task] = work.kept_as(**arrays)
        self.reused += len(results)

        def keep(task: int, result: Any) -> None:
            if work.kept_as:
                self._cache.store(f"{key}-{task}", result._asdict())
            results[task] = result
            advance(1)

        if missing := [task for task in range(len(work.tasks)) if task not in results]:
            with stage(work.stage, self._job.listener, len(missing)) as advance:
                (self._on_cluster if self._client else self._here)(work, missing, keep)
        return [results[task] for task in range(len(work.tasks))]

    def _here(self, work: Work[Any], tasks: list[int], keep: Callable[[int, Any], None]) -> None:
        """A task that does not fit beside others runs alone, and so does one that ran out of memory there."""
        largest = max(_memory_of(work, task) for task in tasks)
        self._resources.require(RUNTIME_MEMORY + work.shared_memory + largest, "for these genomes")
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
        for (task,), result in cluster.run_tasks(self._client, partial(self._submit, work), tasks):
            keep(task, result)

    def _submit(self, work: Work[Any], tasks: list[int], threads: int) -> dict[Any, list[int]]:
        """What the tasks share is sent once. The workers pass it on among themselves."""
        (shared,) = self._client.scatter([_Parcel(work.shared)], hash=False)
        budget = (self._job.resources.memory, work.shared_memory, __version__)
        submit = partial(self._client.submit, _run_on_worker, work.function, shared, pure=False)
        return {submit(_Parcel(work.tasks[task]), _memory_of(work, task), *budget): [task] for task in tasks}


class _Parcel:
    """Dask would look into a list or a tuple for tasks of its own."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _memory_of(work: Work[Any], task: int) -> int:
    return _LEAST_TASK_MEMORY + (work.task_memory[task] if work.task_memory else 0)


def _run_on_worker(
    function: Callable[[Any, Any], Result],
    shared: _Parcel,
    task: _Parcel,
    least: int,
    memory: int,
    held: int,
    version: str,
) -> Result:
    resources = Resources(1, RUNTIME_MEMORY + cluster.task_memory(least, memory, held, version))
    with expecting_kernels(KERNELS, resources):
        return function(shared.content, task.content)
