"""Call orthologs from all the evidence: nucleotide nems, protein alignments, and neighbouring genes."""

import logging

from orthoduck.database.steps import Database
from orthoduck.orthology.families import find_families, find_pieces, store_families
from orthoduck.orthology.hits import cover_hits, score_hits
from orthoduck.orthology.rules import RULES
from orthoduck.parameters.search import PROTEIN_NEMS
from orthoduck.proteins.matches import store_protein_nems
from orthoduck.proteins.pairs import align_proposed, align_wanted, start_pairs
from orthoduck.proteins.stored import GeneProteins
from orthoduck.runtime.threads import Meanwhile, idle

_ROUNDS = 2  # of looking between the calls, counting neighbours and choosing again
_SHORTEST_PROPOSING_NEM = 9


def score_proteins(
    database: Database, min_length: int = PROTEIN_NEMS.min_length, meanwhile: Meanwhile = idle
) -> GeneProteins:
    """Match and align the table `protein` as it stands. This needs no nucleotide nem."""
    genes = GeneProteins.load(database)
    start_pairs(database, genes)
    if all(map(len, genes.members())):
        store_protein_nems(database, genes, min_length)
        align_proposed(database, genes, meanwhile)
        align_wanted(database, genes, "proteins/want_nem_pairs", shortest=_SHORTEST_PROPOSING_NEM)
    return genes


def call_orthologs(database: Database, genes: GeneProteins) -> None:
    """Recompute all else that follows from the genes, once `score_proteins` has run."""
    score_hits(database)
    database.apply("orthology/calls/weigh_nucleotides", **RULES)
    choose_orthologs(database, genes)
    database.apply("orthology/calls/store", **RULES)
    find_families(database, genes)
    store_families(database)
    cover_hits(database)


def choose_orthologs(database: Database, genes: GeneProteins) -> None:
    """From the tables gene, nucleotide_hit and protein_pair to supported_pair and chosen_pair."""
    database.apply("orthology/calls/start")
    for round_number in range(1 + _ROUNDS):
        database.apply("orthology/calls/find_neighbours", **RULES)
        if round_number:
            align_wanted(database, genes, "orthology/calls/look_between", **RULES)
        for step in ("weigh", "count_neighbours", "choose"):
            database.apply(f"orthology/calls/{step}", **RULES)
    find_pieces(database)
    if database.value("orthology/families/call_longest_pieces"):
        find_pieces(database)


def supply_families(database: Database) -> None:
    """For a file of format 1, find the co-orthologs of its calls. They last as long as the connection."""
    if not database.value("orthology/families/are_missing"):
        return
    logging.getLogger("orthoduck").info("Seeking this file's co-orthologs; `annotate` would store them.")
    genes = GeneProteins.load(database)
    start_pairs(database, genes)
    if all(map(len, genes.members())):
        align_proposed(database, genes)
    align_wanted(database, genes, "orthology/families/recall")
    for step in ("start", "take_stored", "find_neighbours", "weigh", "count_neighbours"):
        database.execute(f"orthology/calls/{step}", **RULES)
    find_pieces(database)
    find_families(database, genes)
    store_families(database)
