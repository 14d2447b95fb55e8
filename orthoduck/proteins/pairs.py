"""Fill the temporary table protein_pair with alignments: first those that seeds propose, then on request."""

from typing import Any

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.proteins import alignment, search
from orthoduck.proteins.stored import GeneProteins
from orthoduck.runtime.threads import Meanwhile, idle, run_beside


def start_pairs(database: Database, genes: GeneProteins) -> None:
    lengths = genes.proteins.lengths[genes.numbers]
    with database.staged(
        numbered_gene={"gene_key": genes.gene_keys, "protein": genes.numbers, "length": lengths}
    ):
        database.apply("proteins/start_pairs")


def align_proposed(database: Database, genes: GeneProteins, meanwhile: Meanwhile = idle) -> None:
    """The search needs no database, which `meanwhile` may use."""
    members = genes.members()
    residues = sum(int(genes.proteins.lengths[own].sum()) for own in members)
    memory = search.BYTES_PER_RESIDUE * residues + alignment.memory(genes.proteins, database.threads)

    def search_and_align(_: object) -> tuple[alignment.Pairs, alignment.Alignments]:
        pairs = search.propose_pairs(genes.proteins, members, database.threads)
        return pairs, alignment.align(genes.proteins, pairs, database.threads)

    with database.sparing(memory, "for the proteins"):
        _add(database, genes, *run_beside(search_and_align, meanwhile))
    align_wanted(database, genes, "proteins/want_twins")


def align_wanted(database: Database, genes: GeneProteins, step: str, **parameters: Any) -> None:
    """Align the pairs of genes that a step puts in the table wanted_pair, unless that has been done."""
    database.apply(step, **parameters)
    columns = database.execute("proteins/list_unaligned").fetchnumpy()
    pairs = alignment.Pairs(*(np.asarray(column, np.int64) for column in columns.values()))
    _add(database, genes, pairs, alignment.align(genes.proteins, pairs, database.threads))


def _add(
    database: Database, genes: GeneProteins, pairs: alignment.Pairs, found: alignment.Alignments
) -> None:
    if len(pairs.query):
        lengths = genes.proteins.lengths
        sizes = {"length1": lengths[pairs.query], "length2": lengths[pairs.target]}
        with database.staged(new_alignment=pairs._asdict() | found._asdict() | sizes):
            database.apply("proteins/add_pairs")
