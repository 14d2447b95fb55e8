"""A gene that the ends of contigs split has further *parts*, beside its placed locus."""

from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.placing.loci import Locus
from orthoduck.lifting.placing.placement import Placement
from orthoduck.parameters.lifting import LIFT_CHOICE


def is_part_of(inputs: LiftInputs, locus: Locus, placement: Placement) -> bool:
    """It must hold more of the gene at about the same identity, and both must run off their sequences."""
    main = placement.locus
    if main is None or locus.identity < main.identity - LIFT_CHOICE.max_part_identity_drop:
        return False
    if any(_repeats(locus, held) for held in (main, *placement.parts)):
        return False
    earlier, later = sorted((locus, main), key=lambda each: each.covered)
    return _runs_off_the_end(inputs, earlier) and _runs_off_the_start(inputs, later)


def _repeats(locus: Locus, held: Locus) -> bool:
    (start, end), (held_start, held_end) = locus.covered, held.covered
    overlap = min(end, held_end) - max(start, held_start)
    return overlap > LIFT_CHOICE.max_part_overlap * (end - start)


def _runs_off_the_end(inputs: LiftInputs, locus: Locus) -> bool:
    anchors = locus.anchors
    rest_of_gene = inputs.source.genes[locus.gene].length - anchors.gene_start[-1]
    _, strand_end = inputs.target.readable(locus.strand_id)
    return bool(anchors.target_start[-1] + LIFT_CHOICE.part_growth * rest_of_gene > strand_end)


def _runs_off_the_start(inputs: LiftInputs, locus: Locus) -> bool:
    anchors = locus.anchors
    strand_start, _ = inputs.target.readable(locus.strand_id)
    return bool(anchors.target_start[0] - LIFT_CHOICE.part_growth * anchors.gene_start[0] < strand_start)
