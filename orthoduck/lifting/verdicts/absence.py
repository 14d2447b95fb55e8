"""Whether a gene without a locus is lost, or only not found."""

from orthoduck.lifting.bases import GenomeBases
from orthoduck.lifting.placing.placement import Placement
from orthoduck.lifting.source import SourceGene
from orthoduck.lifting.verdicts.status import LOST, NOT_FOUND, Fate
from orthoduck.parameters.lifting import LIFT_VERDICTS


def judge_absence(target: GenomeBases, gene: SourceGene, placement: Placement) -> Fate:
    """Lost only if its interval is there without a gap, and has no room for it or would have shown it."""
    displaced = "its best locus is another gene's" if placement.is_displaced else None
    interval = placement.expected
    if interval is None:
        return Fate(NOT_FOUND, displaced or "no locus and no place between neighbours")
    margin = LIFT_VERDICTS.gap_beside_interval
    if target.has_gap(interval.strand_id, interval.start - margin, interval.end + margin):
        return Fate(NOT_FOUND, "a gap lies in its place")
    exonic_bases = sum(end - start for start, end in gene.exonic_spans())
    has_no_room = interval.end - interval.start < exonic_bases
    would_be_found = interval.flank_identity >= LIFT_VERDICTS.recognisable_identity
    if has_no_room or would_be_found:
        return Fate(LOST, displaced or "its neighbours are there without it")
    return Fate(NOT_FOUND, displaced or "nothing in its place is recognisable")
