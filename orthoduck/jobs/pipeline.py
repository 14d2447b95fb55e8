"""The main job from end to end: read, search, load, and publish."""

import ctypes
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from orthoduck.analyses.orthologs import call_orthologs
from orthoduck.core.engine import Engine
from orthoduck.core.partitioned.engine import PartitionedEngine
from orthoduck.core.rules import KEEP_MODES, Search
from orthoduck.core.suffix_array import SuffixArrayEngine
from orthoduck.core.text import Text, join_text
from orthoduck.database import files
from orthoduck.database.annotations import store_annotation
from orthoduck.database.genomes import store_genomes
from orthoduck.database.steps import Database
from orthoduck.jobs import cluster
from orthoduck.jobs.inputs import check_inputs, read_genomes
from orthoduck.jobs.loading import Loader
from orthoduck.jobs.output import check_output, publish, require_disk
from orthoduck.jobs.progress import Listener, stage
from orthoduck.jobs.resources import MB, RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY, Resources
from orthoduck.jobs.search import (
    DATABASE_BYTES_PER_ROW,
    WORK_BYTES_PER_ROW,
    LocalRunner,
    Runner,
    find_maxmers,
)
from orthoduck.jobs.work_folder import WorkFolder, work_folder
from orthoduck.readers.annotations import Annotation, fit_annotation, read_annotation
from orthoduck.readers.annotations.patches import warn_of_patches
from orthoduck.readers.genome import Genome
from orthoduck.readers.selection import Selection
from orthoduck.version import __version__

_USUAL_ROWS_PER_BASE = 0.025  # as between close genomes; only for the early check of the disk
_EARLY_LOADING_MEMORY = 700 * MB
_ROOMY = 4  # times the least memory, which the engine keeps before any goes to loading early


@dataclass(frozen=True)
class Job:
    paths: list[str]
    selections: list[Selection]
    gene_paths: dict[int, str]
    biotypes: list[str]
    output: Path
    min_length: int
    keep: str
    strands: str
    engine: str
    resources: Resources
    scheduler: str | None
    force: bool
    listener: Listener | None

    def check_output(self) -> None:
        check_output(self.output, [*self.paths, *self.gene_paths.values()], self.force)


def run_comparison(job: Job) -> None:
    check_inputs([*job.paths, *job.gene_paths.values()])
    job.check_output()
    job.resources.require(RUNTIME_MEMORY + SMALLEST_DATABASE_MEMORY, "to start")
    with ExitStack() as stack:
        folder = stack.enter_context(work_folder(job.output))
        client = stack.enter_context(cluster.connect(job.scheduler)) if job.scheduler else None
        annotations = {genome: read_annotation(path, job.biotypes) for genome, path in job.gene_paths.items()}
        genomes = read_genomes(job.paths, job.selections, job.resources, job.listener)
        annotations = _fit(annotations, genomes)
        text = join_text([g.packed for g in genomes], [g.segments.end - g.segments.start for g in genomes])
        held = sum(genome.memory() for genome in genomes) + sum(map(Annotation.memory, annotations.values()))
        engine = _plan_search(job, genomes, text, held, folder)
        resources = Resources(job.resources.threads, job.resources.memory - held)
        with files.creating(folder.database, resources) as database:
            _describe(job, genomes, database)
            _search_and_load(job, engine, Loader(database, genomes, text, folder), resources, client)
            del text, genomes, engine
            for genome in job.gene_paths:
                store_annotation(database, genome, annotations.pop(genome))
            if len(job.gene_paths) == 2:
                _release_free_memory()
                database.limit(job.resources)
                with stage("Calling orthologs", job.listener):
                    call_orthologs(database)
        job.check_output()
        publish(folder.database, job.output)


def _fit(annotations: dict[int, Annotation], genomes: list[Genome]) -> dict[int, Annotation]:
    for number, genome in enumerate(genomes, start=1):
        warn_of_patches(genome.names, genome.descriptions, number)
    if not annotations:
        return {}
    lengths = [dict(zip(genome.names, genome.lengths.tolist(), strict=True)) for genome in genomes]
    return {
        number: fit_annotation(annotation, lengths[number - 1], genomes[number - 1].path, lengths[2 - number])
        for number, annotation in annotations.items()
    }


def _plan_search(job: Job, genomes: list[Genome], text: Text, held: int, folder: WorkFolder) -> Engine:
    """Take up finished work, and refuse a disk or a budget that is too small."""
    folder.resume(
        {f"genome {number}": genome.sequence_sha256 for number, genome in enumerate(genomes, start=1)}
        | {
            "--min-length": job.min_length,
            "--keep": job.keep,
            "--strands": job.strands,
            "--engine": job.engine,
        }
        | {"the version of orthoduck": __version__}
    )
    usual_rows = 2 * min(genome.base_count for genome in genomes) * _USUAL_ROWS_PER_BASE
    work_bytes = max(0, usual_rows - folder.row_count(folder.finished)) * WORK_BYTES_PER_ROW
    require_disk(job.output, int(text.size / 4 + usual_rows * DATABASE_BYTES_PER_ROW + work_bytes))
    with stage("Counting seeds", job.listener):
        engine = _engine(job, text)
    needed = max(0 if job.scheduler else engine.least_memory(), SMALLEST_DATABASE_MEMORY)
    job.resources.require(RUNTIME_MEMORY + held + needed, f"for these genomes with the {job.engine} engine")
    return engine


def _engine(job: Job, text: Text) -> Engine:
    search = Search(job.min_length, KEEP_MODES.index(job.keep), job.strands == "both")
    if job.engine == "suffix-array":
        return SuffixArrayEngine(text, text.bounds, text.genome2_start, search)
    return PartitionedEngine(text, search, job.resources.threads)


def _describe(job: Job, genomes: list[Genome], database: Database) -> None:
    with stage("Storing sequences", job.listener):
        database.apply(
            "genomes/store_comparison",
            format_version=files.FORMAT_VERSION,
            tool_version=__version__,
            created_at=datetime.now(UTC).replace(tzinfo=None),
            min_length=job.min_length,
            keep=job.keep,
            strands=job.strands,
            engine=job.engine,
        )
        store_genomes(database, genomes, job.selections)
        database.apply("matches/define_ems" if job.keep == "all" else "matches/withhold_ems")
        database.apply("matches/describe_ems")


def _search_and_load(job: Job, engine: Engine, loader: Loader, resources: Resources, client: Any) -> None:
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
    _release_free_memory()
    loader.database.limit(resources)
    require_disk(job.output, loader.rows_left() * DATABASE_BYTES_PER_ROW)
    with stage("Classifying", job.listener, loader.rows_left()) as advance:
        loader.finish(advance)


def _release_free_memory() -> None:
    """glibc keeps what the sorting threads freed, where DuckDB's own allocator cannot use it."""
    with suppress(AttributeError):
        ctypes.CDLL(None).malloc_trim(0)
