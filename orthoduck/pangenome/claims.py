"""Which loci that were found in a genome are the gene, which are a paralog's, and what each shows."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from orthoduck.lifting.models.findings import GAP, SEQUENCE_END
from orthoduck.lifting.verdicts import status as lift
from orthoduck.pangenome.findings import Finding, FoundLocus
from orthoduck.pangenome.flaws import BROKEN, PARTIAL
from orthoduck.pangenome.members import Members
from orthoduck.pangenome.planning import Search
from orthoduck.parameters.lifting import LIFT_CHOICE, LIFT_VERDICTS
from orthoduck.parameters.pangenome import PRESENCE_VERDICTS

UNANNOTATED, ABSENT, UNKNOWN = "unannotated", "absent", "unknown"
LIKE_A_PSEUDOGENE, ONLY_A_PART_KNOWN = "like a relative's pseudogene", "only a part of the gene is known"
_BIN_BASES = 4096


class Claim(NamedTuple):
    """Of a group to a locus. Genes go by their keys."""

    search: Search
    locus: FoundLocus
    shares: dict[int, float]  # of each annotated gene there, the part that lies in the locus and in its frame
    owner: int | None  # the annotated gene that has most of the locus; None if it is free
    holds_suspect: bool  # whether it is the locus of the group's own short or flawed genes

    @property
    def is_cut_off(self) -> bool:
        cause = self.locus.cause or ""
        return GAP in cause or SEQUENCE_END in cause


def grant_claims(
    members: Members, genome: int, searches: Sequence[Search], findings: Sequence[Finding]
) -> list[list[Claim]]:
    """For each search. If two paralogs claim one locus, it goes to the one that belongs there."""
    first_gene = int(members.bounds[genome])
    claims = [
        (number, claim)
        for number, (search, finding) in enumerate(zip(searches, findings, strict=True))
        for locus in finding.loci
        if _is_valid(members, claim := _claim(search, locus, first_gene))
    ]
    claims.sort(key=lambda own: (not own[1].locus.is_in_place, -own[1].locus.identity))
    by_bin: dict[tuple[int, int, int], list[Claim]] = defaultdict(list)
    granted: list[list[Claim]] = [[] for _ in searches]
    for number, claim in claims:
        locus = claim.locus
        numbers = range(locus.start // _BIN_BASES, locus.end // _BIN_BASES + 1)
        bins = [by_bin[locus.sequence, locus.strand, own] for own in numbers]
        is_sure = locus.is_exact or claim.holds_suspect
        if is_sure or not any(_excludes(members, rival, claim) for rivals in bins for rival in rivals):
            for rivals in bins:
                rivals.append(claim)
            granted[number].append(claim)
    return granted


def _claim(search: Search, locus: FoundLocus, first_gene: int) -> Claim:
    owner = None
    if locus.is_annotated:
        owner = first_gene + max(locus.overlaps, key=lambda own: own.share_of_locus).gene
    holds_suspect = locus.is_in_place and any(
        first_gene + own.gene in search.suspects
        and max(own.share_of_locus, own.share_of_gene) >= LIFT_CHOICE.conflict_overlap
        for own in locus.overlaps
    )
    shares = {first_gene + own.gene: own.share_of_gene for own in locus.overlaps}
    return Claim(search, locus, shares, owner, holds_suspect)


def _is_valid(members: Members, claim: Claim) -> bool:
    search, locus = claim.search, claim.locus
    if locus.is_exact or claim.holds_suspect:
        return True
    if locus.coverage < LIFT_VERDICTS.min_remnant and not claim.is_cut_off:
        return False
    if claim.owner is not None and _is_rest_on_another_contig(members, claim, claim.owner):
        return True
    if claim.owner is not None:
        if members.group[claim.owner] == search.group:
            return False
        return _is_annotated_otherwise(members, claim, claim.owner) or not _is_paralog(
            members, claim, claim.owner
        )
    if locus.is_in_place:
        return True
    if locus.identity < search.identity - PRESENCE_VERDICTS.moved_identity_drop:
        return False
    if any(place.is_closed for place in search.places):
        # Its place is there, so it has moved only if it is about whole, or if a gap there left it unplaced.
        return locus.coverage >= PRESENCE_VERDICTS.moved_coverage
    return locus.coverage >= LIFT_CHOICE.min_coverage or claim.is_cut_off


def _is_rest_on_another_contig(members: Members, claim: Claim, owner: int) -> bool:
    """Such a piece has no place, and may be too short to have joined its group."""
    search = claim.search
    is_alike = claim.locus.identity >= search.identity - PRESENCE_VERDICTS.annotated_identity_drop
    is_apart = members.genomes_of_group[members.group[owner]] < members.genomes_of_group[search.group]
    return bool(claim.is_cut_off and is_alike and is_apart)


def _is_annotated_otherwise(members: Members, claim: Claim, owner: int) -> bool:
    """In its own place: one of the two genomes has joined the gene to its neighbour, or split it."""
    search, locus = claim.search, claim.locus
    return (
        locus.is_in_place
        and locus.coverage >= PRESENCE_VERDICTS.moved_coverage
        and locus.identity >= search.identity - PRESENCE_VERDICTS.moved_identity_drop
        and members.differ_in_length(search.reference, owner)
    )


def _excludes(members: Members, granted: Claim, claim: Claim) -> bool:
    one, other = granted.locus, claim.locus
    if not other.is_mostly_within(one):
        return False
    if other.is_in_place and other.end - other.start < LIFT_VERDICTS.min_length_ratio * (one.end - one.start):
        return False  # the granted gene reads through it, or has it in an intron
    return granted.search.group != claim.search.group and _is_paralog(
        members, claim, granted.search.reference
    )


def _is_paralog(members: Members, claim: Claim, rival: int) -> bool:
    """Whether a locus that goes to a gene of another group is that gene's alone.

    It may be both groups': as a whole gene and as a piece, in two frames, or if a group was split.
    It is a paralog if it is too unlike, or if the relative has such a gene beside the one that is sought.
    """
    search, locus = claim.search, claim.locus
    if locus.identity < search.identity - PRESENCE_VERDICTS.annotated_identity_drop:
        return True
    if locus.coverage < PRESENCE_VERDICTS.moved_coverage and not locus.is_in_place:
        return True
    relatives_own = members.longest_gene(members.genome[search.reference], members.group[rival])
    if relatives_own is None:
        return False
    return not members.differ_in_length(search.reference, relatives_own)


def verdict_of(members: Members, claim: Claim) -> tuple[str, str]:
    """Its status and cause. A locus is no sounder than the gene that it was judged by."""
    locus, flaw = claim.locus, members.flaws.get(claim.search.reference)
    if locus.status == lift.PARTIAL:
        return PARTIAL if claim.is_cut_off else UNKNOWN, locus.cause or ""
    if flaw:
        return (UNKNOWN, ONLY_A_PART_KNOWN) if flaw.status == PARTIAL else (BROKEN, LIKE_A_PSEUDOGENE)
    if locus.status == lift.CHANGED:
        return BROKEN, locus.cause or ""
    return UNANNOTATED, "identical to a relative's gene" if locus.is_exact else "intact"
