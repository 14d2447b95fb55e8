"""The main job from end to end: read, search, load, and publish.

DuckDB is imported only once the sort has started, and the gene stages only if there are genes.
"""

from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from orthoduck.core.engine import Engine
from orthoduck.core.partitioned.engine import PartitionedEngine
from orthoduck.core.rules import KEEP_MODES, Search
from orthoduck.core.suffix_array import SuffixArrayEngine
from orthoduck.core.text import Text, join_text
from orthoduck.database.method import cache_key
from orthoduck.jobs import cluster
from orthoduck.jobs.inputs import check_inputs, read_genomes
from orthoduck.jobs.job import Job
from orthoduck.jobs.output import publish, require_disk
from orthoduck.jobs.schedule import Searched, has_room_for_unread_genes, search_and_load
from orthoduck.jobs.search import DATABASE_BYTES_PER_ROW, WORK_BYTES_PER_ROW
from orthoduck.jobs.work_folder import WorkFolder, work_folder
from orthoduck.readers.annotations.patches import warn_of_patches
from orthoduck.readers.genomes.genome import Genome
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY

if TYPE_CHECKING:
    from orthoduck.jobs.genes import Genes

_USUAL_ROWS_PER_BASE = 0.025  # as between close genomes; only for the early check of the disk
_GENE_KERNELS = [
    "database.genomes",
    "proteins",
    "alignment.protein_pairs",
    "alignment.profile",
    "alignment.self_scores",
    "orthology",
]


def run_comparison(job: Job) -> None:
    check_inputs([*job.paths, *job.gene_paths.values()])
    job.check_output()
    job.resources.require(RUNTIME_MEMORY + SMALLEST_DATABASE_MEMORY, "to start")
    with ExitStack() as stack:
        stack.enter_context(expecting_kernels(_kernel_packages(job), job.resources))
        folder = stack.enter_context(work_folder(job.output))
        client = stack.enter_context(cluster.connect(job.scheduler)) if job.scheduler else None
        genes = _genes(job)
        inputs = read_genomes(
            job.paths,
            job.selections,
            job.resources,
            job.listener,
            genes.read_if_small if genes else lambda: None,
        )
        if job.check:
            job.check(inputs)
        genomes = [genome for genome in inputs if isinstance(genome, Genome)]
        if len(genomes) == 2:
            del inputs
            _compare_genomes(job, genomes, genes, folder, client)
        else:
            from orthoduck.jobs.proteomes import compare_proteomes

            with expecting_kernels(_GENE_KERNELS, job.resources):
                compare_proteomes(job, inputs, genes.read() if genes else {}, folder.database)
        job.check_output()
        publish(folder.database, job.output)


def _genes(job: Job) -> "Genes | None":
    if not job.gene_paths:
        return None
    from orthoduck.jobs.genes import Genes

    return Genes(job)


def _compare_genomes(
    job: Job, genomes: list[Genome], genes: "Genes | None", folder: WorkFolder, client: Any
) -> None:
    """Empties the list of genomes before orthologs are called, to free their memory."""
    for number, genome in enumerate(genomes, start=1):
        warn_of_patches(genome.names, genome.descriptions, number)
    if genes and (genes.annotations or not has_room_for_unread_genes(job, genomes)):
        genes.fit(genomes)
    with stage("Joining sequences"):
        text = join_text([g.packed for g in genomes], [g.segments.end - g.segments.start for g in genomes])
    held = job.held + sum(genome.memory() for genome in genomes) + (genes.memory() if genes else 0)
    if genes:
        needed = RUNTIME_MEMORY + held + SMALLEST_DATABASE_MEMORY + genes.protein_memory()
        job.resources.require(needed, "for these genomes and their proteins")
    engine = _plan_search(job, genomes, text, held, folder)
    resources = job.resources.holding(held)
    with ExitStack() as stack:
        database = search_and_load(
            job, Searched(genomes, text, engine, folder), genes, client, resources, stack
        )
        genomes.clear()
        del text, engine, genome
        database.limit(job.resources)
        if genes:
            genes.call()
        with stage("Closing the database"):
            stack.close()


def _kernel_packages(job: Job) -> list[str]:
    engine = "core.suffix_array" if job.engine == "suffix-array" else "core.partitioned"
    return [
        "readers.genomes",
        "core.text",
        "core.columns",
        "core.rows",
        engine,
        *(_GENE_KERNELS if job.gene_paths else []),
    ]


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
        | {"the version of orthoduck": cache_key()}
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
