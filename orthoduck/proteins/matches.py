"""Find the nems of the proteins of two genomes, and store them by the SQL of the genomes."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.core.columns import Segments
from orthoduck.core.text import NULL, Text, index_text
from orthoduck.database.occurrences import load_occurrences
from orthoduck.database.steps import Database
from orthoduck.proteins.nems import PADDING, find_nems
from orthoduck.proteins.stored import GeneProteins
from orthoduck.runtime.jit import get, kernel, put
from orthoduck.runtime.resources import MB

_BYTES_PER_RESIDUE = 12  # the symbols, the words of their suffixes, and the rows that are found
_LEAST_MEMORY = 40 * MB


class FoundNems(NamedTuple):
    """The nems of the proteins, ready to be stored."""

    rows: list[np.ndarray]  # the stream of `core.rows`, in pieces
    text: Text  # where each gene's protein lies; it holds no residues
    segments: Segments


def nem_memory(genes: GeneProteins) -> int:
    """The bytes that `find_protein_nems` needs."""
    return _LEAST_MEMORY + _BYTES_PER_RESIDUE * int(genes.proteins.lengths[genes.numbers].sum())


def find_protein_nems(genes: GeneProteins, min_length: int, threads: int) -> FoundNems:
    """This touches no database, so it can run on a thread beside other work."""
    proteins = genes.proteins
    bounds = np.append(0, proteins.lengths[genes.numbers] + 1).cumsum()  # each with the NULL after it
    symbols = np.full(bounds[-1] + PADDING, NULL, np.uint8)
    _copy_proteins(proteins.residues, proteins.starts[genes.numbers], bounds, symbols)
    genome2_start = int(bounds[np.count_nonzero(genes.genomes == 1)])
    return FoundNems(
        rows=find_nems(symbols, genome2_start, min_length, threads),
        text=index_text(np.empty(0, np.int64), bounds, genome2_start),
        segments=Segments(genes.gene_keys, np.zeros(len(genes.gene_keys), np.int64)),
    )


@kernel
def _copy_proteins(residues: np.ndarray, starts: np.ndarray, bounds: np.ndarray, symbols: np.ndarray) -> None:
    for gene in range(len(starts)):
        source, target = starts[gene], bounds[gene]
        for offset in range(bounds[gene + 1] - target - 1):
            put(symbols, target + offset, get(residues, source + offset))


def store_found_nems(database: Database, found: FoundNems) -> None:
    load_occurrences(
        database, found.rows, found.text, found.segments, alphabet=AMINO_ACIDS, store_step="proteins/store"
    )


def store_protein_nems(database: Database, genes: GeneProteins, min_length: int) -> None:
    with database.sparing(nem_memory(genes), "for the proteins"):
        store_found_nems(database, find_protein_nems(genes, min_length, database.threads))
