"""The comparison of two gene sets, from their stored proteins to the stored orthologs.

Every command that calls orthologs comes through here. `steps.py` lists the SQL.
"""

import logging

from orthoduck.database.steps import Database
from orthoduck.orthology import steps
from orthoduck.orthology.aligned_proteins import AlignedProteins
from orthoduck.orthology.families import find_families
from orthoduck.orthology.hits import nem_hits
from orthoduck.parameters.orthology import CALLS
from orthoduck.parameters.search import PROTEIN_NEMS
from orthoduck.proteins.matches import find_protein_nems, nem_memory, store_found_nems, store_protein_nems
from orthoduck.runtime.progress import Listener, stage
from orthoduck.runtime.threads import Meanwhile, idle, run_beside

_ROOMY = 3  # times the memory of the protein nems, which DuckDB must have to share it with them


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
        """The nems of the proteins are stored for users. No call rests on them, so none waits for them."""
        database, genes = self._database, self._proteins.genes
        with stage("Calling orthologs", self._listener):
            if not self._proteins.are_in_both_genomes:
                self._call()
                return
            min_length, memory = _shortest_protein_nem(database), nem_memory(genes)
            if database.threads > 1 and database.memory > _ROOMY * memory:
                with database.sparing(memory, "for the proteins"):
                    nems = run_beside(
                        lambda _: find_protein_nems(genes, min_length, 1), lambda _: self._call()
                    )
                    store_found_nems(database, nems)
            else:
                self._call()
                store_protein_nems(database, genes, min_length)

    def _call(self) -> None:
        database = self._database
        with nem_hits(database) as hits:
            hits.score()
            _choose_calls(database, self._proteins)
            _review_calls(database)
            steps.STORE_CALLS.run(database)
            hits.cover()
        find_families(database, self._proteins)
        steps.WEIGH_CALLS.run(database)
        steps.GRADE_CALLS.run(database)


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
    _find_neighbours(database)
    steps.GATHER_EVIDENCE.run(database)
    steps.SCORE_PAIRS.run(database)
    steps.LIST_HOMOLOGS.run(database)
    _find_fragments(database)
    find_families(database, proteins)
    _weigh_displaced_calls(database)
    steps.WEIGH_CALLS.run(database)
    steps.GRADE_CALLS.run(database)


def _shortest_protein_nem(database: Database) -> int:
    has_proteome = database.value("database/proteomes")
    return PROTEIN_NEMS.min_length_of_proteomes if has_proteome else PROTEIN_NEMS.min_length


def _choose_calls(database: Database, proteins: AlignedProteins) -> None:
    """Call by sequence alone, and then again with the context that those calls give."""
    steps.START_CALLS.run(database)
    for context_round in range(1 + CALLS.context_rounds):
        _find_neighbours(database)
        if context_round == 1:
            steps.LIST_HOMOLOGS.run(database)
            steps.WANT_LEFT_OVER.run(database)
            proteins.align_wanted()
        if context_round > 0:
            steps.FIND_INTERVALS.run(database, min_genes_inside=1)
            steps.WANT_FLANKED.run(database)
            proteins.align_wanted()
        steps.GATHER_EVIDENCE.run(database)
        steps.SCORE_PAIRS.run(database)
        steps.CHOOSE_CALLS.run(database)


def _review_calls(database: Database) -> None:
    """Withhold the calls that are probably paralogs, and give a split gene's call to its longest fragment."""
    steps.LIST_HOMOLOGS.run(database)
    _weigh_displaced_calls(database)
    steps.WITHHOLD.run(database)
    steps.NUMBER_CALLS.run(database)
    _find_fragments(database)
    steps.CALL_LONGEST.run(database)
    _find_neighbours(database)


def _find_neighbours(database: Database) -> None:
    steps.NUMBER_CALLS.run(database)
    steps.FIND_NEIGHBOURS.run(database)


def _weigh_displaced_calls(database: Database) -> None:
    _find_neighbours(database)
    steps.FIND_INTERVALS.run(database, min_genes_inside=0)
    steps.FIND_HOLES.run(database)
    steps.WEIGH_HOLES.run(database)


def _find_fragments(database: Database) -> None:
    steps.FIND_FRAGMENTS.run(database)
    steps.STORE_FRAGMENTS.run(database)
