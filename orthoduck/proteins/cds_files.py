"""Translate a genome that is held in memory, or a FASTA file whose records are CDSs."""

from collections.abc import Sequence

import numpy as np

from orthoduck.core.text import join_text
from orthoduck.database.genomes import StoredGenomes
from orthoduck.errors import InputError
from orthoduck.proteins.codons import Gather
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations.records import FORWARD, Annotation, Cds, Gene, Part, Transcript
from orthoduck.readers.genomes.genome import Genome
from orthoduck.readers.proteomes.protein_file import Protein, ProteinFile


def gather_from(genome: Genome) -> Gather:
    """This uses up the genome's packed bases."""
    sizes = genome.segments.end - genome.segments.start
    words = join_text([genome.packed, []], [sizes, sizes[:0]]).words
    return gather_within(words, 0, genome)


def gather_within(words: np.ndarray, text_start: int, genome: Genome) -> Gather:
    """From the words of a joined text, in which the genome starts at `text_start`."""
    sizes = genome.segments.end - genome.segments.start
    offsets = text_start + sizes.cumsum() - sizes
    bases = StoredGenomes(words, tuple(np.array(column, np.int64) for column in (*genome.segments, offsets)))
    numbers = {name: number for number, name in enumerate(genome.names)}

    def gather(sequences: Sequence[str], starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        return bases.gather(np.fromiter(map(numbers.__getitem__, sequences), np.int64), starts, ends)

    return gather


def lies_on(annotation: Annotation | None, genome: Genome) -> bool:
    """If so, its records are the annotation's sequences, however much they look like CDSs."""
    annotated = {gene.sequence for gene in annotation.genes} if annotation else set()
    return not annotated.isdisjoint(genome.names)


def translate_records(records: Genome, genetic_code: int | None, code_option: str) -> ProteinFile:
    """The proteins of a file of CDSs. Records with a stop codon inside, such as RNA genes, are left out."""
    genes = []
    for name, length, description in zip(
        records.names, records.lengths.tolist(), records.descriptions, strict=True
    ):
        if length:
            cds = Cds(name, [Part(name, 0, length, FORWARD, 0)], genetic_code=genetic_code, is_phased=False)
            transcripts = [Transcript(name, "mRNA", 0, length, [cds])]
            genes.append(
                Gene(name, name, 0, length, FORWARD, description=description, transcripts=transcripts)
            )
    annotation = Annotation(records.path, genes=genes)
    translated = review_annotation(
        annotation, gather_from(records), records.path, code_option, is_strict=True
    )
    proteins = [
        Protein(gene.gene_id, gene.description or "", residues)
        for gene, residues in zip(genes, translated.letters(), strict=True)
        if residues and "*" not in residues
    ]
    if not proteins:
        raise InputError(records.path, "none of its records is a whole coding sequence. Give the proteins.")
    return ProteinFile(records.path, proteins, records.file_sha256)
