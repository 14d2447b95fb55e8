"""The main job from end to end: read, search, load, and publish."""

from contextlib import ExitStack
from functools import partial

from orthoduck.core.engine import Engine
from orthoduck.core.partitioned.engine import PartitionedEngine
from orthoduck.core.partitioned.layout import REVISION
from orthoduck.core.rules import KEEP_MODES, Search
from orthoduck.core.suffix_array import SuffixArrayEngine
from orthoduck.core.text import Text, join_text
from orthoduck.database import files
from orthoduck.database.steps import Database
from orthoduck.jobs import cluster
from orthoduck.jobs.inputs import check_inputs, read_genomes
from orthoduck.jobs.job import Job
from orthoduck.jobs.loading import Loader, store_job
from orthoduck.jobs.output import publish, require_disk
from orthoduck.jobs.proteomes import compare_proteomes
from orthoduck.jobs.schedule import search_and_load
from orthoduck.jobs.search import DATABASE_BYTES_PER_ROW, WORK_BYTES_PER_ROW
from orthoduck.jobs.work_folder import WorkFolder, work_folder
from orthoduck.orthology.calls import call_orthologs, score_proteins
from orthoduck.proteins.stored import GeneProteins
from orthoduck.proteins.translation import add_annotation, store_proteins
from orthoduck.readers.annotations import Annotation, fit_annotation, read_annotation
from orthoduck.readers.annotations.patches import warn_of_patches
from orthoduck.readers.genomes.genome import Genome
from orthoduck.readers.proteomes.protein_file import ProteinFile
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY, Resources
from orthoduck.version import __version__

_GENE_MEMORY_FACTOR = 40  # matching the proteins takes this many times the memory of their annotations
_USUAL_ROWS_PER_BASE = 0.025  # as between close genomes; only for the early check of the disk
_GENE_KERNELS = ["database.genomes", "proteins", "orthology"]


def run_comparison(job: Job) -> None:
    check_inputs([*job.paths, *job.gene_paths.values()])
    job.check_output()
    job.resources.require(RUNTIME_MEMORY + SMALLEST_DATABASE_MEMORY, "to start")
    with ExitStack() as stack:
        stack.enter_context(expecting_kernels(_kernel_packages(job), job.resources))
        folder = stack.enter_context(work_folder(job.output))
        client = stack.enter_context(cluster.connect(job.scheduler)) if job.scheduler else None
        inputs, annotations = _read(job)
        genomes = [genome for genome in inputs if isinstance(genome, Genome)]
        if len(genomes) < 2:
            with expecting_kernels(_GENE_KERNELS, job.resources):
                compare_proteomes(job, inputs, annotations, folder.database)
            job.check_output()
            publish(folder.database, job.output)
            return
        annotations = _fit(annotations, genomes)
        text = join_text([g.packed for g in genomes], [g.segments.end - g.segments.start for g in genomes])
        held = sum(genome.memory() for genome in genomes) + sum(map(Annotation.memory, annotations.values()))
        engine = _plan_search(job, genomes, text, held, folder)
        resources = Resources(job.resources.threads, job.resources.memory - held)
        with files.creating(folder.database, resources) as database:
            store_job(job, genomes, database)
            loader = Loader(database, genomes, text, folder)
            gene_memory = _GENE_MEMORY_FACTOR * sum(map(Annotation.memory, annotations.values()))
            proteins = search_and_load(
                job, engine, loader, client, partial(_add_genes, database, annotations), gene_memory
            )
            del text, inputs, genomes, engine, loader
            database.limit(job.resources)
            if proteins:
                with stage("Calling orthologs", job.listener):
                    call_orthologs(database, proteins)
        job.check_output()
        publish(folder.database, job.output)


def _kernel_packages(job: Job) -> list[str]:
    engine = "core.suffix_array" if job.engine == "suffix-array" else "core.partitioned"
    return [
        "readers.genomes",
        "core.text",
        "core.columns",
        engine,
        *(_GENE_KERNELS if job.gene_paths else []),
    ]


def _read(job: Job) -> tuple[list[Genome | ProteinFile], dict[int, Annotation]]:
    annotations: dict[int, Annotation] = {}

    def read_annotations() -> None:
        for genome, path in job.gene_paths.items():
            annotations[genome] = read_annotation(
                path, job.biotypes, genetic_code=job.genetic_codes.get(genome)
            )

    genomes = read_genomes(job.paths, job.selections, job.resources, job.listener, read_annotations)
    return genomes, annotations


def _fit(annotations: dict[int, Annotation], genomes: list[Genome]) -> dict[int, Annotation]:
    for number, genome in enumerate(genomes, start=1):
        warn_of_patches(genome.names, genome.descriptions, number)
    if not annotations:
        return {}
    lengths = [dict(zip(genome.names, genome.lengths.tolist(), strict=True)) for genome in genomes]
    return {
        number: fit_annotation(
            annotation,
            lengths[number - 1],
            genomes[number - 1].path,
            lengths[2 - number],
            annotations.get(3 - number),
            dict(zip(genomes[number - 1].names, genomes[number - 1].descriptions, strict=True)),
        )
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
        | {"the version of orthoduck": f"{__version__}, {REVISION}"}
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


def _add_genes(database: Database, annotations: dict[int, Annotation]) -> GeneProteins | None:
    """Store the annotations, which empties the dict and frees their memory, and match their proteins."""
    has_both = len(annotations) == 2
    for genome in list(annotations):
        add_annotation(database, genome, annotations.pop(genome))
    if not has_both:
        return None
    with stage("Matching proteins"):
        store_proteins(database)
        return score_proteins(database)
