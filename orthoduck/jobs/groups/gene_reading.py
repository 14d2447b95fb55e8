"""Read one genome's coding genes, with their proteins, into an order that follows from their content."""

import logging
import os
from collections import Counter, defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from orthoduck.errors import InputError
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.dna import cache_dna, describe_assembly
from orthoduck.jobs.groups.genes import Genes, Labels
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.notes import Notes, held_warnings
from orthoduck.orthology.gene_sets import GeneSet
from orthoduck.pangenome.assemblies import Assembly
from orthoduck.pangenome.flaws import Obstacles, find_flaw
from orthoduck.pangenome.relatives import protein_sketch
from orthoduck.proteins.cds_files import gather_from, lies_on, translate_records
from orthoduck.proteins.codons import Gather
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations import Annotation, fit_annotation, read_annotation
from orthoduck.readers.annotations.records import Cds, Gene
from orthoduck.readers.folders.pairing import GenomeFiles
from orthoduck.readers.genomes.genome import Genome
from orthoduck.readers.genomes.genome_file import read_genome_parts, read_sequences
from orthoduck.readers.genomes.selection import Selection
from orthoduck.readers.proteomes.protein_file import Protein, ProteinFile
from orthoduck.readers.proteomes.proteome import make_proteome
from orthoduck.runtime.resources import RUNTIME_MEMORY

KERNELS = ["pangenome.relatives"]
_CODE_OPTION = "--genetic-code"


class _CodingGene(NamedTuple):
    gene: Gene
    protein: str
    protein_id: str
    is_placed: bool
    cds: Cds | None = None  # its longest, if the genome has DNA
    cds_gives_protein: bool = False

    def content(self) -> tuple[int, int, int, str]:
        return self.gene.start, self.gene.end, self.gene.strand or 0, self.protein


class _Dna(NamedTuple):
    assembly: Assembly
    gather: Gather


class _Reading(NamedTuple):
    genes: list[_CodingGene]
    genetic_codes: list[int]  # the most used first
    dna: _Dna | None


def read_genes(files: GenomeFiles, job: FolderJob, held: int, cache: Cache, key: str) -> tuple[Genes, Notes]:
    """`held` is the memory that the genomes before it take. Its DNA goes into the cache, under `key`."""

    def require(memory: int) -> None:
        job.resources.require(RUNTIME_MEMORY + held + memory, "to read these genomes")

    with held_warnings(files) as warnings:
        sequences, annotation = _read_files(files, job, require)
        if isinstance(sequences, Genome) and files.is_cds and not lies_on(annotation, sequences):
            sequences = translate_records(sequences, job.genetic_code, _CODE_OPTION)
        if isinstance(sequences, ProteinFile):
            on_dna = _read_beside_proteins(files, annotation, require)
            reading = _joined(_of_proteins(sequences, annotation), on_dna)
        elif annotation is None:
            raise InputError(
                files.sequences, "this is DNA. Put its annotation beside it, under the same name."
            )
        else:
            reading = _translated(sequences, annotation)
    return _as_genes(reading, cache, key), Notes(reading.genetic_codes, warnings)


def _read_files(
    files: GenomeFiles, job: FolderJob, require: Callable[[int], None]
) -> tuple[Genome | ProteinFile, Annotation | None]:
    """If both files are bad, both are named."""
    sequences: Genome | ProteinFile | None = None
    annotation, errors = None, []
    paths = [os.fspath(path) for path in (files.sequences, *files.more_sequences)]
    try:
        if files.more_sequences:
            sequences = read_genome_parts(paths, require)
        else:
            sequences = read_sequences(paths[0], Selection(), on_growth=require)
    except InputError as error:
        errors.append(error)
    is_same_bad_file = errors and files.genes == files.sequences
    try:
        if files.genes and not is_same_bad_file:
            annotation = read_annotation(files.genes, job.biotypes, genetic_code=job.genetic_code)
    except InputError as error:
        errors.append(error)
    if errors or sequences is None:
        raise ExceptionGroup("bad files", errors)
    return sequences, annotation


def _read_beside_proteins(
    files: GenomeFiles, annotation: Annotation | None, require: Callable[[int], None]
) -> _Reading | None:
    """The annotation on the genome's DNA. The given proteins do without it, so a fault is only a warning."""
    if not files.dna or not annotation or not any(gene.cdss for gene in annotation.genes):
        return None
    paths = list(map(os.fspath, files.dna))
    try:
        if len(paths) > 1:
            genome: Genome | ProteinFile = read_genome_parts(paths, require)
        else:
            genome = read_sequences(paths[0], Selection(), on_growth=require)
        return _translated(genome, annotation) if isinstance(genome, Genome) else None
    except InputError as error:
        logging.getLogger("orthoduck").warning(
            f"{files.sequences}: its proteins are used, but no missing gene is sought in its DNA. {error}"
        )
        return None


def _joined(given: list[_CodingGene], on_dna: _Reading | None) -> _Reading:
    """The given proteins, each with the CDS that the annotation has for its gene."""
    if not on_dna or not on_dna.dna:
        return _Reading(given, [], None)
    translated = {own.gene.gene_id: own for own in on_dna.genes}
    genes = []
    for own in given:
        if own.is_placed and (twin := translated.get(own.gene.gene_id)):
            # A file of proteins has M for any start codon.
            own = own._replace(cds=twin.cds, cds_gives_protein=twin.protein[1:] == own.protein[1:])
        genes.append(own)
    return _Reading(genes, [], on_dna.dna)


def _of_proteins(file: ProteinFile, annotation: Annotation | None) -> list[_CodingGene]:
    proteome = make_proteome(file, annotation, Selection())
    return [
        _CodingGene(gene, proteome.letters[number], proteome.protein_ids[number], number < proteome.placed)
        for number, gene in enumerate(proteome.genes)
    ]


def _translated(genome: Genome, annotation: Annotation) -> _Reading:
    lengths = dict(zip(genome.names, genome.lengths.tolist(), strict=True))
    descriptions = dict(zip(genome.names, genome.descriptions, strict=True))
    annotation = fit_annotation(annotation, lengths, genome.path, descriptions=descriptions)
    gather = gather_from(genome)
    proteins = review_annotation(
        annotation, gather, annotation.path, _CODE_OPTION, is_strict=True, is_one_of_many=True
    )
    coding = [(gene, cds) for gene in annotation.genes if (cds := gene.longest_cds)]
    genes = [
        _CodingGene(gene, protein, cds.protein_id or cds.label, True, cds, cds_gives_protein=True)
        for (gene, cds), protein in zip(coding, proteins.letters(), strict=True)
        if protein
    ]
    if not genes:
        raise InputError(annotation.path, "it has no coding sequence. Give one with CDS, or the proteins.")
    codes = [code for code, _ in Counter(proteins.genetic_code.tolist()).most_common()]
    if all(own.protein_id.startswith(f"{own.gene.sequence}.p") for own in genes):
        # TransDecoder's annotation of transcripts has a gene for each isoform.
        frames = [Protein(own.protein_id, own.gene.gene_id, own.protein) for own in genes]
        return _Reading(_of_proteins(ProteinFile(annotation.path, frames), None), codes, None)
    return _Reading(genes, codes, _Dna(describe_assembly(genome, annotation.circular), gather))


def _as_genes(reading: _Reading, cache: Cache, key: str) -> Genes:
    sequences = _in_order(reading.genes)
    ordered = [own for sequence in sequences for own in sequence]
    gene_set = GeneSet(
        np.repeat(np.arange(len(sequences)), list(map(len, sequences))),
        np.array([own.gene.start for own in ordered], np.int64),
        np.array([own.gene.end for own in ordered], np.int64),
        np.array([own.gene.strand or 0 for own in ordered], np.int64),
        [own.protein for own in ordered],
    )
    labels = Labels(
        gene_id=[own.gene.gene_id for own in ordered],
        name=[own.gene.name for own in ordered],
        description=[own.gene.description for own in ordered],
        chrom=[own.gene.sequence if own.is_placed else None for own in ordered],
        protein_id=[own.protein_id for own in ordered],
    )
    dna = obstacles = None
    if reading.dna:
        cdss, gives_protein = [own.cds for own in ordered], [own.cds_gives_protein for own in ordered]
        dna = cache_dna(cache, key, *reading.dna, cdss, gives_protein)
        obstacles = Obstacles(dna.assembly)
    flaws = {
        number: flaw
        for number, own in enumerate(ordered)
        if (flaw := find_flaw(own.gene.stated_flaw, own.protein, own.cds, obstacles))
    }
    return Genes(gene_set, labels, flaws, protein_sketch(gene_set.letters), dna)


def _in_order(genes: list[_CodingGene]) -> list[list[_CodingGene]]:
    """By sequence. Neither the order of records nor the names of sequences can then change a result."""
    on_sequence: dict[str, list[_CodingGene]] = defaultdict(list)
    for own in sorted(genes, key=lambda own: (own.content(), own.gene.gene_id)):
        if own.is_placed:
            on_sequence[own.gene.sequence].append(own)
    sequences = [*on_sequence.values(), *([own] for own in genes if not own.is_placed)]
    return sorted(sequences, key=_sequence_key)


def _sequence_key(genes: list[_CodingGene]) -> tuple[object, ...]:
    """The ids decide only between sequences of the same content."""
    return [(own.protein, own.content()) for own in genes], [own.gene.gene_id for own in genes]
