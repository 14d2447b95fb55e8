"""Whether a gene without a locus, or with only a fragment, is lost, or only not found."""

from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.lifted_cds import GeneDna
from orthoduck.lifting.placing.placement import ExpectedInterval, Placement
from orthoduck.lifting.source import SourceGene
from orthoduck.lifting.verdicts.status import CHANGED, LOST, NOT_FOUND, Fate
from orthoduck.parameters.lifting import LIFT_CHOICE, LIFT_VERDICTS


def judge_absence(inputs: LiftInputs, gene: SourceGene, placement: Placement) -> Fate:
    """Lost only if its interval is there without a gap, and has no room for it or would have shown it."""
    displaced = "its best locus is another gene's" if placement.is_displaced else None
    interval = placement.expected
    if interval is None:
        return Fate(NOT_FOUND, displaced or "no locus and no place between neighbours")
    margin = LIFT_VERDICTS.gap_beside_interval
    has_gap = inputs.target.has_gap(interval.strand_id, interval.start - margin, interval.end + margin)
    exonic_bases = sum(end - start for start, end in gene.exonic_spans())
    has_no_room = interval.end - interval.start < exonic_bases
    would_be_found = interval.flank_identity >= LIFT_VERDICTS.recognisable_identity
    if (not has_gap and (has_no_room or would_be_found)) or flanks_join(inputs, gene, interval):
        return Fate(LOST, displaced or "its neighbours are there without it")
    if has_gap:
        return Fate(NOT_FOUND, "a gap lies in its place")
    return Fate(NOT_FOUND, displaced or "nothing in its place is recognisable")


def judge_fragment(built: Fate) -> Fate | None:
    """Of a coding gene of which too little is left to write. None if there is more, or more may be hidden."""
    assert built.coverage is not None and built.identity is not None and built.neighbours is not None
    if built.status != CHANGED or built.coverage >= LIFT_VERDICTS.min_remnant:
        return None
    is_in_place = built.neighbours >= LIFT_CHOICE.enough_neighbours
    rest_would_align = built.identity >= LIFT_VERDICTS.conserved_identity
    return Fate(LOST if is_in_place and rest_would_align else NOT_FOUND, "only a fragment is left")


def flanks_join(inputs: LiftInputs, gene: SourceGene, interval: ExpectedInterval) -> bool:
    """Whether the DNA on the gene's two sides lies together, with neither room for it nor an N between."""
    if interval.end - interval.start > LIFT_VERDICTS.max_deletion_interval:
        return False
    dna, flank = GeneDna(inputs, gene, interval.strand_id), LIFT_VERDICTS.deletion_flank
    before = dna.align((-flank, 0), (interval.start, interval.end))
    if before.size == 0:
        return False
    start = int(before.end2[-1])
    after = dna.align((gene.length, gene.length + flank), (start, interval.end))
    if after.size == 0:
        return False
    end, margin = int(after.start2[0]), LIFT_VERDICTS.gap_beside_interval
    unaligned_flanks = int(after.start1[0] - before.end1[-1]) - gene.length
    has_room = max(end - start - unaligned_flanks, (end - start) / 2) >= gene.length / 2
    return not has_room and not dna.has_gap(start - margin, end + margin)
