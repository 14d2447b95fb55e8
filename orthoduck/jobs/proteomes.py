"""The job for two proteomes, or for one beside an annotated genome: no DNA is matched."""

import logging
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from orthoduck.core.text import join_text
from orthoduck.database import files
from orthoduck.database.annotations import store_annotation
from orthoduck.database.genomes import store_bases
from orthoduck.database.proteomes import without_bases
from orthoduck.database.steps import Database
from orthoduck.errors import InputError
from orthoduck.jobs.job import Job
from orthoduck.jobs.loading import store_job
from orthoduck.orthology.comparison import GeneComparison
from orthoduck.proteins.cds_files import gather_within, lies_on, translate_records
from orthoduck.proteins.translation import add_annotation, given_rows, store_protein_rows
from orthoduck.readers.annotations import Annotation, fit_annotation
from orthoduck.readers.folders.kinds import Kind, kind_of
from orthoduck.readers.genomes.genome import Genome
from orthoduck.readers.proteomes.protein_file import ProteinFile
from orthoduck.readers.proteomes.proteome import Proteome, make_proteome
from orthoduck.runtime.collector import collector_paused
from orthoduck.runtime.progress import stage

_DNA_OPTIONS = ("min_length", "keep", "strands", "asked_engine", "scheduler")


def compare_proteomes(
    job: Job, inputs: Sequence[Genome | ProteinFile], annotations: dict[int, Annotation], output: Path
) -> None:
    with stage("Making genes of proteins", job.listener):
        genomes, proteomes = _as_genomes(job, inputs, annotations)
    _tell_what_is_lacking(job, proteomes)
    with ExitStack() as stack:
        with stage("Storing genes", job.listener), collector_paused():
            database = stack.enter_context(files.creating(output, job.resources, when_whole=job.when_whole))
            store_job(job, genomes, database)
            _store_genes(database, genomes, proteomes, annotations)
        GeneComparison(database, job.listener).run()
        with stage("Closing the database"):
            stack.close()


def _as_genomes(
    job: Job, inputs: Sequence[Genome | ProteinFile], annotations: dict[int, Annotation]
) -> tuple[list[Genome], dict[int, Proteome]]:
    """This replaces each annotation by the genes that are to be stored."""
    genomes, proteomes = [], {}
    for number, given in enumerate(inputs, start=1):
        if isinstance(given, Genome) and _holds_cdss(given, annotations.get(number)):
            given = translate_records(given, job.genetic_codes.get(number), f"--genetic-code{number}")
        if isinstance(given, Genome):
            genomes.append(given)
            annotations[number] = _fitted(annotations.get(number), given, number)
        else:
            proteomes[number] = proteome = make_proteome(
                given, annotations.get(number), job.selections[number - 1]
            )
            genomes.append(without_bases(proteome))
            annotations[number] = _with_genes_of(proteome, annotations.get(number))
    return genomes, proteomes


def _store_genes(
    database: Database,
    genomes: list[Genome],
    proteomes: dict[int, Proteome],
    annotations: dict[int, Annotation],
) -> None:
    """With their proteins, and with the bases of an input that is DNA."""
    proteins = []
    for number in {1, 2} - proteomes.keys():
        text = join_text([g.packed for g in genomes], [g.segments.end - g.segments.start for g in genomes])
        store_bases(database, text)
        gather = gather_within(text.words, 0, genomes[number - 1])
        proteins.append(add_annotation(database, number, annotations.pop(number), gather))
    for number, proteome in proteomes.items():
        proteins.append(given_rows(store_annotation(database, number, annotations.pop(number)), proteome))
    store_protein_rows(database, proteins)


def _holds_cdss(genome: Genome, annotation: Annotation | None) -> bool:
    """A pipe cannot be looked at again, and is taken for a genome."""
    path = Path(genome.path)
    return path.is_file() and kind_of(path) == Kind.CDS and not lies_on(annotation, genome)


def _fitted(annotation: Annotation | None, genome: Genome, number: int) -> Annotation:
    if not annotation or not any(gene.cdss for gene in annotation.genes):
        problem = "this is DNA and the other input is protein, so its coding sequences are needed."
        raise InputError(genome.path, f"{problem} Give them with --genes{number}, or give its proteins.")
    lengths = dict(zip(genome.names, genome.lengths.tolist(), strict=True))
    descriptions = dict(zip(genome.names, genome.descriptions, strict=True))
    return fit_annotation(annotation, lengths, genome.path, descriptions=descriptions)


def _with_genes_of(proteome: Proteome, annotation: Annotation | None) -> Annotation:
    source = annotation or Annotation(proteome.path, "protein FASTA", proteome.file_sha256 or "")
    return replace(source, genes=proteome.genes)


def _tell_what_is_lacking(job: Job, proteomes: dict[int, Proteome]) -> None:
    logger = logging.getLogger("orthoduck")
    if unplaced := [number for number, proteome in proteomes.items() if not proteome.placed]:
        paths = " and ".join(proteomes[number].path for number in unplaced)
        logger.warning(
            f"There are no positions for {paths}, so the calls rest on sequence alone. "
            "Neighbours help to tell copies apart: add "
            f"{' and '.join(f'--genes{number}' for number in unplaced)} (BED, GFF3 or GTF)."
        )
    if any(getattr(job, option) != getattr(Job, option) for option in _DNA_OPTIONS):
        logger.warning("--min-length, --keep, --strands, --engine and --scheduler apply only to DNA.")
