"""Find the nems of the proteins, and classify them by the SQL that serves the genomes."""

import numpy as np

from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.core.columns import Segments
from orthoduck.core.rules import KEEP_NEM, Search
from orthoduck.core.text import NULL, index_text
from orthoduck.database.occurrences import load_occurrences
from orthoduck.database.steps import Database
from orthoduck.proteins.stored import GeneProteins
from orthoduck.proteins.suffix_sort import BYTES_PER_RESIDUE, SPARE, find_rows
from orthoduck.runtime.resources import MB

_LEAST_MEMORY = 40 * MB


def store_protein_nems(database: Database, genes: GeneProteins, min_length: int) -> None:
    starts, lengths = genes.proteins.starts[genes.numbers], genes.proteins.lengths[genes.numbers]
    spans = zip(starts.tolist(), (starts + lengths + 1).tolist(), strict=True)
    ends = np.zeros(SPARE, np.uint8)
    symbols = np.concatenate([ends[:1], *(genes.proteins.residues[start:end] for start, end in spans), ends])
    bounds = np.concatenate([[1], lengths + 1]).cumsum()
    symbols[bounds - 1] = NULL
    genome2_start = int(bounds[np.count_nonzero(genes.gene_keys % 2 == 0)])
    search = Search(min_length, KEEP_NEM, both_strands=False)
    text = index_text(np.empty(0, np.int64), np.append(0, bounds[1:]), genome2_start)
    segments = Segments(
        genes.gene_keys, np.append(-1, np.zeros(len(genes.gene_keys) - 1, np.int64))
    )  # past the first NULL
    with database.sparing(_LEAST_MEMORY + BYTES_PER_RESIDUE * len(symbols), "for the proteins"):
        stream = find_rows(symbols, genome2_start, int(lengths.max()), search, database.threads)
        load_occurrences(database, stream, text, segments, alphabet=AMINO_ACIDS, store_step="proteins/store")
