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

SHORTENED = "shortened"
PART_NOT_FOUND = "a part was not found"
UNCERTAIN = (GAP, SEQUENCE_END, PART_NOT_FOUND)  # the causes of a `partial` gene


class CdsVerdict(NamedTuple):
    causes: list[str]  # none if it is intact
    inactivating: list[Mutation]


def judge_cds(findings: Findings, longest_residues: int) -> CdsVerdict:
    """What the assembly hides may explain any mutation.

    An isoform that keeps little of the gene's longest protein is excused nothing: a break near its ends lies
    well within that protein.
    """
    keeps_most = findings.codons >= LIFT_VERDICTS.min_length_ratio * longest_residues
    spares_ends = keeps_most or findings.residues >= longest_residues
    inactivating = [
        mutation
        for mutation in findings.mutations
        if _breaks(mutation, findings) and not (spares_ends and _is_near_an_end(mutation, findings))
    ]
    if findings.obstacles:
        return CdsVerdict(list(findings.obstacles), [])
    if any(mutation.is_beside_gap for mutation in inactivating):
        return CdsVerdict([GAP], [])
    if inactivating:
        return CdsVerdict(list(dict.fromkeys(mutation.kind for mutation in inactivating)), inactivating)
    has_diverged_exon = any(mutation.kind == DIVERGED_EXON for mutation in findings.mutations)
    is_long_enough = findings.codons >= LIFT_VERDICTS.min_length_ratio * findings.residues
    if is_long_enough and (spares_ends or not has_diverged_exon):
        return CdsVerdict([], [])
    rest_would_align = findings.identity >= LIFT_VERDICTS.conserved_identity and not has_diverged_exon
    return CdsVerdict([SHORTENED if rest_would_align else PART_NOT_FOUND], [])


def _breaks(mutation: Mutation, findings: Findings) -> bool:
    if mutation.kind == LOST_EXON and not mutation.shifts_frame:
        lost = sum(own.lost_codons for own in findings.mutations if own.kind == LOST_EXON)
        return lost > LIFT_VERDICTS.tolerated_end * findings.residues
    return mutation.kind in (FRAMESHIFT, PREMATURE_STOP, LOST_SPLICE_SITE, LOST_EXON, LOST_START)


def _is_near_an_end(mutation: Mutation, findings: Findings) -> bool:
    """In the last codons, or before a start codon that opens the same frame."""
    last_codons = max(LIFT_VERDICTS.tolerated_end * findings.residues, LIFT_VERDICTS.slight_residues)
    if mutation.codon >= findings.residues - last_codons:
        return True
    max_restart = max(LIFT_VERDICTS.max_restart * findings.residues, LIFT_VERDICTS.slight_residues)
    return findings.first_codon is not None and mutation.codon <= findings.first_codon <= max_restart


def is_processed(findings: Findings) -> bool:
    """Whether it looks like a reverse-transcribed mRNA. A single intron is often lost by itself."""
    return findings.kept_introns == 0 and findings.lost_introns >= LIFT_VERDICTS.min_processed_introns
