"""Which cells of the spliced alignment are filled: for each place of a window, a range of the protein.

A chain's anchors give *pins*, each a place and the codons before it. Between two pins the alignment is free
to do what an intron or a gap would need. The inside of an intron is skipped if no exon can be missing there.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.lifting.chains import Anchors
from orthoduck.lifting.source import Templates
from orthoduck.runtime.jit import inline, kernel
from orthoduck.runtime.vectors import LANES

TRIM = 5  # codons at each end of an anchor, where the true exon may already have ended
PINNED_WIDTH, FREE_WIDTH, END_WIDTH, SPARE = 8, 20, 48, 8  # in codons
INTRON_GROWTH, END_REACH, INTRON_REACH = 3, 210, 1500  # how far beyond the last pin the gene's end is sought
EXON_REACH = 150  # bases by which an exon may have grown
MARGIN = 20  # bases before the first row and after the last, where splice sites are read
MOST_CELLS = 1 << 25


class Band(NamedTuple):
    """Row r holds the alignments that end before base r of the window. Its columns are whole vectors."""

    low: np.ndarray
    high: np.ndarray
    origin: np.ndarray  # where its column 0 would lie among the cells


@kernel
def find_pins(
    templates: Templates, template: int, anchors: Anchors, first: int, stop: int, pins: np.ndarray
) -> int:
    """Rows of place, codons, and the exon. The first and the last row stand for the ends of the gene."""
    exons, count = templates.exons, 1
    exon, last = templates.exon_bounds[template], templates.exon_bounds[template + 1] - 1
    pins[0, 0], pins[0, 1], pins[0, 2] = -(1 << 60), -1, exon
    for anchor in range(first, stop):
        x, end = anchors.x[anchor], anchors.x[anchor] + anchors.length[anchor]
        while exon < last and exons[exon, 1] <= x:
            exon += 1
        for own in range(exon, last + 1):
            offset = exons[own, 2] - exons[own, 0]
            low, high = (max(x, exons[own, 0]) + offset + 2) // 3, (min(end, exons[own, 1]) + offset) // 3
            trim = min(TRIM, (high - low) // 2)
            for codons in (low + trim, high - trim):
                place = anchors.y[anchor] + 3 * codons - offset - x
                if (
                    high - low >= 3
                    and place > pins[count - 1, 0]
                    and codons > pins[count - 1, 1]
                    and count + 1 < len(pins)
                ):
                    pins[count, 0], pins[count, 1], pins[count, 2] = place, codons, own
                    count += 1
            if exons[own, 1] >= end:
                break
    return _pin_ends(templates, template, pins, count) if count > 1 else 0


@inline
def _pin_ends(templates: Templates, template: int, pins: np.ndarray, count: int) -> int:
    exons, size = templates.exons, templates.bounds[template + 1] - templates.bounds[template] + 1
    pins[0, 1], pins[count, 1], pins[count, 2] = 0, size, templates.exon_bounds[template + 1] - 1
    for end, near in ((0, 1), (count, count - 1)):
        own, other = pins[end, 2], pins[near, 2]
        introns = abs(exons[own, 0] - exons[own, 2] - exons[other, 0] + exons[other, 2])
        reach = (
            3 * abs(pins[end, 1] - pins[near, 1])
            + END_REACH
            + (introns > 0) * (INTRON_GROWTH * introns + INTRON_REACH)
        )
        pins[end, 0] = pins[near, 0] + (reach if end else -reach)
    return count + 1


@kernel
def lay_band(pins: np.ndarray, count: int, window_start: int, rows: int, band: Band) -> int:
    """Returns the number of cells. A band that would be too large loses its rows furthest from the pins."""
    size, cells = pins[count - 1, 1], MOST_CELLS + 1
    farthest = 1 << 30
    while cells > MOST_CELLS and farthest:
        band.low[:rows] = band.high[:rows] = 0
        for pin in range(count - 1):
            _lay_between(pins, pin, pin == 0 or pin == count - 2, size, window_start, rows, farthest, band)
        cells, farthest = 0, min(farthest, rows) // 2
        for row in range(rows):
            band.origin[row] = cells - band.low[row]
            cells += band.high[row] - band.low[row]
    return cells


@inline
def _lay_between(
    pins: np.ndarray,
    pin: int,
    is_end: bool,
    size: int,
    window_start: int,
    rows: int,
    farthest: int,
    band: Band,
) -> None:
    first, stop = pins[pin, 0] - window_start, pins[pin + 1, 0] - window_start
    before, after = pins[pin, 1], pins[pin + 1, 1]
    is_level = stop - first == 3 * (after - before)
    width = (
        END_WIDTH if is_end else PINNED_WIDTH if is_level and after - before <= 2 * FREE_WIDTH else FREE_WIDTH
    )
    may_miss_exon = pins[pin + 1, 2] - pins[pin, 2] > (0 if is_end else 1) or after - before > 12 * TRIM
    reach = farthest if may_miss_exon or is_end else min(farthest, 3 * (after - before) + EXON_REACH)
    for row in range(max(first, MARGIN), min(stop + 1, rows - MARGIN)):
        # The far end of the search is no evidence, so only a true pin keeps the rows beside it.
        if min(row - first if pin else rows, stop - row if pin == 0 or not is_end else rows) <= reach:
            ahead, behind = before + (row - first) // 3, after - (stop - row) // 3
            low = max(min(ahead, behind) - width, before - SPARE, 0)
            high = min(max(ahead, behind) + width, after + SPARE, size)
            band.low[row], band.high[row] = low & -LANES, max(low, high) + LANES - 1 & -LANES
