"""Gather each call's co-orthologs into a family, and tell which copy is the parent."""

import itertools

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.orthology import words
from orthoduck.orthology.components import label_components
from orthoduck.orthology.rules import RULES
from orthoduck.parameters.search import SHARED_KMERS
from orthoduck.proteins.pairs import align_wanted
from orthoduck.proteins.stored import GeneProteins

_CAREFUL_ROUNDS = 40


def find_pieces(database: Database) -> None:
    """From chosen_pair to the temporary tables called_gene, neighbour, seen_pair, anchor and gene_piece."""
    for step in ("calls/find_neighbours", "families/anchor", "families/find_pieces"):
        database.apply(f"orthology/{step}", **RULES)


def find_families(database: Database, genes: GeneProteins) -> None:
    """From what `find_pieces` leaves to the temporary tables member and node."""
    align_wanted(database, genes, "orthology/families/propose", word=SHARED_KMERS.kmer_length, **RULES)
    database.apply("orthology/families/start_clades", **RULES)
    for round_number in itertools.count():
        if not database.value("orthology/families/merge_clades", in_haste=round_number >= _CAREFUL_ROUNDS):
            break
    noncoding = database.execute("orthology/families/list_noncoding").fetchnumpy()
    copy, sibling, ortholog = noncoding.values()
    shared = words.shared_words(database, np.tile(sibling, 2), np.concatenate([copy, ortholog])).reshape(
        2, -1
    )
    with database.staged(
        shared_words=noncoding | {"to_sibling": shared[0], "sibling_to_ortholog": shared[1]}
    ):
        database.apply("orthology/families/gather", word=SHARED_KMERS.kmer_length, **RULES)
    label_components(database)


def store_families(database: Database) -> None:
    for step in ("count_neighbours", "match_flanks", "judge"):
        database.apply(f"orthology/families/{step}", **RULES)
