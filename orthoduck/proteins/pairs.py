"""Fill the temporary table protein_pair with alignments: first those that seeds propose, then on request."""

from typing import Any

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.proteins import alignment, search
from orthoduck.proteins.stored import GeneProteins


def start_pairs(database: Database, genes: GeneProteins) -> None:
    lengths = genes.proteins.lengths[genes.numbers]
    with database.staged(
        numbered_gene={"gene_key": genes.gene_keys, "protein": genes.numbers, "length": lengths}
    ):
        database.apply("proteins/start_pairs")


def align_proposed(database: Database, genes: GeneProteins) -> None:
    members = genes.members()
    residues = sum(int(genes.proteins.lengths[own].sum()) for own in members)
    memory = search.BYTES_PER_RESIDUE * residues + alignment.memory(genes.proteins, database.threads)
    with database.sparing(memory, "for the proteins"):
        _add(database, genes, search.propose_pairs(genes.proteins, members, database.threads))
    align_wanted(database, genes, "proteins/want_twins")


def align_wanted(database: Database, genes: GeneProteins, step: str, **parameters: Any) -> None:
    """Align the pairs of genes that a step puts in the table wanted_pair, unless that has been done."""
    database.apply(step, **parameters)
    columns = database.execute("proteins/list_unaligned").fetchnumpy()
    _add(database, genes, alignment.Pairs(*(np.asarray(column, np.int64) for column in columns.values())))


def _add(database: Database, genes: GeneProteins, pairs: alignment.Pairs) -> None:
    if len(pairs.query):
        found, lengths = alignment.align(genes.proteins, pairs, database.threads), genes.proteins.lengths
        sizes = {"length1": lengths[pairs.query], "length2": lengths[pairs.target]}
        with database.staged(new_alignment=pairs._asdict() | found._asdict() | sizes):
            database.apply("proteins/add_pairs")
