"""The comparison of two gene sets, from their stored proteins to the stored orthologs.

Every command that calls orthologs comes through here. `steps.py` lists the SQL.
"""

import logging

from orthoduck.database.steps import Database
from orthoduck.orthology import steps
from orthoduck.orthology.aligned_proteins import AlignedProteins
from orthoduck.orthology.families import find_families
from orthoduck.orthology.hits import cover_hits, score_hits
from orthoduck.parameters.orthology import CALLS
from orthoduck.parameters.search import PROTEIN_NEMS
from orthoduck.proteins.matches import store_protein_nems
from orthoduck.runtime.progress import Listener, stage
from orthoduck.runtime.threads import Meanwhile, idle


class GeneComparison:
    """Its two halves are apart because the first needs no nucleotide nem, and can run beside their sort."""

    def __init__(self, database: Database, listener: Listener | None = None) -> None:
        self._database = database
        self._listener = listener
        self._proteins = AlignedProteins(database)

    def run(self) -> None:
        self.align_proteins()
        self.call_orthologs()

    def align_proteins(self, meanwhile: Meanwhile = idle) -> None:
        with stage("Matching proteins", self._listener if meanwhile is idle else None):
            self._proteins.search(meanwhile)

    def call_orthologs(self) -> None:
        database = self._database
        with stage("Calling orthologs", self._listener):
            score_hits(database)
            steps.WEIGH_NUCLEOTIDES.run(database)
            _choose_calls(database, self._proteins)
            _find_fragments(database)
            if steps.CALL_LONGEST.run(database):
                _find_fragments(database)
            steps.STORE_FRAGMENTS.run(database)
            steps.STORE_CALLS.run(database)
            find_families(database, self._proteins)
            cover_hits(database)
            steps.GRADE_CALLS.run(database)
            if self._proteins.are_in_both_genomes:
                store_protein_nems(database, self._proteins.genes, _shortest_protein_nem(database))


def supply_families(database: Database) -> None:
    """For a file of format 1, find the co-orthologs of its calls. They last as long as the connection."""
    if not database.value("orthology/families/are_missing"):
        return
    logging.getLogger("orthoduck").info("Seeking this file's co-orthologs; `annotate` would store them.")
    proteins = AlignedProteins(database)
    proteins.search()
    steps.RECALL_EVIDENCE.run(database)
    proteins.align_wanted()
    steps.START_CALLS.run(database)
    steps.RECALL_CALLS.run(database)
    steps.FIND_NEIGHBOURS.run(database)
    steps.GATHER_EVIDENCE.run(database)
    steps.SCORE_PAIRS.run(database)
    _find_fragments(database)
    steps.STORE_FRAGMENTS.run(database)
    find_families(database, proteins)
    steps.GRADE_CALLS.run(database)


def _shortest_protein_nem(database: Database) -> int:
    has_proteome = database.value("database/proteomes")
    return PROTEIN_NEMS.min_length_of_proteomes if has_proteome else PROTEIN_NEMS.min_length


def _choose_calls(database: Database, proteins: AlignedProteins) -> None:
    """Call by sequence alone, and then again with the context that those calls give."""
    steps.START_CALLS.run(database)
    for context_round in range(1 + CALLS.context_rounds):
        steps.FIND_NEIGHBOURS.run(database)
        if context_round > 0:
            steps.FIND_INTERVALS.run(database)
            steps.WANT_FLANKED.run(database)
            proteins.align_wanted()
        steps.GATHER_EVIDENCE.run(database)
        steps.SCORE_PAIRS.run(database)
        steps.CHOOSE_CALLS.run(database)


def _find_fragments(database: Database) -> None:
    steps.FIND_NEIGHBOURS.run(database)
    steps.LIST_HOMOLOGS.run(database)
    steps.FIND_FRAGMENTS.run(database)
