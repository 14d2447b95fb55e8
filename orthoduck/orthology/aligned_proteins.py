"""Fill the temporary table protein_pair with alignments: those that the search proposes, then on request."""

import numpy as np

from orthoduck.alignment import protein_pairs, statistics
from orthoduck.alignment.protein_pairs import Alignments, Pairs
from orthoduck.database.steps import Database
from orthoduck.orthology import steps
from orthoduck.proteins import search
from orthoduck.proteins.stored import GeneProteins
from orthoduck.runtime.resources import RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY
from orthoduck.runtime.threads import Meanwhile, idle, run_beside


class AlignedProteins:
    def __init__(self, database: Database) -> None:
        self._database = database
        self.genes = genes = GeneProteins.load(database)
        self.are_in_both_genomes = all(len(members) for members in genes.members())
        numbered_gene = {
            "gene_key": genes.gene_keys,
            "genome": genes.genomes,
            "protein": genes.numbers,
            "length": genes.proteins.lengths[genes.numbers],
        }
        steps.DEFINE_MACROS.run(database)
        with database.staged(numbered_gene=numbered_gene):
            steps.START_PAIRS.run(database)

    def search(self, meanwhile: Meanwhile = idle) -> None:
        """The search takes only memory from the database, which `meanwhile` may use."""
        if not self.are_in_both_genomes:
            return
        database, proteins, members = self._database, self.genes.proteins, self.genes.members()
        index_memory = search.BYTES_PER_RESIDUE * sum(int(proteins.lengths[own].sum()) for own in members)
        threads = self._aligning_threads(index_memory)

        def search_and_align(_: object) -> tuple[Pairs, Alignments]:
            pairs = search.propose_pairs(proteins, members, database.threads)
            return pairs, protein_pairs.align(proteins, pairs, threads)

        with database.sparing(
            index_memory + threads * protein_pairs.memory(proteins.longest), "for the proteins"
        ):
            pairs, alignments = run_beside(search_and_align, meanwhile)
        self._add(pairs, alignments)
        steps.WANT_IDENTICAL.run(database)
        self.align_wanted()

    def align_wanted(self) -> None:
        """Align the pairs of genes in the table wanted_pair, unless that has been done."""
        unaligned = self._database.execute("orthology/proteins/list_unaligned").fetchnumpy()
        without_seed = np.zeros(len(unaligned["query"]), np.int64)
        pairs = Pairs(
            unaligned["query"], unaligned["target"], diagonal=without_seed, is_doubtful=without_seed
        )
        self._add(pairs, protein_pairs.align(self.genes.proteins, pairs, self._aligning_threads()))

    def _aligning_threads(self, index_memory: int = 0) -> int:
        """Each thread that aligns needs room of its own, out of half of what DuckDB can spare."""
        spare = self._database.resources.memory - RUNTIME_MEMORY - SMALLEST_DATABASE_MEMORY - index_memory
        per_thread = max(1, protein_pairs.memory(self.genes.proteins.longest))
        return max(1, min(self._database.threads, spare // 2 // per_thread))

    def _add(self, pairs: Pairs, alignments: Alignments) -> None:
        if not len(pairs.query):
            return
        length1 = self.genes.proteins.lengths[pairs.query]
        length2 = self.genes.proteins.lengths[pairs.target]
        measures = {
            "length1": length1,
            "length2": length2,
            "bit_score": statistics.bit_score(alignments.score),
            "bits": statistics.significance(alignments.score, length1 * length2),
            "uncorrected_bits": statistics.significance(alignments.plain_score, length1 * length2),
        }
        with self._database.staged(new_alignment=pairs._asdict() | alignments._asdict() | measures):
            steps.ADD_PAIRS.run(self._database)
