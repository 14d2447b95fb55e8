"""Find the nems of the proteins, by the engine and the SQL that serve the genomes."""

import itertools

import numpy as np

from orthoduck.core.columns import Segments
from orthoduck.core.rows import open_sink
from orthoduck.core.rules import KEEP_NEM, Search
from orthoduck.core.suffix_array import SuffixArrayEngine
from orthoduck.core.text import index_text
from orthoduck.database.occurrences import load_occurrences
from orthoduck.database.steps import Database
from orthoduck.proteins.genetic_codes import AMINO_ACIDS
from orthoduck.proteins.stored import Proteins

# Longer matches miss distant orthologs; at shorter ones nearly every true match is embedded by chance.
MIN_LENGTH = 5
_PARTITIONS = 4
_ROW_BYTES_PER_RESIDUE = 8  # about one row each, between distant genomes


def store_protein_nems(database: Database, proteins: Proteins) -> None:
    search = Search(MIN_LENGTH, KEEP_NEM, both_strands=False)
    engine = SuffixArrayEngine(
        proteins.residues, proteins.bounds, proteins.genome2_start, search, _PARTITIONS
    )
    pieces: list[list[np.ndarray]] = [[] for _ in range(_PARTITIONS)]
    text = index_text(np.empty(0, np.int64), proteins.bounds, proteins.genome2_start)
    segments = Segments(proteins.gene_keys, np.zeros(len(proteins.gene_keys), np.int64))
    memory = engine.least_memory()
    with database.sparing(memory + _ROW_BYTES_PER_RESIDUE * len(proteins.residues), "for the proteins"):
        engine.run(
            range(_PARTITIONS),
            lambda partition: open_sink(lambda rows: pieces[partition].append(rows.copy())),
            database.threads,
            memory,
        )
        stream = itertools.chain.from_iterable(pieces)
        load_occurrences(database, stream, text, segments, alphabet=AMINO_ACIDS, store_step="proteins/store")
