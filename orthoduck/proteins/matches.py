"""Find the nems of the proteins with the suffix-array engine, and store them by the SQL of the genomes."""

from contextlib import AbstractContextManager
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.core.columns import Segments
from orthoduck.core.rows import open_sink
from orthoduck.core.rules import KEEP_NEM, Search
from orthoduck.core.suffix_array import NODE_BYTES, SuffixArrayEngine
from orthoduck.core.text import Text, index_text
from orthoduck.database.occurrences import load_occurrences
from orthoduck.database.steps import Database
from orthoduck.proteins.stored import GeneProteins
from orthoduck.runtime.resources import MB

_BYTES_PER_RESIDUE = 14  # the residues, the suffix and LCP arrays, and the rows that are found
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
    residues = np.concatenate([proteins.residues_of(number) for number in genes.numbers.tolist()])
    bounds = np.append(0, proteins.lengths[genes.numbers].cumsum())
    genome1_genes = np.count_nonzero(genes.genomes == 1)
    genome2_start = int(bounds[genome1_genes])
    search = Search(min_length, KEEP_NEM, both_strands=False)
    engine = SuffixArrayEngine(residues, bounds, genome2_start, search, partition_count=threads)

    rows_by_partition: list[list[np.ndarray]] = [[] for _ in range(threads)]

    def sink_for(partition: int) -> AbstractContextManager[np.ndarray]:
        return open_sink(lambda rows: rows_by_partition[partition].append(rows.copy()))

    deepest_paths = threads * proteins.longest * NODE_BYTES
    engine.run(range(threads), sink_for, threads, engine.least_memory() + deepest_paths)
    return FoundNems(
        rows=[piece for pieces in rows_by_partition for piece in pieces],
        text=index_text(np.empty(0, np.int64), bounds, genome2_start),
        segments=Segments(genes.gene_keys, np.zeros(len(genes.gene_keys), np.int64)),
    )


def store_found_nems(database: Database, found: FoundNems) -> None:
    load_occurrences(
        database, found.rows, found.text, found.segments, alphabet=AMINO_ACIDS, store_step="proteins/store"
    )


def store_protein_nems(database: Database, genes: GeneProteins, min_length: int) -> None:
    with database.sparing(nem_memory(genes), "for the proteins"):
        store_found_nems(database, find_protein_nems(genes, min_length, database.threads))
