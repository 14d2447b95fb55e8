"""Whether the target is a relative of the source at all."""

from orthoduck.lifting.placing.placement import Placement
from orthoduck.parameters.lifting import LIFT_CHOICE, LIFT_VERDICTS


def is_relative(placements: list[Placement]) -> bool:
    """Any two cells share some hundred ancient genes, but not their order, and at a low identity."""
    placed = close_or_syntenic = 0
    for placement in placements:
        if placement.locus is None:
            continue
        placed += 1
        is_close = placement.locus.identity >= LIFT_VERDICTS.close_identity
        if is_close or placement.neighbours >= LIFT_CHOICE.enough_neighbours:
            close_or_syntenic += 1
    if placed > LIFT_VERDICTS.unrelated_placed * len(placements):
        return True
    return close_or_syntenic > LIFT_VERDICTS.unrelated_close * placed
