"""Share the cores and the memory between the search, the loading and the genes."""

from typing import Any

from orthoduck.core.engine import Engine
from orthoduck.core.text import Text
from orthoduck.database.annotations import store_annotation
from orthoduck.database.steps import Database
from orthoduck.jobs import cluster
from orthoduck.jobs.job import Job
from orthoduck.jobs.loading import Loader
from orthoduck.jobs.output import require_disk
from orthoduck.jobs.search import (
    DATABASE_BYTES_PER_ROW,
    LocalRunner,
    Runner,
    find_maxmers,
)
from orthoduck.orthology.calls import score_proteins
from orthoduck.readers.annotations import Annotation
from orthoduck.runtime.progress import Listener, stage
from orthoduck.runtime.resources import MB, RUNTIME_MEMORY, Resources, release_free_memory
from orthoduck.runtime.threads import map_threads

_EARLY_LOADING_MEMORY = 700 * MB
_SMALL_TEXT = 100_000_000
_ROOMY = 4  # times the least memory, which the engine keeps before any goes to loading early


def is_small(job: Job, text: Text, engine: Engine, resources: Resources) -> bool:
    """Whether the search takes seconds, and half the memory is plenty for it and for the genes."""
    is_roomy = resources.memory // 2 >= max(1000 * MB, _ROOMY * engine.least_memory())
    return is_roomy and text.size <= _SMALL_TEXT and job.keep != "all" and resources.threads > 1


def search_beside_genes(
    job: Job, engine: Engine, loader: Loader, resources: Resources, annotations: dict[int, Annotation]
) -> None:
    """For small genomes the genes are most of the work, and their first steps take one core."""
    half = Resources(resources.threads, resources.memory // 2)

    def search(runner: Runner) -> None:
        find_maxmers(
            runner, engine.partition_count, loader.folder, job.output, False, job.listener, lambda: None
        )

    def meanwhile() -> None:
        loader.finish_bases()
        add_genes(loader.database, annotations, half, None)

    map_threads(search, [LocalRunner(engine, half.threads, half.memory)], 1, meanwhile=meanwhile)


def search_while_loading(job: Job, engine: Engine, loader: Loader, resources: Resources, client: Any) -> None:
    memory = resources.memory - RUNTIME_MEMORY
    loads_early = memory - _EARLY_LOADING_MEMORY >= _ROOMY * engine.least_memory()
    if loads_early:
        memory -= _EARLY_LOADING_MEMORY
    # A low limit also makes DuckDB give up what it holds.
    loader.database.limit(Resources(1, RUNTIME_MEMORY + _EARLY_LOADING_MEMORY * loads_early))
    runner: Runner = LocalRunner(engine, resources.threads, memory)
    if client:
        runner = cluster.ClusterRunner(client, engine, job.resources.memory, loader.text.words.nbytes)
    step = loader.take_step if loads_early else lambda: None
    find_maxmers(
        runner, engine.partition_count, loader.folder, job.output, job.keep == "all", job.listener, step
    )


def finish_loading(job: Job, loader: Loader, resources: Resources) -> None:
    release_free_memory()
    loader.database.limit(resources)
    require_disk(job.output, loader.rows_left() * DATABASE_BYTES_PER_ROW)
    with stage("Classifying", job.listener, loader.rows_left()) as advance:
        loader.finish(advance)


def add_genes(
    database: Database, annotations: dict[int, Annotation], resources: Resources, listener: Listener | None
) -> None:
    """Store the annotations, which empties the dict and frees their memory, and match their proteins."""
    has_both = len(annotations) == 2
    for genome in list(annotations):
        store_annotation(database, genome, annotations.pop(genome))
    if has_both:
        release_free_memory()
        database.limit(resources)
        with stage("Matching proteins", listener):
            score_proteins(database)
