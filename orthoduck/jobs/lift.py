"""The lifting job from end to end: compare the genomes, then place, build and write the genes."""

import logging
from contextlib import ExitStack
from functools import cache
from typing import NamedTuple

from orthoduck.database import files
from orthoduck.database.annotations import sequence_descriptions, sequence_lengths, store_annotation
from orthoduck.database.steps import Database
from orthoduck.errors import InputError
from orthoduck.exports.fates import FateRow, MutationRow, fate_row, mutation_rows, write_fates
from orthoduck.exports.lifted.gff3 import write_gff3
from orthoduck.exports.lifted.naming import NamedGene, name_genes, stored_gene
from orthoduck.exports.lifted.proteins import write_proteins
from orthoduck.jobs.inputs import check_inputs
from orthoduck.jobs.lift_comparison import LiftJob, compared, silenced
from orthoduck.jobs.lift_memory import PURPOSE, LiftMemory
from orthoduck.jobs.lift_outputs import LiftOutputs
from orthoduck.lifting.bases import GenomeBases
from orthoduck.lifting.circles import mark_stated_circles
from orthoduck.lifting.finishing.genes import finish_genes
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
from orthoduck.readers.annotations.records import examples
from orthoduck.runtime.collector import collector_paused
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.progress import stage

_KERNELS = [
    "readers.genomes",
    "readers.annotations",
    "core.text",
    "core.columns",
    "core.partitioned",
    "database.genomes",
    "alignment.gene_chaining",
    "alignment.dna",
    "lifting",
]
_MOST_TYPES = 12


class LiftResult(NamedTuple):
    rows: list[FateRow]
    coding_genes: set[str]  # the ids of the source's genes that have a CDS


class _Lifted(NamedTuple):
    annotation: Annotation  # the source's, fitted to its genome
    target: GenomeBases
    genes: list[LiftedGene]  # in the order of the annotation
    named: list[NamedGene]  # those that have a locus, in the order of the target


def run_lift(job: LiftJob) -> LiftResult:
    check_inputs([*job.paths, job.genes])
    with ExitStack() as stack, ExitStack() as writing:
        outputs = LiftOutputs(job, writing)  # in place before the comparison is dropped
        stack.enter_context(expecting_kernels(_KERNELS, job.resources))
        read_genes = cache(lambda: _read_genes(job))
        path = stack.enter_context(compared(job, read_genes))
        read = read_genes()
        with files.reading(path, job.resources) as database, collector_paused():
            lifted = _lift(job, read, database)
            steps = database.applied_steps()
        with stage("Writing genes", job.listener), collector_paused():
            ids = {id(named.finished.lifted): named.id for named in lifted.named}
            rows = [fate_row(gene, ids.get(id(gene))) for gene in lifted.genes]
            sha256 = write_gff3(
                outputs.open(job.output), lifted.named, lifted.target, job.prefix, job.resources.threads
            )
            if job.proteins:
                write_proteins(outputs.open(job.proteins), lifted.named, lifted.target)
            if job.fates:
                write_fates(outputs.open(job.fates), rows)
        if job.database:
            genes = [stored_gene(named, job.prefix) for named in lifted.named]
            written = Annotation(str(job.output), "lifted", sha256, genes=genes)
            _store(job, lifted.annotation, written, rows, list(mutation_rows(lifted.genes)), steps)
    return LiftResult(rows, {gene.gene_id for gene in lifted.annotation.genes if gene.cdss})


def _read_genes(job: LiftJob) -> Annotation:
    with stage("Reading genes", job.listener):
        read = read_annotation(job.genes, job.biotypes, whole=True, genetic_code=job.genetic_code)
    if not any(gene.cdss for gene in read.genes):
        logging.getLogger("orthoduck").warning(
            f"{job.genes} has no coding sequence, so its genes are lifted by their DNA alone, and give "
            "no proteins. If they are coding, give a GFF3, GTF or BED12 with their CDS."
        )
    if read.other_types:
        counts = [f"{count:,} {kind}" for kind, count in read.other_types.most_common()]
        logging.getLogger("orthoduck").info(
            f"Left out of {job.genes}: {examples(counts, _MOST_TYPES)} "
            "(only genes and their transcripts are lifted)."
        )
    return read


def _lift(job: LiftJob, read: Annotation, database: Database) -> _Lifted:
    with stage("Fitting genes", job.listener):
        source_lengths, target_lengths = sequence_lengths(database, 1), sequence_lengths(database, 2)
        descriptions = sequence_descriptions(database, 1)
        annotation = fit_annotation(read, source_lengths, job.paths[0], target_lengths, None, descriptions)
        need = LiftMemory.of(read, list(source_lengths.values()), list(target_lengths.values()))
        memory, threads = need.plan(database.resources, count_nem_anchors(database))
    with database.sparing(memory, PURPOSE):
        with stage("Preparing genes", job.listener):
            genome, target = GenomeBases.load(database, 1), GenomeBases.load(database, 2)
            review_annotation(annotation, genome.gather, job.genes, "--genetic-code", is_strict=True)
            source = prepare_source(annotation.genes, genome)
            circles = {name: read.lengths[name] for name in read.circular if name in read.lengths}
            mark_stated_circles(target, sequence_descriptions(database, 2), circles)
            inputs = LiftInputs(source, target, learn_signals(source), threads)
        placements = place_genes(database, inputs, job.with_copies, job.listener)
        _require_relative(job, placements)
        with stage("Building gene models", job.listener, len(placements)) as advance:
            genes = lift_genes(inputs, placements, advance)
        with stage("Finishing genes", job.listener):
            rank = {id(gene): number for number, gene in enumerate(annotation.genes)}
            genes.sort(key=lambda gene: rank[id(gene.source)])
            finished = finish_genes(inputs, genes, keeps_duplicates=job.prefix is None)
            return _Lifted(annotation, target, genes, name_genes(finished, target, job.prefix))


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
        with stage("Storing and translating genes", job.listener):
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
