"""Fill the temporary table protein_pair with alignments: first those that seeds propose, then on request."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from orthoduck.alignment import protein_pairs
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.database.steps import Database
from orthoduck.proteins import search
from orthoduck.proteins.stored import GeneProteins
from orthoduck.runtime.resources import RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY
from orthoduck.runtime.threads import Meanwhile, idle, run_beside


def start_pairs(database: Database, genes: GeneProteins) -> None:
    lengths = genes.proteins.lengths[genes.numbers]
    with database.staged(
        numbered_gene={"gene_key": genes.gene_keys, "protein": genes.numbers, "length": lengths}
    ):
        database.apply("proteins/start_pairs")


def align_proposed(database: Database, genes: GeneProteins, meanwhile: Meanwhile = idle) -> None:
    _add(database, genes, *search_and_align(database, genes.proteins, genes.members(), meanwhile))
    align_wanted(database, genes, "proteins/want_twins")


def align_wanted(database: Database, genes: GeneProteins, step: str, **parameters: Any) -> None:
    """Align the pairs of genes that a step puts in the table wanted_pair, unless that has been done."""
    database.apply(step, **parameters)
    columns = database.execute("proteins/list_unaligned").fetchnumpy()
    pairs = protein_pairs.Pairs(*(np.asarray(column, np.int64) for column in columns.values()))
    _add(
        database, genes, pairs, protein_pairs.align(genes.proteins, pairs, _threads(database, genes.proteins))
    )


def search_and_align(
    database: Database, proteins: ProteinSet, members: Sequence[np.ndarray], meanwhile: Meanwhile = idle
) -> tuple[protein_pairs.Pairs, protein_pairs.Alignments]:
    """This takes only memory from the database, which `meanwhile` may use."""
    searching = search.BYTES_PER_RESIDUE * sum(int(proteins.lengths[own].sum()) for own in members)
    threads = _threads(database, proteins, searching)

    def work(_: object) -> tuple[protein_pairs.Pairs, protein_pairs.Alignments]:
        pairs = search.propose_pairs(proteins, members, database.threads)
        return pairs, protein_pairs.align(proteins, pairs, threads)

    with database.sparing(searching + threads * protein_pairs.memory(proteins.longest), "for the proteins"):
        return run_beside(work, meanwhile)


def _threads(database: Database, proteins: ProteinSet, searching: int = 0) -> int:
    """Each thread that aligns needs room of its own, out of what DuckDB can spare."""
    free = database.resources.memory - RUNTIME_MEMORY - SMALLEST_DATABASE_MEMORY - searching
    return max(1, min(database.threads, free // 2 // max(1, protein_pairs.memory(proteins.longest))))


def _add(
    database: Database, genes: GeneProteins, pairs: protein_pairs.Pairs, found: protein_pairs.Alignments
) -> None:
    if len(pairs.query):
        lengths = genes.proteins.lengths
        sizes = {"length1": lengths[pairs.query], "length2": lengths[pairs.target]}
        with database.staged(new_alignment=pairs._asdict() | found._asdict() | sizes):
            database.apply("proteins/add_pairs")
