"""Store annotations with their phases and genetic codes settled, and translate each gene's longest CDS."""

from collections.abc import Sequence

import numpy as np

from orthoduck.database.annotations import sequence_ids, store_annotation
from orthoduck.database.genomes import gather_letters
from orthoduck.database.steps import Database
from orthoduck.proteins.codons import Gather, Proteins, Spliced, translate
from orthoduck.proteins.genetic_codes import STANDARD
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations.records import Annotation
from orthoduck.readers.proteomes.proteome import Proteome

ProteinRows = dict[str, np.ndarray]  # the columns of the table `protein`


def add_annotation(
    database: Database, genome: int, annotation: Annotation, gather: Gather | None = None
) -> ProteinRows:
    """Replace the genes of a genome, say what was read, and give their proteins.

    Without a `gather`, the bases are read from the database.
    """
    longest = [gene.longest_cds for gene in annotation.genes]
    cdss = [cds for cds in longest if cds]
    has_unsettled_exception = any(cds.transl_except and not cds.is_phased for cds in cdss)
    gather = gather or _stored_gather(database, genome)
    proteins = review_annotation(annotation, gather, f"Genome {genome}", f"--genetic-code{genome}")
    if has_unsettled_exception:  # only its phase shows which of them are in frame
        proteins = translate(cdss, gather)
    keys = store_annotation(database, genome, annotation)[
        np.array([cds is not None for cds in longest], bool)
    ]
    return _rows(keys, proteins, [cds.protein_id or cds.label for cds in cdss])


def given_rows(keys: np.ndarray, proteome: Proteome) -> ProteinRows:
    """`keys` are those of its genes."""
    return {
        "gene_key": keys,
        "letters": np.array(proteome.letters, object),
        "protein_id": np.array(proteome.protein_ids, object),
        "genetic_code": np.full(len(keys), STANDARD),
        "has_inner_stop": np.array(["*" in letters for letters in proteome.letters], bool),
        "has_partial_codon": np.zeros(len(keys), bool),
        "has_unknown_code": np.zeros(len(keys), bool),
    }


def store_protein_rows(database: Database, genomes: Sequence[ProteinRows]) -> None:
    """Replace the table `protein`."""
    orders = [np.argsort(rows["gene_key"]) for rows in genomes]
    table = {
        name: np.concatenate([rows[name][order] for rows, order in zip(genomes, orders, strict=True)])
        for name in genomes[0]
    }
    with database.staged(new_protein=table):
        database.apply("proteins/store_proteins")


def store_proteins(database: Database) -> None:
    """Fill the table `protein` from the stored coding sequences."""
    database.apply("proteins/find_longest")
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
    ids = dict(database.rows("proteins/longest_ids"))
    with database.staged(new_protein=_rows(gene_keys, proteins, [ids[key] for key in index_of_gene])):
        database.apply("proteins/store_proteins")


def _rows(keys: np.ndarray, proteins: Proteins, protein_ids: list[str]) -> ProteinRows:
    return {
        "gene_key": keys,
        "letters": np.array(proteins.letters(), object),
        "protein_id": np.array(protein_ids, object),
        "genetic_code": proteins.genetic_code,
        "has_inner_stop": proteins.has_inner_stop,
        "has_partial_codon": proteins.has_partial_codon,
        "has_unknown_code": proteins.has_unknown_code,
    }


def _stored_gather(database: Database, genome: int) -> Gather:
    ids = sequence_ids(database, genome)

    def gather(sequences: Sequence[str], starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        return _gather(database, np.array([ids[name] for name in sequences], np.int32), starts, ends)

    return gather


def _run_starts(ids: np.ndarray) -> np.ndarray:
    """Where each run of equal ids starts."""
    return np.flatnonzero(np.diff(ids, prepend=-1))


def _gather(database: Database, ids: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The bases of intervals in any order; the database gives them only in order of sequence."""
    order = np.argsort(ids, kind="stable")
    bases = gather_letters(database, ids[order], starts[order], ends[order])
    lengths = ends - starts
    offsets = np.empty(len(order), np.int64)
    offsets[order] = np.cumsum(lengths[order]) - lengths[order]
    # The sort is stable, so the intervals of a run on one sequence are still side by side.
    runs = _run_starts(ids)
    run_offsets, run_lengths = offsets[runs].tolist(), np.add.reduceat(lengths, runs).tolist()
    slices = [
        bases[offset : offset + length] for offset, length in zip(run_offsets, run_lengths, strict=True)
    ]
    return np.concatenate(slices) if slices else bases
