"""Share the cores and the memory between the sort and the work in the database."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from orthoduck.core.engine import Engine
from orthoduck.jobs.cluster import ClusterRunner
from orthoduck.jobs.job import Job
from orthoduck.jobs.loading import Loader
from orthoduck.jobs.output import require_disk
from orthoduck.jobs.search import DATABASE_BYTES_PER_ROW, LocalRunner, Runner, find_maxmers
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import MB, RUNTIME_MEMORY, Resources, release_free_memory
from orthoduck.runtime.threads import map_threads

Genes = TypeVar("Genes")
_LOADING_MEMORY, _POLL_SECONDS = 700 * MB, 0.05
_ROOMY = 4  # times the least memory, which the engine keeps before any goes to the database


def search_and_load(
    job: Job, engine: Engine, loader: Loader, client: Any, add_genes: Callable[[], Genes], gene_memory: int
) -> Genes:
    """The calling thread stores the bases, the genes and the finished partitions, in that order.

    It does so beside the sort if there are threads and memory for both, and otherwise after it.
    """
    database, whole = loader.database, loader.database.resources
    memory, beside = whole.memory - RUNTIME_MEMORY, _LOADING_MEMORY + gene_memory
    if whole.threads == 1 or memory - beside < _ROOMY * engine.least_memory():
        beside = 0
    runner: Runner = LocalRunner(engine, whole.threads, memory - beside)
    if client:
        runner = ClusterRunner(client, engine, job.resources.memory, loader.text.words.nbytes)
    ended, added = threading.Event(), list[Genes]()

    def search(_: None) -> None:
        try:
            find_maxmers(job, runner, engine.partition_count, loader.folder, ended)
        finally:
            ended.set()

    def meanwhile() -> None:
        if beside:
            loader.store_bases()
            added.append(add_genes())
            database.limit(Resources(1, RUNTIME_MEMORY + beside))
            while not ended.is_set():
                if not loader.take_step():
                    ended.wait(_POLL_SECONDS)

    database.limit(Resources(whole.threads, RUNTIME_MEMORY + beside))  # a low limit frees what DuckDB holds
    map_threads(search, [None], 1, ended, meanwhile)
    release_free_memory()
    database.limit(whole)
    require_disk(job.output, loader.rows_left() * DATABASE_BYTES_PER_ROW)
    with stage("Classifying", job.listener, loader.rows_left()) as advance:
        loader.store_bases()
        loader.finish(advance)
    return added[0] if added else add_genes()
