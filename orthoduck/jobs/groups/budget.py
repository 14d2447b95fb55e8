"""The memory that the grouping of a folder needs."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from orthoduck.alignment import protein_pairs
from orthoduck.pangenome.seeking import memory_of_search
from orthoduck.proteins import search
from orthoduck.readers.folders.pairing import GenomeFiles
from orthoduck.runtime.resources import MB, RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY

PURPOSE = "for these genomes"
LEAST_TASK_MEMORY = 20 * MB
_BYTES_PER_READ_GENE = 700  # its labels and its place, here and on their way to the database
_BYTES_PER_GROUPED_GENE = 400  # its arrays, and its nodes in the trees
_BYTES_PER_DISTINCT_RESIDUE = 3  # the proteins, their representatives, and the markers
_BYTES_PER_DISTINCT_PROTEIN = 500  # its sketch, or its homologs
_PAIR_BYTES_PER_PROTEIN, _MOST_PAIR_BYTES = 10_000, 150 * MB  # the pairs within families go in batches
_MEMORY_PER_STORED_BYTE = 40  # of a compressed annotation, while it is read

# Generous guesses at what a file holds, before it is read.
_PACKED = (".gz", ".bgz", ".bz2", ".xz", ".zst", ".zip", ".2bit")
_MOST_PACKING = 4
_MOST_RESIDUES_IN_DNA = 40_000_000
_LEAST_MEAN_LENGTH = 150
_LONGEST_PROTEIN = 40_000


class Size(NamedTuple):
    genes: int
    residues: int
    distinct_proteins: int
    distinct_residues: int
    longest: int
    largest_assembly: int  # in bases; 0 if no genome has DNA

    def held(self) -> int:
        """Throughout the phylogeny, beside its tasks."""
        return (
            memory_once_read(self.genes, self.residues)
            + _BYTES_PER_GROUPED_GENE * self.genes
            + _BYTES_PER_DISTINCT_RESIDUE * self.distinct_residues
            + _BYTES_PER_DISTINCT_PROTEIN * self.distinct_proteins
            + min(_PAIR_BYTES_PER_PROTEIN * self.distinct_proteins, _MOST_PAIR_BYTES)
        )

    def least(self) -> int:
        """If few proteins are left to search after collapsing."""
        writing = memory_once_read(self.genes, self.residues) + _BYTES_PER_GROUPED_GENE * self.genes
        if self.largest_assembly:
            writing += memory_of_search(self.largest_assembly)
        return RUNTIME_MEMORY + max(self.held() + LEAST_TASK_MEMORY, writing + SMALLEST_DATABASE_MEMORY)

    def enough(self) -> int:
        """Even if no two proteins collapse."""
        task = max(search.BYTES_PER_RESIDUE * self.distinct_residues, protein_pairs.memory(self.longest))
        return max(self.least(), RUNTIME_MEMORY + self.held() + LEAST_TASK_MEMORY + task)


def memory_once_read(genes: int, residues: int) -> int:
    return residues + _BYTES_PER_READ_GENE * genes


def memory_while_reading(files: GenomeFiles) -> int:
    return 2 * _stored_bytes(files.sequences) + _MEMORY_PER_STORED_BYTE * _stored_bytes(files.genes)


def enough_for_files(genomes: Sequence[GenomeFiles]) -> int:
    """For the whole job, by the sizes of files that could not all be read."""
    residues = sum(map(_most_residues, genomes))
    genes = residues // _LEAST_MEAN_LENGTH
    longest = min(_LONGEST_PROTEIN, max(map(_most_residues, genomes)))
    size = Size(genes, residues, genes, residues, longest, max(map(_most_bases, genomes)))
    reading = memory_once_read(genes, residues) + max(map(memory_while_reading, genomes))
    return max(size.enough(), RUNTIME_MEMORY + reading)


def _most_residues(files: GenomeFiles) -> int:
    letters = _most_letters((files.sequences, *files.more_sequences))
    return letters if files.is_protein else min(letters // 3, _MOST_RESIDUES_IN_DNA)


def _most_bases(files: GenomeFiles) -> int:
    return _most_letters(files.dna if files.is_protein else (files.sequences, *files.more_sequences))


def _most_letters(paths: Sequence[Path]) -> int:
    return sum(_stored_bytes(path) * (_MOST_PACKING if path.suffix in _PACKED else 1) for path in paths)


def _stored_bytes(path: Path | None) -> int:
    return path.stat().st_size if path and path.is_file() else 0
