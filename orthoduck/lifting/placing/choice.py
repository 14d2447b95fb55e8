"""Choose among the candidate loci, by score and synteny. The rules are in sql/lifting/placing."""

import math
from typing import Any

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.lifting.bases import is_reverse, sequence_of
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.placing.chimeras import share_out
from orthoduck.lifting.placing.haplotypes import Option, choose_runs
from orthoduck.lifting.placing.loci import BY_NEIGHBOURS, Locus
from orthoduck.lifting.placing.placement import ExpectedInterval, Placement
from orthoduck.lifting.placing.remnants import is_remnant
from orthoduck.parameters.lifting import LIFT_CHOICE, LIFT_LOCI


class LocusChoice:
    """The temporary tables of the choice. They know a locus by its index in `loci`."""

    def __init__(self, database: Database, inputs: LiftInputs) -> None:
        self.database = database
        self.source, self.target = inputs.source, inputs.target
        self.loci: list[Locus] = []
        sequences = {
            "sequence": np.arange(len(self.target.ids)),
            "sequence_id": self.target.ids,
            "length": self.target.lengths,
        }
        with database.staged(new_source_gene=self._gene_columns(), new_target_sequence=sequences):
            self._apply("start")

    def add(self, loci: list[Locus]) -> None:
        """The loci of one round."""
        if not loci:
            return
        numbers = len(self.loci) + np.arange(len(loci))
        self.loci += loci
        strand_ids = np.array([locus.strand_id for locus in loci])
        new_locus = {
            "locus": numbers,
            "gene": np.array([locus.gene for locus in loci]),
            "sequence": sequence_of(strand_ids),
            "is_reverse": is_reverse(strand_ids),
        }
        for name in ("score", "nem_score", "significance", "identity", "coverage", "disruptions"):
            new_locus[name] = np.array([getattr(locus, name) for locus in loci], np.float64)
        new_block = {
            "locus": np.repeat(numbers, [len(locus.block_starts) for locus in loci]),
            "strand_start": np.concatenate([locus.block_starts for locus in loci]),
            "strand_end": np.concatenate([locus.block_ends for locus in loci]),
        }
        with self.database.staged(new_locus=new_locus, new_block=new_block):
            self._apply(
                "add_loci",
                is_from_interval=loci[0].found_by == BY_NEIGHBOURS,
                nem_weight=LIFT_LOCI.nem_weight,
            )

    def choose(self) -> None:
        """Choose anew among all loci. The neighbours are counted by the choice before this one."""
        self._find_strong()
        self._apply("guess")
        self._apply("count_neighbours")
        self._apply("open_loci")
        self._apply("protect_proteins")
        self._fill_slots()

    def reopen_unsettled(self) -> np.ndarray:
        """Forget the loci of the proteins that need a further search. Returns a mask of their genes."""
        self._apply("reopen_unsettled")
        is_unsettled = np.zeros(len(self.source.genes), bool)
        is_unsettled[[gene for (gene,) in self._rows("list_unsettled")]] = True
        return is_unsettled

    def intervals_to_search(self) -> list[ExpectedInterval]:
        return self._intervals(is_for_verdict=False)

    def allele_intervals(self) -> list[ExpectedInterval]:
        """Where a placed gene should have a further locus, by the loci of the genes around it."""
        self._apply("find_alternatives")
        self._apply("find_allele_intervals")
        return self._listed_intervals()

    def keep_runs_together(self) -> None:
        """Move genes to near-equal loci, where that saves a switch between haplotypes."""
        self._apply("find_alternatives")
        self._apply("find_second_regions")
        self._apply("find_run_options")
        options = list(map(Option._make, self._rows("list_run_options")))
        if moves := [option.locus for option in choose_runs(options) if option.cost]:
            self._apply("open_moves", moves=moves)
            self._fill_slots()
            self._apply("count_neighbours")
            self._apply("update_neighbours")

    def prefer_remnants(self, inputs: LiftInputs) -> None:
        """Move a gene from a whole paralog to what is left of itself."""
        self._apply("find_closer")
        remnants = [
            locus
            for locus, placed in self._rows("list_closer")
            if is_remnant(inputs, self.loci[locus], self.loci[placed])
        ]
        if remnants:
            self._apply("take_remnants", remnants=remnants)

    def placements(self) -> list[Placement]:
        placements = [Placement() for _ in self.source.genes]
        for gene, locus, neighbours in self._rows("list_placed"):
            placements[gene].locus = self.loci[locus]
            placements[gene].neighbours = neighbours
        self._apply("find_contested")
        for number, rival, neighbours in self._rows("list_contested"):
            locus = self.loci[number]
            if placements[locus.gene].locus is None and share_out(locus, self.loci[rival]):
                placements[locus.gene].locus, placements[locus.gene].neighbours = locus, neighbours
        for interval in self._intervals(is_for_verdict=True):
            placements[interval.gene].expected = interval
        for (gene,) in self._rows("list_displaced"):
            placements[gene].is_displaced = True
        return placements

    def possible_parts(self) -> list[Locus]:
        """The best first."""
        self._apply("find_possible_parts")
        return [self.loci[locus] for (locus,) in self._rows("list_possible_parts")]

    def choose_copies(self, parts: set[Locus]) -> list[Locus]:
        """The best first. The placed loci and the `parts` stay as they are."""
        self._find_strong()
        self._apply("open_copies", parts=[number for number, locus in enumerate(self.loci) if locus in parts])
        self._fill_slots()
        return [self.loci[locus] for (locus,) in self._rows("list_copies")]

    def alleles(self) -> set[Locus]:
        """Those of the copies that are alleles or homoeologs."""
        self._apply("find_alternatives")
        self._apply("find_second_regions")
        self._apply("find_alleles")
        return {self.loci[locus] for (locus,) in self._rows("list_alleles")}

    def _gene_columns(self) -> dict[str, np.ndarray]:
        genes, genome = self.source.genes, self.source.genome
        strand_ids, start, length, sequence_length = self.source.columns
        starts = np.where(is_reverse(strand_ids), sequence_length - start - length, start)
        return {
            "gene": np.arange(len(genes)),
            "sequence_id": genome.ids[sequence_of(strand_ids)],
            "is_reverse": is_reverse(strand_ids),
            "start": starts,
            "end": starts + length,
            "has_protein": np.array([gene.has_protein for gene in genes]),
        }

    def _find_strong(self) -> None:
        trials = len(self.source.genes) * max(1, self.target.size // LIFT_CHOICE.bases_per_trial)
        self._apply("find_strong", strong_significance=math.log2(trials / LIFT_CHOICE.chance_loci))

    def _fill_slots(self) -> None:
        while self.database.value("lifting/placing/count_open"):
            self._apply("choose")

    def _intervals(self, is_for_verdict: bool) -> list[ExpectedInterval]:
        self._apply("find_intervals", is_for_verdict=is_for_verdict)
        return self._listed_intervals()

    def _listed_intervals(self) -> list[ExpectedInterval]:
        return [
            ExpectedInterval(gene, strand_id, *self.target.forward(strand_id, start, end), flank_identity)
            for gene, strand_id, start, end, flank_identity in self._rows("list_intervals")
        ]

    def _apply(self, step: str, **parameters: Any) -> None:
        self.database.apply(f"lifting/placing/{step}", **LIFT_CHOICE._asdict(), **parameters)

    def _rows(self, lookup: str) -> list[tuple[Any, ...]]:
        return self.database.rows(f"lifting/placing/{lookup}")
