"""The lifting job from end to end: compare the genomes, then place, build and write the genes."""

import logging
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from orthoduck.alignment.spliced.matrix import MAX_MATRIX_BYTES
from orthoduck.database import files
from orthoduck.database.annotations import sequence_descriptions, sequence_lengths, store_annotation
from orthoduck.database.steps import Database
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.exports.destination import check_destination, output_file
from orthoduck.exports.fates import FateRow, MutationRow, fate_row, mutation_rows, write_fates
from orthoduck.exports.lifted import write_gff3, write_proteins
from orthoduck.jobs.inputs import check_inputs
from orthoduck.jobs.lift_comparison import LiftJob, annotation_bytes, compared, silenced
from orthoduck.jobs.output import check_output
from orthoduck.lifting.bases import GenomeBases
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.placing.nems import count_nem_anchors
from orthoduck.lifting.placing.placement import Placement
from orthoduck.lifting.placing.rounds import place_genes
from orthoduck.lifting.source import prepare_source
from orthoduck.lifting.training import learn_signals
from orthoduck.lifting.verdicts.fates import LiftedGene, lift_genes
from orthoduck.lifting.verdicts.kinship import is_relative
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations import Annotation, fit_annotation, read_annotation
from orthoduck.runtime.collector import collector_paused
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import MB, RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY

_KERNELS = [
    "readers.genomes",
    "core.text",
    "core.columns",
    "core.partitioned",
    "database.genomes",
    "alignment.gene_chaining",
    "lifting",
]
_BYTES_PER_GENE = 8000
_BYTES_PER_ANCHOR = 250
_MIN_THREAD_BYTES = 20 * MB
_THREAD_BYTES_PER_BASE = 1000  # of the longest gene


class LiftResult(NamedTuple):
    rows: list[FateRow]
    coding_genes: set[str]  # the ids of the source's genes that have a CDS


def run_lift(job: LiftJob) -> LiftResult:
    inputs = [*job.paths, job.genes]
    check_inputs(inputs)
    _check_outputs(job)
    with ExitStack() as stack:
        stack.enter_context(expecting_kernels(_KERNELS, job.resources))
        with stage("Reading genes", job.listener):
            read = read_annotation(job.genes, job.biotypes, whole=True, genetic_code=job.genetic_code)
        if not any(gene.cdss for gene in read.genes):
            logging.getLogger("orthoduck").warning(
                f"{job.genes} has no coding sequence, so its genes are lifted by their DNA alone, and give "
                "no proteins. If they are coding, give a GFF3, GTF or BED12 with their CDS."
            )
        path = stack.enter_context(compared(job, read))
        with files.reading(path, job.resources) as database, collector_paused():
            annotation, target, lifted = _lift(job, read, database)
            steps = database.applied_steps()
        # Opened only now, so that a killed run leaves no draft; in place before the comparison is dropped.
        with stage("Writing genes", job.listener), collector_paused():
            written = write_gff3(stack.enter_context(output_file(job.output, inputs)), lifted, target)
            if job.proteins:
                write_proteins(
                    stack.enter_context(output_file(job.proteins, inputs)), lifted, written, target
                )
        rows = list(map(fate_row, lifted, written.gene_ids))
        if job.fates:
            write_fates(stack.enter_context(output_file(job.fates, inputs)), rows)
        if job.database:
            genes = [
                replace(each.gene, gene_id=gene_id)
                for each, gene_id in zip(lifted, written.gene_ids, strict=True)
                if each.gene and gene_id
            ]
            _store(
                job,
                annotation,
                Annotation(str(job.output), "lifted", written.sha256, genes=genes),
                rows,
                list(mutation_rows(lifted)),
                steps,
            )
    return LiftResult(rows, {gene.gene_id for gene in annotation.genes if gene.cdss})


def _check_outputs(job: LiftJob) -> None:
    named = [path for path in (job.output, job.proteins, job.fates, job.database) if path]
    if len({path.resolve() for path in named}) < len(named):
        raise OrthoduckError(
            "The genes, the proteins, the fates and the database need a file each. Give them different names."
        )
    if job.database:
        check_output(job.database, [*job.paths, job.genes], force=True)
    for path in filter(None, (job.output, job.proteins, job.fates)):
        if path.is_file() and path.stat().st_size and not job.force and path != Path("/dev/stdout"):
            raise InputError(path, "the file exists. Use --force to replace it, or choose another name.")
        check_destination(path, [*job.paths, job.genes])


def _lift(
    job: LiftJob, read: Annotation, database: Database
) -> tuple[Annotation, GenomeBases, list[LiftedGene]]:
    source_lengths, target_lengths = sequence_lengths(database, 1), sequence_lengths(database, 2)
    descriptions = sequence_descriptions(database, 1)
    annotation = fit_annotation(read, source_lengths, job.paths[0], target_lengths, None, descriptions)
    bases = sum(source_lengths.values()) + sum(target_lengths.values())
    memory, threads = _plan_memory(database, annotation, bases)
    with database.sparing(memory, "to lift these genes"):
        with stage("Preparing genes", job.listener):
            genome, target = GenomeBases.load(database, 1), GenomeBases.load(database, 2)
            review_annotation(annotation, genome.gather, job.genes, "--genetic-code", is_strict=True)
            source = prepare_source(annotation.genes, genome)
            stated_circles = [read.lengths[name] for name in read.circular if name in read.lengths]
            target.assume_circles([*genome.lengths[genome.sequences.is_circular], *stated_circles])
            inputs = LiftInputs(source, target, learn_signals(source), threads)
        placements = place_genes(database, inputs, job.with_copies, job.listener)
        _require_relative(job, placements)
        with stage("Building gene models", job.listener, len(placements)) as advance:
            return annotation, target, lift_genes(inputs, placements, advance)


def _plan_memory(database: Database, annotation: Annotation, bases: int) -> tuple[int, int]:
    """The bytes that Python and the kernels need, and the threads that fit."""
    held = bases + annotation_bytes(annotation) + _BYTES_PER_GENE * len(annotation.genes)
    held += _BYTES_PER_ANCHOR * count_nem_anchors(database)
    longest = max(gene.end - gene.start for gene in annotation.genes)
    per_thread = min(_MIN_THREAD_BYTES + _THREAD_BYTES_PER_BASE * longest, MAX_MATRIX_BYTES)
    spare = database.resources.memory - RUNTIME_MEMORY - SMALLEST_DATABASE_MEMORY - held
    threads = max(1, min(database.threads, spare // per_thread))
    return held + threads * per_thread, threads


def _require_relative(job: LiftJob, placements: list[Placement]) -> None:
    if is_relative(placements):
        return
    if placed := sum(placement.locus is not None for placement in placements):
        found = (
            f"only {placed:,} of the {len(placements):,} genes of {job.genes} have a homolog in it, "
            "faint and out of order"
        )
    else:
        found = f"no gene of {job.genes} has a homolog in it"
    raise InputError(job.paths[1], f"{found}. Check that it is a relative's assembly.")


def _store(
    job: LiftJob,
    annotation: Annotation,
    lifted: Annotation,
    rows: list[FateRow],
    mutations: list[MutationRow],
    steps: dict[str, float],
) -> None:
    """Both annotations, their orthologs and the fates, in one transaction.

    `steps` placed the genes, on a connection that could not record them.
    """
    import pandas as pd

    from orthoduck.orthology.comparison import GeneComparison
    from orthoduck.proteins.translation import store_proteins

    assert job.database
    with files.writing(job.database, job.resources) as database:
        database.adopt_steps(steps)
        lengths = sequence_lengths(database, 2)
        lifted.circular = {gene.sequence for gene in lifted.genes if gene.end > lengths[gene.sequence]}
        store_annotation(database, 1, annotation)
        with silenced():
            store_annotation(database, 2, fit_annotation(lifted, lengths, job.paths[1]))
        store_proteins(database)
        GeneComparison(database, job.listener).run()
        with database.staged(
            new_lifted_gene=pd.DataFrame(rows, columns=FateRow._fields, dtype=object),
            new_lifted_mutation=pd.DataFrame(mutations, columns=MutationRow._fields, dtype=object),
        ):
            database.apply("lifting/store")
