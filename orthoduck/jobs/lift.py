"""The lifting job from end to end: compare the genomes, then place, build and write the genes."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from orthoduck.database import files
from orthoduck.database.annotations import sequence_descriptions, sequence_lengths, store_annotation
from orthoduck.database.steps import Database
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.exports.destination import output_file
from orthoduck.exports.lifted import write_gff3, write_proteins
from orthoduck.jobs.inputs import check_inputs
from orthoduck.jobs.lift_comparison import LiftJob, compared, silenced
from orthoduck.jobs.output import check_output
from orthoduck.lifting.assembly import Assembly
from orthoduck.lifting.fates import Fate, LiftedGene, lift_genes
from orthoduck.lifting.loci import Setting
from orthoduck.lifting.placing import Placer
from orthoduck.lifting.signals import learn_signals
from orthoduck.lifting.source import prepare_source
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations import Annotation, fit_annotation, read_annotation
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import MB

COLUMNS = ("gene", "name", "copy", "part", *Fate._fields, "lifted_id", "chrom", "start", "end", "strand")
_KERNELS = ["readers.genomes", "core.text", "core.columns", "core.partitioned", "database.genomes", "lifting"]
_WORKING_MEMORY_PER_THREAD, _BYTES_PER_GENE = 60 * MB, 12_000
_STRANDS = {1: "+", -1: "-", None: None}


def run_lift(job: LiftJob) -> list[tuple[Any, ...]]:
    """Returns the rows of `COLUMNS`."""
    inputs = [*job.paths, job.genes]
    check_inputs(inputs)
    _check_outputs(job)
    with ExitStack() as stack:
        stack.enter_context(expecting_kernels(_KERNELS, job.resources))
        gff = stack.enter_context(output_file(job.output, inputs))
        fasta = stack.enter_context(output_file(job.proteins, inputs)) if job.proteins else None
        with stage("Reading genes", job.listener):
            read = read_annotation(job.genes, job.biotypes, whole=True, genetic_code=job.genetic_code)
        path = stack.enter_context(compared(job, read))
        with files.reading(path, job.resources) as database:
            annotation, target, lifted = _lift(job, read, database)
        with stage("Writing genes", job.listener):
            ids = write_gff3(gff, lifted, target)
            if fasta:
                write_proteins(fasta, lifted, ids, target)
        rows = list(map(_row, lifted, ids))
        if job.database:
            _store(job, annotation, [(each.gene, name) for each, name in zip(lifted, ids, strict=True)], rows)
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


def _lift(
    job: LiftJob, read: Annotation, database: Database
) -> tuple[Annotation, Assembly, list[LiftedGene]]:
    lengths = [sequence_lengths(database, genome) for genome in (1, 2)]
    annotation = fit_annotation(
        read, lengths[0], job.paths[0], lengths[1], None, sequence_descriptions(database, 1)
    )
    held = sum(sum(own.values()) for own in lengths) + _BYTES_PER_GENE * len(annotation.genes)
    with database.sparing(held + _WORKING_MEMORY_PER_THREAD * database.threads, "to lift these genes"):
        with stage("Preparing genes", job.listener):
            assembly, target = Assembly.load(database, 1), Assembly.load(database, 2)
            review_annotation(annotation, assembly.gather, job.genes, "--genetic-code")
            source = prepare_source(annotation.genes, assembly)
            stated = [read.lengths[name] for name in read.circular if name in read.lengths]
            target.take_for_circles([*assembly.lengths[assembly.tracks.is_circular], *stated])
            setting = Setting(source, target, learn_signals(source), database.threads)
        placements = Placer(database, setting, job.with_copies).place(job.listener)
        if not any(placement.locus for placement in placements):
            problem = f"no gene of {job.genes} has a homolog in it. Check that it is a relative's assembly."
            raise InputError(job.paths[1], problem)
        with stage("Building gene models", job.listener, len(placements)) as advance:
            return annotation, target, lift_genes(setting, placements, advance)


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


def _store(
    job: LiftJob, annotation: Annotation, genes: list[tuple[Any, str | None]], rows: list[tuple[Any, ...]]
) -> None:
    """Both annotations, their orthologs and the fates, in one transaction."""
    import pandas as pd

    from orthoduck.orthology.calls import call_orthologs, score_proteins
    from orthoduck.proteins.translation import store_proteins

    assert job.database
    with stage("Calling orthologs", job.listener), files.writing(job.database, job.resources) as database:
        lengths = sequence_lengths(database, 2)
        named = [replace(gene, gene_id=name) for gene, name in genes if gene]
        circles = {gene.sequence for gene in named if gene.end > lengths[gene.sequence]}
        lifted = Annotation(str(job.output), "lifted", annotation.sha256, genes=named, circular=circles)
        store_annotation(database, 1, annotation)
        with silenced():
            store_annotation(database, 2, fit_annotation(lifted, lengths, job.paths[1]))
        store_proteins(database)
        call_orthologs(database, score_proteins(database))
        with database.staged(new_lifted_gene=pd.DataFrame(rows, columns=COLUMNS, dtype=object)):
            database.apply("lifting/store")
