"""Mark the annotated genes of one genome that are only parts of a locus: truncated, split or cut off."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from orthoduck.lifting.models.findings import FRAMESHIFT, PREMATURE_STOP
from orthoduck.pangenome.claims import LIKE_A_PSEUDOGENE, UNANNOTATED, Claim, verdict_of
from orthoduck.pangenome.flaws import BROKEN, PARTIAL, STATED_PSEUDOGENE
from orthoduck.pangenome.members import Members
from orthoduck.parameters.lifting import LIFT_VERDICTS
from orthoduck.parameters.pangenome import PRESENCE_VERDICTS
from orthoduck.phylogeny.results import NONE


class GeneMark(NamedTuple):
    gene: int
    status: str
    cause: str
    piece_of: int  # or NONE


def mark_pieces(members: Members, claims: Iterable[Claim]) -> dict[int, GeneMark]:
    """By gene key."""
    marker = _Marker(members)
    for claim in claims:
        if _can_judge(members, claim):
            marker.mark(claim)
    marker.join_across_contigs()
    return marker.marks


def _can_judge(members: Members, claim: Claim) -> bool:
    """Whether the gene that was sought is better evidence than this genome's own annotation."""
    reference = claim.search.reference
    if claim.search.is_exact_only or members.is_fused[reference] or members.is_short[reference]:
        return False
    if members.is_lifted[reference] and not members.is_lifted[list(claim.shares)].all():
        return False
    # A gene finder may join neighbours by a false intron. One such model shows no two genes to be pieces.
    holds_several = sum(share >= PRESENCE_VERDICTS.piece_overlap for share in claim.shares.values()) > 1
    if holds_several and members.is_spliced(reference):
        return members.count_as_long(reference) >= PRESENCE_VERDICTS.min_joining_genomes
    return True


class _Marker:
    def __init__(self, members: Members) -> None:
        self.members = members
        self.marks: dict[int, GeneMark] = {}
        # By group: the annotated genes that a gap or an end cuts off, each with its share of the whole gene.
        self._cut_off: dict[int, dict[int, float]] = defaultdict(dict)

    def mark(self, claim: Claim) -> None:
        members = self.members
        pieces = [gene for gene in claim.shares if self._is_piece(claim, gene)]
        pieces.sort(key=lambda gene: (-members.length[gene], gene))
        status, cause = verdict_of(members, claim)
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

    def join_across_contigs(self) -> None:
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
