"""From the loci that were found in one genome to the status of each group there."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from orthoduck.lifting.models.findings import GAP, SEQUENCE_END
from orthoduck.pangenome.claims import ABSENT, UNANNOTATED, UNKNOWN, Claim, grant_claims, verdict_of
from orthoduck.pangenome.findings import Finding, FoundLocus
from orthoduck.pangenome.flaws import BROKEN, PARTIAL, STATED_PSEUDOGENE
from orthoduck.pangenome.members import Members
from orthoduck.pangenome.pieces import GeneMark, mark_pieces
from orthoduck.pangenome.places import Place
from orthoduck.pangenome.planning import Search
from orthoduck.parameters.lifting import LIFT_CHOICE, LIFT_VERDICTS
from orthoduck.parameters.pangenome import PRESENCE_VERDICTS
from orthoduck.phylogeny.results import NONE

HIDDEN_BY = {GAP: "a gap lies in its place", SEQUENCE_END: "a sequence ends in its place"}
DISPUTED = "annotated as a pseudogene, but as whole as a relative's gene"
_RANK = {UNANNOTATED: 0, PARTIAL: 1, BROKEN: 2, UNKNOWN: 3, ABSENT: 4}  # the lowest speaks for a group


class Cell(NamedTuple):
    """Of a group in a genome that has no sound annotated gene of it."""

    group: int
    status: str
    cause: str
    where: FoundLocus | Place | None
    reference: int


class GenomeJudge:
    """`identities` gives those of any genome to all."""

    def __init__(self, members: Members, genome: int, identities: Callable[[int], np.ndarray]) -> None:
        self.members, self.genome, self.identities = members, genome, identities
        self.marks: dict[int, GeneMark] = {}
        self._granted: list[FoundLocus] = []

    def judge(self, searches: Sequence[Search], findings: Sequence[Finding]) -> list[Cell]:
        """Also fills `marks`. A group gets no cell where its annotated genes tell all."""
        members = self.members
        claims = grant_claims(members, self.genome, searches, findings)
        self._granted = [claim.locus for claim in chain.from_iterable(claims)]
        self.marks = mark_pieces(members, chain.from_iterable(claims))

        genes = members.genes_of(self.genome)
        is_sound = members.is_sound[genes] & ~np.isin(genes, list(self.marks))
        present = set(members.group[genes[is_sound]].tolist())
        candidates: dict[int, list[Cell]] = defaultdict(list)
        for search, finding, own in zip(searches, findings, claims, strict=True):
            if search.group in present:
                continue
            cells = [cell for claim in own if (cell := self._cell_of(claim, finding))]
            if search.is_exact_only:  # these come after the group's other searches
                if any(cell.status not in (ABSENT, UNKNOWN) for cell in candidates[search.group]):
                    continue
            elif not cells and not search.suspects:
                cells = [self._not_found(search, finding)]
            candidates[search.group] += cells
        return [min(cells, key=lambda cell: _RANK[cell.status]) for cells in candidates.values() if cells]

    def _cell_of(self, claim: Claim, finding: Finding) -> Cell | None:
        search = claim.search
        status, cause = verdict_of(self.members, claim)
        if claim.holds_suspect:
            stated = [
                flaw.cause
                for gene in search.suspects
                if (flaw := self.members.flaws.get(gene)) and flaw.is_stated
            ]
            if status != UNANNOTATED or (stated and STATED_PSEUDOGENE not in stated):
                return None
            if stated:
                status, cause = BROKEN, DISPUTED
            else:
                cause = "annotated in pieces" if len(search.suspects) > 1 else "annotated wrongly"
        elif status == UNANNOTATED and claim.owner is not None:
            if self._is_broken(claim.owner):
                status, cause = BROKEN, "part of a pseudogene"
            else:
                cause = "within a gene of another group"
        elif status == BROKEN and finding.obstacle:
            if not claim.locus.is_in_place or claim.locus.coverage < LIFT_CHOICE.min_coverage:
                return None  # a copy or a stray exon, while the gene itself may be hidden
            if claim.locus.coverage < LIFT_VERDICTS.min_length_ratio:
                status, cause = PARTIAL, finding.obstacle
        if search.suspects and not claim.holds_suspect and status != UNANNOTATED:
            return None
        return Cell(search.group, status, cause, claim.locus, search.reference)

    def _is_broken(self, gene: int) -> bool:
        known = self.marks.get(gene) or self.members.flaws.get(gene)
        return known is not None and known.status == BROKEN

    def _not_found(self, search: Search, finding: Finding) -> Cell:
        place = next((own for own in search.places if own.is_closed), None)
        if search.reference == NONE:
            status, cause = UNKNOWN, "no genome with DNA has the gene"
        elif finding.obstacle:
            status, cause = UNKNOWN, HIDDEN_BY[finding.obstacle]
        elif self._may_have_moved(search, finding, place):
            status, cause = UNKNOWN, "an unannotated homolog lies elsewhere"
        elif not self._would_be_found(search, place):
            status, cause = UNKNOWN, "it may be too diverged to find"
        elif any(map(_is_remnant, finding.loci)):
            status, cause = ABSENT, "only a fragment is left"
        else:
            status, cause = ABSENT, "its neighbours are there without it" if place else "not in the assembly"
        return Cell(search.group, status, cause, place, search.reference)

    def _may_have_moved(self, search: Search, finding: Finding, place: Place | None) -> bool:
        """A whole homolog that nothing claims is too unlike to be called the gene, but a fast gene may be so.

        In a close genome, an empty place outweighs that.
        """
        if place and search.identity >= PRESENCE_VERDICTS.recognisable_identity:
            return False
        return any(
            locus.coverage >= PRESENCE_VERDICTS.moved_coverage
            and not locus.is_annotated
            and not any(map(locus.is_mostly_within, self._granted))
            for locus in finding.loci
        )

    def _would_be_found(self, search: Search, place: Place | None) -> bool:
        """Any gene would in a close genome, and in a distant one if its orthologs were found as far off.

        Nor can a gene hide in a place that is too small for it.
        """
        members = self.members
        if search.identity >= PRESENCE_VERDICTS.recognisable_identity:
            return True
        if place and place.end - place.start < 3 * members.length[search.reference]:
            return True
        identities = self.identities(int(members.genome[search.reference]))
        farthest = identities[members.genomes_with(search.group)].min()
        return bool(farthest <= search.identity + PRESENCE_VERDICTS.distance_margin)


def _is_remnant(locus: FoundLocus) -> bool:
    return locus.is_in_place and not locus.is_annotated and locus.coverage < LIFT_VERDICTS.min_remnant
