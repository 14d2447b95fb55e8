"""Which mutations break a CDS. This reads only the findings, and no sequence."""

from typing import NamedTuple

from orthoduck.lifting.models.findings import (
    DIVERGED_EXON,
    FRAMESHIFT,
    GAP,
    LOST_EXON,
    LOST_SPLICE_SITE,
    LOST_START,
    PREMATURE_STOP,
    SEQUENCE_END,
    Findings,
    Mutation,
)
from orthoduck.parameters.lifting import LIFT_VERDICTS
from orthoduck.readers.annotations.flaws import PART_NOT_FOUND

SHORTENED = "shortened"
UNCERTAIN = (GAP, SEQUENCE_END, PART_NOT_FOUND)  # the causes of a `partial` gene


class CdsVerdict(NamedTuple):
    causes: list[str]  # none if it is intact
    inactivating: list[Mutation]


def judge_cds(findings: Findings) -> CdsVerdict:
    """What the assembly hides may explain any mutation."""
    inactivating = [
        mutation
        for mutation in findings.mutations
        if _breaks(mutation, findings) and not _is_near_an_end(mutation, findings)
    ]
    if findings.obstacles:
        return CdsVerdict(list(findings.obstacles), [])
    if any(mutation.is_beside_gap for mutation in inactivating):
        return CdsVerdict([GAP], [])
    if inactivating:
        return CdsVerdict(list(dict.fromkeys(mutation.kind for mutation in inactivating)), inactivating)
    if findings.codons >= LIFT_VERDICTS.min_length_ratio * findings.residues:
        return CdsVerdict([], [])
    has_diverged_exon = any(mutation.kind == DIVERGED_EXON for mutation in findings.mutations)
    rest_would_align = findings.identity >= LIFT_VERDICTS.conserved_identity and not has_diverged_exon
    return CdsVerdict([SHORTENED if rest_would_align else PART_NOT_FOUND], [])


def _breaks(mutation: Mutation, findings: Findings) -> bool:
    if mutation.kind == LOST_EXON and not mutation.shifts_frame:
        lost = sum(own.lost_codons for own in findings.mutations if own.kind == LOST_EXON)
        return lost > LIFT_VERDICTS.tolerated_end * findings.residues
    return mutation.kind in (FRAMESHIFT, PREMATURE_STOP, LOST_SPLICE_SITE, LOST_EXON, LOST_START)


def _is_near_an_end(mutation: Mutation, findings: Findings) -> bool:
    """In the last codons, or before a start codon that opens the same frame."""
    tolerated = max(LIFT_VERDICTS.tolerated_end * findings.residues, LIFT_VERDICTS.slight_residues)
    if mutation.codon >= findings.residues - tolerated:
        return True
    return findings.first_codon is not None and mutation.codon <= findings.first_codon <= tolerated


def judge_isoforms(isoforms: list[Findings]) -> list[str]:
    """The causes of the soundest, and of the longest among those.

    An isoform that keeps little of the longest protein speaks for the gene only if it has no mutation at all.
    What is near its own ends lies well within that protein.
    """
    longest, *others = sorted(isoforms, key=lambda own: -own.residues)
    min_codons = LIFT_VERDICTS.min_length_ratio * longest.residues
    counted = [longest, *(own for own in others if own.codons >= min_codons or not own.mutations)]
    return min((judge_cds(own).causes for own in counted), key=_severity)


def _severity(causes: list[str]) -> int:
    """An isoform that the assembly hides may be intact. One that does not align tells least."""
    if not causes:
        return 0
    if causes[0] in (GAP, SEQUENCE_END):
        return 1
    return 3 if causes == [PART_NOT_FOUND] else 2


def is_processed(findings: Findings) -> bool:
    """Whether it looks like a reverse-transcribed mRNA. A single intron is often lost by itself."""
    return findings.kept_introns == 0 and findings.lost_introns >= LIFT_VERDICTS.min_processed_introns
