"""Share the cores and the memory between the sort and the work in the database."""

import threading
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from orthoduck.core.engine import Engine
from orthoduck.core.text import Text
from orthoduck.jobs.cluster import ClusterRunner
from orthoduck.jobs.job import Job
from orthoduck.jobs.output import require_disk
from orthoduck.jobs.search import DATABASE_BYTES_PER_ROW, LocalRunner, Runner, find_maxmers
from orthoduck.jobs.work_folder import WorkFolder
from orthoduck.readers.genomes.genome import Genome
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import MB, RUNTIME_MEMORY, Resources, release_free_memory
from orthoduck.runtime.threads import run_beside

if TYPE_CHECKING:
    from orthoduck.database.steps import Database
    from orthoduck.jobs.genes import Genes
    from orthoduck.jobs.loading import Loader

_LOADING_MEMORY, _UNREAD_MEMORY = 700 * MB, 3000 * MB
_ROOMY = 4  # times the least memory, which the engine keeps before any goes to the database
_ROOMY_PROTEINS = 3  # likewise, for matching the proteins beside the sort
_SORTERS_PER_LOADER = 3  # threads; DuckDB stores a row at least cost with one


class Searched(NamedTuple):
    genomes: list[Genome]
    text: Text
    engine: Engine
    folder: WorkFolder


def has_room_for_unread_genes(job: Job, genomes: list[Genome]) -> bool:
    """Whether annotations of a size yet unknown can be read beside the sort."""
    sorting = sum(genome.memory() + genome.base_count for genome in genomes)
    return job.resources.threads > 1 and job.resources.memory - sorting >= RUNTIME_MEMORY + _UNREAD_MEMORY


def search_and_load(
    job: Job, searched: Searched, genes: "Genes | None", client: Any, whole: Resources, stack: ExitStack
) -> "Database":
    """The calling thread makes the database, and stores the bases, the genes and the finished partitions.

    It does so beside the sort if there are threads and memory for both, and otherwise after it. The
    database stays open until `stack` ends.
    """
    engine, memory = searched.engine, whole.memory - RUNTIME_MEMORY
    spare = memory - _ROOMY * engine.least_memory()
    beside = _LOADING_MEMORY + (_ROOMY_PROTEINS * genes.protein_memory() if genes else 0)
    if genes:  # their size may be unknown, and each thread that aligns wants room
        beside = max(beside, min(spare, memory - searched.text.size))  # the sort gains little from more
    if whole.threads == 1 or beside > spare:
        beside = 0
    if genes and not beside:
        genes.fit(searched.genomes)
    runner: Runner = LocalRunner(engine, whole.threads, memory - beside)
    if client:
        runner = ClusterRunner(client, engine, job.resources.memory, searched.text.words.nbytes)
    started = list["Loader"]()

    def search(ended: threading.Event) -> None:
        find_maxmers(job, runner, engine.partition_count, searched.folder, ended)

    def meanwhile(ended: threading.Event) -> None:
        if job.beside_sort:
            job.beside_sort()
        if not beside:
            return
        if genes:
            genes.fit(searched.genomes)
        share = whole.holding(memory - beside)
        storing = replace(share, threads=max(1, whole.threads // _SORTERS_PER_LOADER))
        started.append(loader := _start_loading(job, searched, storing, stack))
        if genes and _LOADING_MEMORY + _ROOMY_PROTEINS * genes.protein_memory() <= beside:
            loader.database.limit(share)
            genes.add(loader.database, searched.genomes, searched.text, loader.load_until)
            loader.database.limit(storing)
        loader.load_until(ended)

    with stage("Sorting and all beside it"):
        run_beside(search, meanwhile)
    release_free_memory()
    loader = started.pop() if started else _start_loading(job, searched, whole, stack)
    loader.database.limit(whole)
    require_disk(job.output, loader.rows_left() * DATABASE_BYTES_PER_ROW)
    with stage("Classifying", job.listener, loader.rows_left()) as advance:
        loader.finish(advance)
    if genes and genes.annotations:
        genes.add(loader.database, searched.genomes, searched.text)
    return loader.database


def _start_loading(job: Job, searched: Searched, resources: Resources, stack: ExitStack) -> "Loader":
    from orthoduck.database.files import creating
    from orthoduck.database.genomes import store_bases
    from orthoduck.jobs.loading import Loader, store_job

    with stage("Storing sequences"):
        database = stack.enter_context(
            creating(searched.folder.database, resources, when_whole=job.when_whole)
        )
        store_job(job, searched.genomes, database)
        store_bases(database, searched.text)
    return Loader(database, searched.genomes, searched.text, searched.folder)
