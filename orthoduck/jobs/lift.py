"""The lifting job from end to end: compare the genomes, then place, build and write the genes."""

import logging
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from orthoduck.database import files
from orthoduck.database.annotations import sequence_descriptions, sequence_lengths, store_annotation
from orthoduck.database.steps import Database
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.exports.destination import check_destination, output_file
from orthoduck.exports.lifted import write_gff3, write_proteins
from orthoduck.jobs.inputs import check_inputs
from orthoduck.jobs.lift_comparison import LiftJob, annotation_bytes, compared, silenced
from orthoduck.jobs.output import check_output
from orthoduck.lifting.aligning import MOST_THREAD_BYTES
from orthoduck.lifting.assembly import Assembly
from orthoduck.lifting.fates import Fate, LiftedGene, lift_genes
from orthoduck.lifting.loci import Setting
from orthoduck.lifting.placing import MOST_NEMS, Placement, Placer
from orthoduck.lifting.signals import learn_signals
from orthoduck.lifting.source import prepare_source
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations import Annotation, fit_annotation, read_annotation
from orthoduck.runtime.collector import collector_paused
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import MB, RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY

COLUMNS = ("gene", "name", "copy", "part", *Fate._fields, "lifted_id", "chrom", "start", "end", "strand")
_KERNELS = ["readers.genomes", "core.text", "core.columns", "core.partitioned", "database.genomes", "lifting"]
_LEAST_THREAD_BYTES, _BYTES_PER_BASE_OF_GENE, _BYTES_PER_GENE, _BYTES_PER_ANCHOR = 20 * MB, 1000, 8000, 250
_FEW_PLACED, _FEW_TELLING, _CLOSE_IDENTITY = 0.25, 0.1, 0.7
_STRANDS = {1: "+", -1: "-", None: None}


def run_lift(job: LiftJob) -> list[tuple[Any, ...]]:
    """Returns the rows of `COLUMNS`."""
    inputs = [*job.paths, job.genes]
    check_inputs(inputs)
    _check_outputs(job)
    with ExitStack() as stack:
        stack.enter_context(expecting_kernels(_KERNELS, job.resources))
        with stage("Reading genes", job.listener):
            read = read_annotation(job.genes, job.biotypes, whole=True, genetic_code=job.genetic_code)
        if not any(gene.codings for gene in read.genes):
            logging.getLogger("orthoduck").warning(
                f"{job.genes} has no coding sequence, so its genes are lifted by their DNA alone, and give "
                "no proteins. If they are coding, give a GFF3, GTF or BED12 with their CDS."
            )
        path = stack.enter_context(compared(job, read))
        with files.reading(path, job.resources) as database, collector_paused():
            annotation, target, lifted = _lift(job, read, database)
        # Opened only now, so that a killed run leaves no draft; in place before the comparison is dropped.
        with stage("Writing genes", job.listener), collector_paused():
            written = write_gff3(stack.enter_context(output_file(job.output, inputs)), lifted, target)
            if job.proteins:
                write_proteins(
                    stack.enter_context(output_file(job.proteins, inputs)), lifted, written, target
                )
        rows = list(map(_row, lifted, written.gene_ids))
        if job.database:
            named = [
                replace(each.gene, gene_id=name)
                for each, name in zip(lifted, written.gene_ids, strict=True)
                if each.gene and name
            ]
            _store(job, annotation, Annotation(str(job.output), "lifted", written.sha256, genes=named), rows)
    return rows


def _check_outputs(job: LiftJob) -> None:
    named = [path for path in (job.output, job.proteins, job.database) if path]
    if len({path.resolve() for path in named}) < len(named):
        raise OrthoduckError(
            "The genes, the proteins and the database need a file each. Give them different names."
        )
    if job.database:
        check_output(job.database, [*job.paths, job.genes], force=True)
    for path in filter(None, (job.output, job.proteins)):
        if path.is_file() and path.stat().st_size and not job.force and path != Path("/dev/stdout"):
            raise InputError(path, "the file exists. Use --force to replace it, or choose another name.")
        check_destination(path, [*job.paths, job.genes])


def _lift(
    job: LiftJob, read: Annotation, database: Database
) -> tuple[Annotation, Assembly, list[LiftedGene]]:
    lengths = [sequence_lengths(database, genome) for genome in (1, 2)]
    annotation = fit_annotation(
        read, lengths[0], job.paths[0], lengths[1], None, sequence_descriptions(database, 1)
    )
    memory, threads = _plan_memory(database, annotation, sum(sum(own.values()) for own in lengths))
    with database.sparing(memory, "to lift these genes"):
        with stage("Preparing genes", job.listener):
            assembly, target = Assembly.load(database, 1), Assembly.load(database, 2)
            review_annotation(annotation, assembly.gather, job.genes, "--genetic-code", is_strict=True)
            source = prepare_source(annotation.genes, assembly)
            stated = [read.lengths[name] for name in read.circular if name in read.lengths]
            target.take_for_circles([*assembly.lengths[assembly.tracks.is_circular], *stated])
            setting = Setting(source, target, learn_signals(source), threads)
        placements = Placer(database, setting, job.with_copies).place(job.listener)
        _require_relative(job, placements)
        with stage("Building gene models", job.listener, len(placements)) as advance:
            return annotation, target, lift_genes(setting, placements, advance)


def _plan_memory(database: Database, annotation: Annotation, bases: int) -> tuple[int, int]:
    """The bytes that Python and the kernels need, and the threads that fit."""
    held = bases + annotation_bytes(annotation) + _BYTES_PER_GENE * len(annotation.genes)
    held += _BYTES_PER_ANCHOR * database.value("lifting/count_anchors", most=MOST_NEMS)
    longest = max(gene.end - gene.start for gene in annotation.genes)
    per_thread = min(_LEAST_THREAD_BYTES + _BYTES_PER_BASE_OF_GENE * longest, MOST_THREAD_BYTES)
    spare = database.resources.memory - RUNTIME_MEMORY - SMALLEST_DATABASE_MEMORY - held
    threads = max(1, min(database.threads, spare // per_thread))
    return held + threads * per_thread, threads


def _require_relative(job: LiftJob, placements: list[Placement]) -> None:
    """Any two cells share some hundred ancient genes, but not their order, and at a low identity."""
    placed = [(own.locus.identity, own.neighbours) for own in placements if own.locus]
    telling = sum(identity >= _CLOSE_IDENTITY or neighbours >= 2 for identity, neighbours in placed)
    if len(placed) > _FEW_PLACED * len(placements) or telling > _FEW_TELLING * len(placed):
        return
    found = (
        f"only {len(placed):,} of the {len(placements):,} genes of {job.genes} have a homolog in it, "
        "faint and out of order"
        if placed
        else f"no gene of {job.genes} has a homolog in it"
    )
    raise InputError(job.paths[1], f"{found}. Check that it is a relative's assembly.")


def _row(lifted: LiftedGene, lifted_id: str | None) -> tuple[Any, ...]:
    gene = lifted.gene
    place = (gene.sequence, gene.start, gene.end, _STRANDS[gene.strand]) if gene else (None,) * 4
    return (
        lifted.source.gene_id,
        lifted.source.name,
        lifted.copy,
        lifted.part,
        *lifted.fate,
        lifted_id,
        *place,
    )


def _store(job: LiftJob, annotation: Annotation, lifted: Annotation, rows: list[tuple[Any, ...]]) -> None:
    """Both annotations, their orthologs and the fates, in one transaction."""
    import pandas as pd

    from orthoduck.orthology.comparison import GeneComparison
    from orthoduck.proteins.translation import store_proteins

    assert job.database
    with files.writing(job.database, job.resources) as database:
        lengths = sequence_lengths(database, 2)
        lifted.circular = {gene.sequence for gene in lifted.genes if gene.end > lengths[gene.sequence]}
        store_annotation(database, 1, annotation)
        with silenced():
            store_annotation(database, 2, fit_annotation(lifted, lengths, job.paths[1]))
        store_proteins(database)
        GeneComparison(database, job.listener).run()
        with database.staged(new_lifted_gene=pd.DataFrame(rows, columns=COLUMNS, dtype=object)):
            database.apply("lifting/store")
