"""Store annotations with their phases and genetic codes settled, and translate each gene's longest CDS."""

from collections.abc import Sequence

import numpy as np

from orthoduck.database.annotations import store_annotation
from orthoduck.database.genomes import gather_letters
from orthoduck.database.steps import Database
from orthoduck.proteins.codons import Spliced
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations.records import Annotation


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
    bases = _gather(database, pieces["sequence_id"], pieces["start"], pieces["end"])
    first_pieces = _run_starts(pieces["gene_key"])
    gene_keys = pieces["gene_key"][first_pieces]
    index_of_gene = {key: index for index, key in enumerate(gene_keys.tolist())}
    recoded = [
        (index_of_gene[key], bases_before, amino_acid)
        for key, bases_before, amino_acid in database.rows("proteins/longest_exceptions")
    ]
    spliced = Spliced.of_parts(bases, pieces["end"] - pieces["start"], pieces["is_reverse"], first_pieces)
    proteins = spliced.translate(pieces["phase"][first_pieces], pieces["genetic_code"][first_pieces], recoded)
    table = {
        "gene_key": gene_keys,
        "letters": np.array(proteins.letters(), object),
        "genetic_code": proteins.genetic_code,
        "has_inner_stop": proteins.has_inner_stop,
        "has_partial_codon": proteins.has_partial_codon,
        "has_unknown_code": proteins.has_unknown_code,
    }
    with database.staged(new_protein=table):
        database.apply("proteins/store_proteins")
    database.apply("database/annotations/name_proteins")


def _run_starts(ids: np.ndarray) -> np.ndarray:
    """Where each run of equal ids starts."""
    return np.flatnonzero(np.diff(ids, prepend=-1))


def _gather(database: Database, sequence_ids: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The bases of intervals in any order; the database gives them only in order of sequence."""
    order = np.argsort(sequence_ids, kind="stable")
    bases = gather_letters(database, sequence_ids[order], starts[order], ends[order])
    lengths = ends - starts
    offsets = np.empty(len(order), np.int64)
    offsets[order] = np.cumsum(lengths[order]) - lengths[order]
    # The sort is stable, so the intervals of a run on one sequence are still side by side.
    runs = _run_starts(sequence_ids)
    run_offsets, run_lengths = offsets[runs].tolist(), np.add.reduceat(lengths, runs).tolist()
    slices = [
        bases[offset : offset + length] for offset, length in zip(run_offsets, run_lengths, strict=True)
    ]
    return np.concatenate(slices) if slices else bases
