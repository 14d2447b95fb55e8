"""Read one genome's coding genes, with their proteins, into an order that follows from their content."""

import hashlib
import json
import os
from collections import Counter, defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from orthoduck.errors import InputError
from orthoduck.jobs.groups.cache import Arrays
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.notes import Notes, held_warnings
from orthoduck.orthology.gene_sets import GeneSet
from orthoduck.proteins.cds_files import gather_from, lies_on, translate_records
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations import Annotation, fit_annotation, read_annotation
from orthoduck.readers.annotations.records import Gene
from orthoduck.readers.folders.pairing import GenomeFiles
from orthoduck.readers.genomes.genome import Genome
from orthoduck.readers.genomes.genome_file import read_genome_parts, read_sequences
from orthoduck.readers.genomes.selection import Selection
from orthoduck.readers.proteomes.protein_file import Protein, ProteinFile
from orthoduck.readers.proteomes.proteome import make_proteome
from orthoduck.runtime.resources import RUNTIME_MEMORY

_POSITIONS = ("sequence", "start", "end", "strand")
_CODE_OPTION = "--genetic-code"


class Labels(NamedTuple):
    """What is told to users and is no evidence. Each list runs beside the gene set."""

    gene_id: list[str]
    name: list[str | None]
    description: list[str | None]
    chrom: list[str | None]  # None for a gene without a position
    protein_id: list[str]


class Genes(NamedTuple):
    gene_set: GeneSet
    labels: Labels

    def digest(self) -> str:
        digest = hashlib.sha256("\n".join(self.gene_set.letters).encode())
        for name in _POSITIONS:
            digest.update(getattr(self.gene_set, name).astype("<i8").data)
        return digest.hexdigest()

    def as_arrays(self) -> Arrays:
        texts = {"letters": "\n".join(self.gene_set.letters), "labels": json.dumps(self.labels)}
        arrays = {name: np.frombuffer(text.encode(), np.uint8) for name, text in texts.items()}
        return arrays | {name: getattr(self.gene_set, name) for name in _POSITIONS}

    @staticmethod
    def of_arrays(arrays: Arrays) -> "Genes":
        letters, labels = (arrays[name].tobytes().decode() for name in ("letters", "labels"))
        sequence, start, end, strand = (arrays[name] for name in _POSITIONS)
        return Genes(GeneSet(sequence, start, end, strand, letters.split("\n")), Labels(*json.loads(labels)))


class _CodingGene(NamedTuple):
    gene: Gene
    protein: str
    protein_id: str
    is_placed: bool

    def content(self) -> tuple[int, int, int, str]:
        return self.gene.start, self.gene.end, self.gene.strand or 0, self.protein


def read_genes(files: GenomeFiles, job: FolderJob, held: int) -> tuple[Genes, Notes]:
    """`held` is the memory that the genomes before it take."""

    def require(memory: int) -> None:
        job.resources.require(RUNTIME_MEMORY + held + memory, "to read these genomes")

    with held_warnings(files) as warnings:
        sequences, annotation = _read_files(files, job, require)
        if isinstance(sequences, Genome) and files.is_cds and not lies_on(annotation, sequences):
            sequences = translate_records(sequences, job.genetic_code, _CODE_OPTION)
        codes: list[int] = []
        if isinstance(sequences, ProteinFile):
            genes = _of_proteins(sequences, annotation)
        elif annotation is None:
            raise InputError(
                files.sequences, "this is DNA. Put its annotation beside it, under the same name."
            )
        else:
            genes, codes = _translated(sequences, annotation)
    return _in_order(genes), Notes(codes, warnings)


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


def _of_proteins(file: ProteinFile, annotation: Annotation | None) -> list[_CodingGene]:
    proteome = make_proteome(file, annotation, Selection())
    return [
        _CodingGene(gene, proteome.letters[number], proteome.protein_ids[number], number < proteome.placed)
        for number, gene in enumerate(proteome.genes)
    ]


def _translated(genome: Genome, annotation: Annotation) -> tuple[list[_CodingGene], list[int]]:
    """The genes, and their genetic codes from the most used on."""
    lengths = dict(zip(genome.names, genome.lengths.tolist(), strict=True))
    descriptions = dict(zip(genome.names, genome.descriptions, strict=True))
    annotation = fit_annotation(annotation, lengths, genome.path, descriptions=descriptions)
    proteins = review_annotation(
        annotation, gather_from(genome), annotation.path, _CODE_OPTION, is_strict=True, is_one_of_many=True
    )
    coding = [(gene, cds) for gene in annotation.genes if (cds := gene.longest_cds)]
    genes = [
        _CodingGene(gene, protein, cds.protein_id or cds.label, is_placed=True)
        for (gene, cds), protein in zip(coding, proteins.letters(), strict=True)
        if protein
    ]
    if not genes:
        raise InputError(annotation.path, "it has no coding sequence. Give one with CDS, or the proteins.")
    if all(own.protein_id.startswith(f"{own.gene.sequence}.p") for own in genes):
        # TransDecoder's annotation of transcripts has a gene for each isoform.
        frames = [Protein(own.protein_id, own.gene.gene_id, own.protein) for own in genes]
        genes = _of_proteins(ProteinFile(annotation.path, frames), None)
    return genes, [code for code, _ in Counter(proteins.genetic_code.tolist()).most_common()]


def _in_order(genes: list[_CodingGene]) -> Genes:
    """Neither the order of a file's records nor the names of its sequences can then change a result."""
    on_sequence: dict[str, list[_CodingGene]] = defaultdict(list)
    for own in sorted(genes, key=lambda own: (own.content(), own.gene.gene_id)):
        if own.is_placed:
            on_sequence[own.gene.sequence].append(own)
    sequences = [*on_sequence.values(), *([own] for own in genes if not own.is_placed)]
    sequences.sort(key=_sequence_key)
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
    return Genes(gene_set, labels)


def _sequence_key(genes: list[_CodingGene]) -> tuple[object, ...]:
    """The ids decide only between sequences of the same content."""
    return [(own.protein, own.content()) for own in genes], [own.gene.gene_id for own in genes]
