"""Read one genome's coding genes, with their proteins, into an order that follows from their content."""

import hashlib
import json
import os
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.core.text import join_text
from orthoduck.database.genomes import StoredGenomes
from orthoduck.errors import InputError
from orthoduck.jobs.groups.cache import Arrays
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.orthology.gene_sets import GeneSet
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations import Annotation, fit_annotation, read_annotation
from orthoduck.readers.annotations.records import Gene
from orthoduck.readers.folders.pairing import GenomeFiles
from orthoduck.readers.genomes.genome import Genome
from orthoduck.readers.genomes.genome_file import read_sequences
from orthoduck.readers.genomes.selection import Selection
from orthoduck.readers.proteomes.proteome import make_proteome
from orthoduck.runtime.resources import RUNTIME_MEMORY

_PLACES = ("sequence", "start", "end", "strand")


class Labels(NamedTuple):
    """What is told to users and is no evidence. Each list runs beside the gene set."""

    gene_id: list[str]
    name: list[str | None]
    description: list[str | None]
    chrom: list[str | None]  # None for a gene without a place


class Genes(NamedTuple):
    gene_set: GeneSet
    labels: Labels

    def digest(self) -> str:
        digest = hashlib.sha256("\n".join(self.gene_set.letters).encode())
        for name in _PLACES:
            digest.update(getattr(self.gene_set, name).astype("<i8").data)
        return digest.hexdigest()

    def as_arrays(self) -> Arrays:
        texts = {"letters": "\n".join(self.gene_set.letters), "labels": json.dumps(self.labels)}
        arrays = {name: np.frombuffer(text.encode(), np.uint8) for name, text in texts.items()}
        return arrays | {name: getattr(self.gene_set, name) for name in _PLACES}

    @staticmethod
    def of_arrays(arrays: Arrays) -> "Genes":
        letters, labels = (arrays[name].tobytes().decode() for name in ("letters", "labels"))
        sequence, start, end, strand = (arrays[name] for name in _PLACES)
        return Genes(GeneSet(sequence, start, end, strand, letters.split("\n")), Labels(*json.loads(labels)))


def read_genes(files: GenomeFiles, job: FolderJob, held: int) -> Genes:
    """`held` is the memory that the genomes before it take."""

    def require(memory: int) -> None:
        job.resources.require(RUNTIME_MEMORY + held + memory, "to read these genomes")

    annotation, sequences, errors = None, None, []
    try:
        sequences = read_sequences(os.fspath(files.sequences), Selection(), on_growth=require)
    except InputError as error:
        errors.append(error)
    try:
        if files.genes and not (errors and files.genes == files.sequences):
            annotation = read_annotation(files.genes, job.biotypes, genetic_code=job.genetic_code)
    except InputError as error:
        errors.append(error)
    if errors or sequences is None:
        raise ExceptionGroup("bad files", errors)
    if not isinstance(sequences, Genome):
        proteome = make_proteome(sequences, annotation, Selection())
        return _in_order(proteome.genes, proteome.letters, proteome.placed)
    if annotation is None:
        raise InputError(files.sequences, "this is DNA. Put its annotation beside it, under the same name.")
    genes, letters = _translated(sequences, annotation, files.name)
    if not genes:
        raise InputError(annotation.path, "it has no coding sequence. Give one with CDS, or the proteins.")
    return _in_order(genes, letters, len(genes))


def _translated(genome: Genome, annotation: Annotation, title: str) -> tuple[list[Gene], list[str]]:
    lengths = dict(zip(genome.names, genome.lengths.tolist(), strict=True))
    descriptions = dict(zip(genome.names, genome.descriptions, strict=True))
    annotation = fit_annotation(annotation, lengths, genome.path, descriptions=descriptions)
    sizes = genome.segments.end - genome.segments.start
    words = join_text([genome.packed, []], [sizes, sizes[:0]]).words
    columns = (*genome.segments, sizes.cumsum() - sizes)
    bases = StoredGenomes(words, tuple(np.array(column, np.int64) for column in columns))
    numbers = {name: number for number, name in enumerate(genome.names)}

    def gather(sequences: Sequence[str], starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        return bases.gather(np.array([numbers[name] for name in sequences]), starts, ends)

    proteins = review_annotation(annotation, gather, title, "--genetic-code", is_strict=True).letters()
    coding = [gene for gene in annotation.genes if gene.longest_coding]
    kept = [at for at, letters in enumerate(proteins) if letters]
    return [coding[at] for at in kept], [proteins[at] for at in kept]


def _in_order(genes: list[Gene], letters: list[str], placed: int) -> Genes:
    """Neither the order of a file's records nor the names of its sequences can then change a result."""
    rows_of: dict[str | int, list[tuple[str, int, int, int, str, int]]] = defaultdict(list)
    for at, gene in enumerate(genes):
        row = (letters[at], gene.start, gene.end, gene.strand or 0, gene.gene_id, at)
        rows_of[gene.sequence if at < placed else at].append(row)
    sequences = [sorted(rows, key=lambda row: (row[1:4], row)) for rows in rows_of.values()]
    sequences.sort(key=lambda rows: ([row[:4] for row in rows], rows))
    proteins, start, end, strand, ids, order = zip(*(row for rows in sequences for row in rows), strict=True)
    gene_set = GeneSet(
        np.repeat(np.arange(len(sequences)), list(map(len, sequences))),
        np.array(start, np.int64),
        np.array(end, np.int64),
        np.array(strand, np.int64),
        list(proteins),
    )
    names, descriptions = [genes[at].name for at in order], [genes[at].description for at in order]
    chroms = [genes[at].sequence if at < placed else None for at in order]
    return Genes(gene_set, Labels(list(ids), names, descriptions, chroms))
