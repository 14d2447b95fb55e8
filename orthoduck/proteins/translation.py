"""Store annotations with their phases settled, and translate the longest coding sequence of each gene."""

from collections.abc import Sequence

import numpy as np

from orthoduck.database.annotations import store_annotation
from orthoduck.database.genomes import gather_letters
from orthoduck.database.steps import Database
from orthoduck.proteins.codons import Spliced
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations.records import Annotation

_COLUMNS = ("genetic_code", "has_inner_stop", "has_partial_codon", "has_unknown_code")


def add_annotation(database: Database, genome: int, annotation: Annotation) -> None:
    """Replace the genes of a genome, and say what was read. The caller recomputes what follows from them."""
    ids = dict(database.rows("database/annotations/sequence_ids", genome=genome))

    def gather(sequences: Sequence[str], starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        return _gather(database, np.array([ids[name] for name in sequences], np.int32), starts, ends)

    review_annotation(annotation, gather, f"Genome {genome}", f"--genetic-code{genome}")
    store_annotation(database, genome, annotation)


def store_proteins(database: Database) -> None:
    """Fill the table `protein` from the stored coding sequences."""
    pieces = database.execute("proteins/longest_coding").fetchnumpy()
    letters = _gather(database, pieces["sequence_id"], pieces["start"], pieces["end"])
    first = np.flatnonzero(np.diff(pieces["gene_key"], prepend=-1))
    keys = pieces["gene_key"][first]
    index = {key: index for index, key in enumerate(keys.tolist())}
    recoded = [(index[key], at, name) for key, at, name in database.rows("proteins/longest_exceptions")]
    spliced = Spliced.of_parts(letters, pieces["end"] - pieces["start"], pieces["is_reverse"], first)
    proteins = spliced.read(pieces["phase"][first], pieces["genetic_code"][first], recoded)
    table = {column: getattr(proteins, column) for column in _COLUMNS}
    table |= {"gene_key": keys, "letters": np.array(proteins.letters(), object)}
    with database.staged(new_protein=table):
        database.apply("proteins/store_proteins")


def _gather(database: Database, sequence_ids: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The letters of intervals in any order; the database gives them only in order of sequence."""
    order = np.argsort(sequence_ids, kind="stable")
    letters = gather_letters(database, sequence_ids[order], starts[order], ends[order])
    lengths, offsets = ends - starts, np.empty(len(order), np.int64)
    offsets[order] = np.cumsum(lengths[order]) - lengths[order]
    runs = np.flatnonzero(np.diff(sequence_ids, prepend=-1))  # each lies in `letters` as one stretch
    stretches = zip(offsets[runs].tolist(), np.add.reduceat(lengths, runs).tolist(), strict=True)
    return np.concatenate([letters[:0], *(letters[offset : offset + size] for offset, size in stretches)])
