"""A gene that has lost one end may align on into its tandem paralog, so that one of the two gets no locus."""

import numpy as np

from orthoduck.lifting.placing.loci import Locus
from orthoduck.parameters.lifting import LIFT_CHOICE


def share_out(one: Locus, other: Locus) -> bool:
    """If either is such a chimera, bar it from the other's DNA. Returns whether both can then be placed."""
    if one.strand_id != other.strand_id or one.barred or other.barred:
        return False
    if one.protein_alignment is None or other.protein_alignment is None:
        return False
    for chimera, whole in ((one, other), (other, one)):
        if _runs_into(chimera, whole):
            chimera.barred = int(whole.block_starts.min()), int(whole.block_ends.max())
            return True
    return False


def _runs_into(chimera: Locus, whole: Locus) -> bool:
    """Whether it has exons of its own on one side, and passes over the other's exons on that side."""
    if whole.coverage < LIFT_CHOICE.whole_coverage:
        return False
    is_before = chimera.block_ends <= whole.block_starts.min()
    is_after = chimera.block_starts >= whole.block_ends.max()
    is_own = max(is_before, is_after, key=lambda mask: _fraction(chimera, mask))
    if is_own.all() or _fraction(chimera, is_own) < LIFT_CHOICE.min_chimera_part:
        return False
    if is_own is is_before:
        is_passed = whole.block_ends <= chimera.block_starts[~is_own].min()
    else:
        is_passed = whole.block_starts >= chimera.block_ends[~is_own].max()
    return _fraction(whole, is_passed) >= LIFT_CHOICE.min_chimera_part


def _fraction(locus: Locus, mask: np.ndarray) -> float:
    """Of its aligned bases, in these blocks."""
    lengths = locus.block_ends - locus.block_starts
    return float(lengths[mask].sum() / lengths.sum())
