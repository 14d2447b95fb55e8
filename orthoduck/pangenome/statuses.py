"""From the loci that were found in one genome to the statuses of its groups and its annotated genes."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.lifting.models.findings import FRAMESHIFT, GAP, PREMATURE_STOP, SEQUENCE_END
from orthoduck.lifting.verdicts import status as lift
from orthoduck.pangenome.claims import Claim, grant_claims
from orthoduck.pangenome.findings import Finding, FoundLocus
from orthoduck.pangenome.flaws import BROKEN, PARTIAL, STATED_PSEUDOGENE
from orthoduck.pangenome.members import Members
from orthoduck.pangenome.places import Place
from orthoduck.pangenome.planning import Search
from orthoduck.parameters.lifting import LIFT_VERDICTS
from orthoduck.parameters.pangenome import PRESENCE_VERDICTS
from orthoduck.phylogeny.results import NONE

UNANNOTATED, ABSENT, UNKNOWN = "unannotated", "absent", "unknown"
HIDDEN_BY = {GAP: "a gap lies in its place", SEQUENCE_END: "a sequence ends in its place"}
DISPUTED = "annotated as a pseudogene, but as whole as a relative's gene"
LIKE_A_PSEUDOGENE, ONLY_A_PART_KNOWN = "like a relative's pseudogene", "only a part of the gene is known"
_RANK = {UNANNOTATED: 0, PARTIAL: 1, BROKEN: 2, UNKNOWN: 3, ABSENT: 4}  # the lowest speaks for a group


class Cell(NamedTuple):
    """Of a group in a genome that has no sound annotated gene of it."""

    group: int
    status: str
    cause: str
    where: FoundLocus | Place | None
    reference: int


class GeneMark(NamedTuple):
    gene: int
    status: str
    cause: str
    piece_of: int  # or NONE


class GenomeJudge:
    """`identities` gives those of any genome to all."""

    def __init__(self, members: Members, genome: int, identities: Callable[[int], np.ndarray]) -> None:
        self.members, self.genome, self.identities = members, genome, identities
        self.marks: dict[int, GeneMark] = {}
        # By group: the annotated genes that a gap or an end cuts off, each with its share of the whole gene.
        self._cut_off: dict[int, dict[int, float]] = defaultdict(dict)

    def judge(self, searches: Sequence[Search], findings: Sequence[Finding]) -> list[Cell]:
        """Also fills `marks`. A group gets no cell where its annotated genes tell all."""
        members = self.members
        claims = grant_claims(members, self.genome, searches, findings)
        for own in claims:
            for claim in own:
                self._mark_pieces(claim)
        self._join_across_contigs()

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

    def _verdict(self, claim: Claim) -> tuple[str, str]:
        """A locus is no sounder than the gene that it was judged by."""
        locus, flaw = claim.locus, self.members.flaws.get(claim.search.reference)
        if locus.status == lift.PARTIAL:
            return PARTIAL if claim.is_cut_off else UNKNOWN, locus.cause or ""
        if flaw:
            return (UNKNOWN, ONLY_A_PART_KNOWN) if flaw.status == PARTIAL else (BROKEN, LIKE_A_PSEUDOGENE)
        if locus.status == lift.CHANGED:
            return BROKEN, locus.cause or ""
        return UNANNOTATED, "identical to a relative's gene" if locus.is_exact else "intact"

    def _mark_pieces(self, claim: Claim) -> None:
        """The annotated genes that are only parts of the locus."""
        members, reference = self.members, claim.search.reference
        if members.is_fused[reference] or members.is_short[reference] or claim.search.is_exact_only:
            return
        pieces = [gene for gene in claim.shares if self._is_piece(claim, gene)]
        pieces.sort(key=lambda gene: (-members.length[gene], gene))
        status, cause = self._verdict(claim)
        if status == UNANNOTATED and len(pieces) > 1:
            status, cause = PARTIAL, "a piece of a sound gene"
        if status != PARTIAL and not (status == BROKEN and self._overrules(claim, pieces)):
            return
        if pieces and status == PARTIAL and claim.is_cut_off:
            self._cut_off[claim.search.group][pieces[0]] = claim.locus.coverage
        for gene in pieces:
            mark = GeneMark(gene, status, cause, NONE if gene == pieces[0] else pieces[0])
            flaw = members.flaws.get(gene)
            # A stated flaw stands, but for a pseudogene that has a known mutation or a hidden part.
            says_more = (
                flaw and flaw.cause == STATED_PSEUDOGENE and claim.locus.cause and cause != LIKE_A_PSEUDOGENE
            )
            if flaw and flaw.is_stated and not says_more:
                mark = mark._replace(status=flaw.status, cause=flaw.cause)
            self.marks.setdefault(gene, mark)

    def _overrules(self, claim: Claim, pieces: list[int]) -> bool:
        """Whether a broken locus shows that its annotated genes do not work."""
        members, reference, cause = self.members, claim.search.reference, claim.locus.cause or ""
        if len(pieces) != 1:
            return True
        (gene,) = pieces
        is_close = claim.locus.identity >= PRESENCE_VERDICTS.overruling_identity
        if members.is_sound[gene] and members.is_spliced(gene):
            # The relative's longest isoform may have an exon or an end that this species does without.
            return is_close and (FRAMESHIFT in cause or PREMATURE_STOP in cause)
        # Between species, a single gene may have become somewhat shorter and still work.
        return is_close or members.is_much_shorter(gene, reference)

    def _join_across_contigs(self) -> None:
        """The cut-off parts of a group are one gene, unless together they are more than one."""
        for coverages in self._cut_off.values():
            heads = [gene for gene in coverages if self.marks[gene].piece_of == NONE]
            if len(heads) < 2 or sum(coverages.values()) > 1 + LIFT_VERDICTS.tolerated_end:
                continue
            longest = min(heads, key=lambda gene: (-self.members.length[gene], gene))
            for gene, mark in self.marks.items():
                if gene != longest and (gene in heads or mark.piece_of in heads):
                    self.marks[gene] = mark._replace(piece_of=longest)

    def _is_piece(self, claim: Claim, gene: int) -> bool:
        """A gene of another group is one only if fewer genomes have that group than have the whole gene."""
        members, search = self.members, claim.search
        lies_within = claim.shares[gene] >= PRESENCE_VERDICTS.piece_overlap
        if gene in search.suspects:  # a frameshift puts much of a pseudogene in another frame
            return claim.holds_suspect and (lies_within or not members.is_sound[gene])
        is_shorter = (
            members.length[gene] < (1 - LIFT_VERDICTS.tolerated_end) * members.length[search.reference]
        )
        is_rarer = members.genomes_of_group[members.group[gene]] < members.genomes_of_group[search.group]
        return bool(lies_within and is_shorter and is_rarer)

    def _cell_of(self, claim: Claim, finding: Finding) -> Cell | None:
        search = claim.search
        status, cause = self._verdict(claim)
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
        elif status == BROKEN and finding.obstacle and not claim.locus.is_in_place:
            return None  # a copy, while the gene itself may be hidden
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
        elif not self._would_be_found(search, place):
            status, cause = UNKNOWN, "it may be too diverged to find"
        elif any(map(_is_remnant, finding.loci)):
            status, cause = ABSENT, "only a fragment is left"
        else:
            status, cause = ABSENT, "its neighbours are there without it" if place else "not in the assembly"
        return Cell(search.group, status, cause, place, search.reference)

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
