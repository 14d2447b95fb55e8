"""Which cells of a spliced alignment are filled: for each position of a window, a range of the protein.

Between two anchors the alignment is free to do what an intron or a gap would need. The inside of an intron
is skipped if no exon can be missing there.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.alignment.spliced.reference import ReferenceCds
from orthoduck.parameters.lifting import SPLICED_BANDING
from orthoduck.runtime.jit import inline, kernel
from orthoduck.runtime.vectors import LANES

MARGIN = 20  # bases before the first row and after the last, where splice sites are read
_FAR = 1 << 60


class BandAnchors(NamedTuple):
    """Points that the alignment passes near. The first and the last stand for the ends of the search."""

    position: np.ndarray  # on the target's strand
    codon: np.ndarray  # the codons before it
    exon: np.ndarray


class SplicedBand(NamedTuple):
    """Row r holds the alignments that end before base r of the window. Its columns are whole vectors."""

    low: np.ndarray
    high: np.ndarray
    origin: np.ndarray  # where its column 0 would lie among the cells


@inline
def round_down_to_lanes(count: int) -> int:
    return count & -LANES


@inline
def _round_up_to_lanes(count: int) -> int:
    return round_down_to_lanes(count + LANES - 1)


@kernel
def find_band_anchors(
    reference: ReferenceCds, cds: int, chain: GeneAnchors, first: int, stop: int, anchors: BandAnchors
) -> int:
    """Two points for each exon that an anchor from `first` to `stop` matches. Returns their number, or 0."""
    exons = reference.exons
    first_exon = reference.exon_bounds[cds]
    last_exon = reference.exon_bounds[cds + 1] - 1
    anchors.position[0], anchors.codon[0], anchors.exon[0] = -_FAR, -1, first_exon
    count = 1
    for link in range(first, stop):
        start = chain.gene_start[link]
        end = start + chain.length[link]
        while first_exon < last_exon and exons.end[first_exon] <= start:
            first_exon += 1
        for exon in range(first_exon, last_exon + 1):
            gene_to_cds = exons.offset[exon] - exons.start[exon]
            first_codon = (max(start, exons.start[exon]) + gene_to_cds + 2) // 3
            stop_codon = (min(end, exons.end[exon]) + gene_to_cds) // 3
            if stop_codon - first_codon >= SPLICED_BANDING.min_anchor:
                trim = min(SPLICED_BANDING.anchor_trim, (stop_codon - first_codon) // 2)
                cds_to_target = chain.target_start[link] - start - gene_to_cds
                for codon in (first_codon + trim, stop_codon - trim):
                    count = _add_anchor(anchors, count, 3 * codon + cds_to_target, codon, exon)
            if exons.end[exon] >= end:
                break
    if count == 1:
        return 0
    anchors.codon[0] = 0
    anchors.codon[count] = reference.bounds[cds + 1] - reference.bounds[cds] + 1  # with the stop codon
    anchors.exon[count] = last_exon
    anchors.position[0] = anchors.position[1] - _end_reach(reference, anchors, 0, 1)
    anchors.position[count] = anchors.position[count - 1] + _end_reach(reference, anchors, count, count - 1)
    return count + 1


@inline
def _add_anchor(anchors: BandAnchors, count: int, position: int, codon: int, exon: int) -> int:
    """Only if it lies beyond the last in both sequences, and leaves room for the gene's end."""
    is_beyond = position > anchors.position[count - 1] and codon > anchors.codon[count - 1]
    if not is_beyond or count + 1 >= len(anchors.position):
        return count
    anchors.position[count], anchors.codon[count], anchors.exon[count] = position, codon, exon
    return count + 1


@inline
def _end_reach(reference: ReferenceCds, anchors: BandAnchors, end: int, outer: int) -> int:
    """How far beyond the `outer` anchor the gene's `end` is sought."""
    exons = reference.exons
    end_exon, outer_exon = anchors.exon[end], anchors.exon[outer]
    gene_distance = exons.start[end_exon] - exons.start[outer_exon]
    cds_distance = exons.offset[end_exon] - exons.offset[outer_exon]
    intron_bases = abs(gene_distance - cds_distance)
    reach = 3 * abs(anchors.codon[end] - anchors.codon[outer]) + SPLICED_BANDING.end_reach
    if intron_bases > 0:
        reach += SPLICED_BANDING.intron_growth * intron_bases + SPLICED_BANDING.intron_reach
    return reach


@kernel
def lay_band(anchors: BandAnchors, count: int, window_start: int, rows: int, band: SplicedBand) -> int:
    """Returns the number of cells. A band that would be too large loses its rows furthest from an anchor."""
    max_reach = _FAR
    while True:
        band.low[:rows] = 0
        band.high[:rows] = 0
        for left in range(count - 1):
            _lay_after(anchors, count, left, window_start, rows, max_reach, band)
        cells = 0
        for row in range(rows):
            band.origin[row] = cells - band.low[row]
            cells += band.high[row] - band.low[row]
        max_reach = min(max_reach, rows) // 2
        if cells <= SPLICED_BANDING.max_cells or max_reach == 0:
            return cells


@inline
def _lay_after(
    anchors: BandAnchors,
    count: int,
    left: int,
    window_start: int,
    rows: int,
    max_reach: int,
    band: SplicedBand,
) -> None:
    """The rows between the anchor `left` and the next."""
    right = left + 1
    is_first, is_last = left == 0, right == count - 1
    left_row, right_row = anchors.position[left] - window_start, anchors.position[right] - window_start
    left_codon, right_codon = anchors.codon[left], anchors.codon[right]
    codons = right_codon - left_codon
    if is_first or is_last:
        width = SPLICED_BANDING.end_width
    elif right_row - left_row == 3 * codons and codons <= SPLICED_BANDING.max_narrow_span:
        width = SPLICED_BANDING.narrow_width
    else:
        width = SPLICED_BANDING.wide_width
    may_hide_exon = anchors.exon[right] - anchors.exon[left] > 1 or codons > SPLICED_BANDING.max_unanchored
    reach = max_reach
    if not (is_first or is_last or may_hide_exon):
        reach = min(max_reach, 3 * codons + SPLICED_BANDING.exon_reach)
    lowest = max(left_codon - SPLICED_BANDING.overshoot, 0)
    highest = min(right_codon + SPLICED_BANDING.overshoot, anchors.codon[count - 1])
    for row in range(max(left_row, MARGIN), min(right_row + 1, rows - MARGIN)):
        # The ends of the search are no evidence, so only a true anchor keeps the rows beside it.
        from_left = rows if is_first else row - left_row
        from_right = rows if is_last else right_row - row
        if min(from_left, from_right) <= reach:
            on_left_diagonal = left_codon + (row - left_row) // 3
            on_right_diagonal = right_codon - (right_row - row) // 3
            low = max(min(on_left_diagonal, on_right_diagonal) - width, lowest)
            high = min(max(on_left_diagonal, on_right_diagonal) + width, highest)
            band.low[row] = round_down_to_lanes(low)
            band.high[row] = _round_up_to_lanes(max(low, high))
