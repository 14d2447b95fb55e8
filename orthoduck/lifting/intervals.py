"""Anchors from a full search of the interval in which a unit must lie, between its placed neighbours."""

import math

import numpy as np

from orthoduck.alignment import local
from orthoduck.alignment.dna.pairwise import align_dna
from orthoduck.alignment.profile import ALPHABET_SIZE, fill_profile, mask_low_complexity
from orthoduck.alignment.protein_pairs import GAP_EXTEND, GAP_OPEN
from orthoduck.alignment.runs import Runs
from orthoduck.lifting.chains import Anchors
from orthoduck.lifting.frames import add_anchors, residue_of_codon
from orthoduck.lifting.loci import POINTS_PER_BASE, Setting
from orthoduck.lifting.signals import codon_at
from orthoduck.lifting.source import NO_TEMPLATE, Templates
from orthoduck.runtime.jit import get, kernel, put
from orthoduck.runtime.threads import map_threads
from orthoduck.runtime.vectors import LANES

LEAST_BITS = 5  # against the whole interval: about one unrelated interval in 100 reaches it
MOST_CELLS = 1 << 26  # for one unit; a larger interval is left to the seeds
LONGEST_PROTEIN, LONGEST_DNA = 2900, 100_000  # the first is what 16 bits can score
_PIECE, _OVERLAP = 1500, 150  # codons
_BARRED = -64


def search_intervals(setting: Setting, intervals: list[tuple[int, int, int, int]]) -> Anchors:
    """Each interval is a unit, a track, and a start and an end on it."""
    templates = setting.source.templates

    def search(own: list[tuple[int, int, int, int]]) -> Anchors:
        width, found = LONGEST_PROTEIN + 4 * LANES, [np.empty((0, 7), np.int64)]
        matrix = local.Matrix(
            *(np.empty(rows * width, np.int16) for rows in (ALPHABET_SIZE + 1, _PIECE + 2, 1))
        )
        buffers = np.empty(_PIECE, np.uint8), Runs.allocate(_PIECE), np.empty(2 * LANES, np.int16)
        for number, track, low, high in own:
            unit, window = setting.source.units[number], setting.target.read(track, low, high)
            if unit.template == NO_TEMPLATE:
                if max(unit.size, len(window)) <= LONGEST_DNA:
                    runs = align_dna(setting.source.letters(unit, 0, unit.size), window).rows()
                    rows = [
                        (number, track, x, low + y, size, int(POINTS_PER_BASE * size), 0)
                        for x, y, size in runs
                    ]
                    found.append(np.array(rows, np.int64).reshape(-1, 7))
                continue
            size = min(setting.source.protein_length(unit.template), LONGEST_PROTEIN)
            if 0 < size * len(window) <= MOST_CELLS:
                least = math.ceil((LEAST_BITS * math.log(2) + math.log(0.041 * size * len(window))) / 0.267)
                table, room = (
                    residue_of_codon(int(templates.genetic_code[unit.template]), ALPHABET_SIZE),
                    np.empty((256, 7), np.int64),
                )
                count = _search(
                    templates, unit.template, size, window, table, least, track, low, matrix, *buffers, room
                )
                found.append(room[:count])
        return Anchors.of_rows(np.concatenate(found))

    shares = 4 * setting.threads
    return Anchors.join(
        map_threads(search, (intervals[own::shares] for own in range(shares)), setting.threads)
    )


@kernel
def _search(
    templates: Templates,
    template: int,
    size: int,
    window: np.ndarray,
    table: np.ndarray,
    least: int,
    track: int,
    low: int,
    matrix: local.Matrix,
    frame: np.ndarray,
    runs: Runs,
    column: np.ndarray,
    found: np.ndarray,
) -> int:
    """The best local alignment in each piece of each frame, each run as an anchor with the whole's score."""
    start, count = templates.bounds[template], 0
    fill_profile(templates.residues[start : start + size], matrix.profile, size + LANES, column)
    mask_low_complexity(templates.residues[start : start + size], matrix.profile, size + LANES)
    matrix.profile[ALPHABET_SIZE * (size + LANES) : (ALPHABET_SIZE + 1) * (size + LANES)] = _BARRED
    for task in range(3 * (len(window) // (3 * (_PIECE - _OVERLAP)) + 1)):
        first = task // 3 * 3 * (_PIECE - _OVERLAP) + task % 3
        codons = max(0, min(_PIECE, (len(window) - first) // 3))
        for codon in range(codons):
            put(frame, codon, get(table, codon_at(window, first + 3 * codon)))
        band = local.make_band(size, -codons, size, GAP_OPEN, GAP_EXTEND)
        score, row = local.fill(size, frame[:codons], band, matrix)
        for run in range(
            local.trace(size, frame[:codons], band, matrix, score, row, runs) if score >= least else 0
        ):
            y = low + first + 3 * runs.start2[run]
            count = add_anchors(
                templates, template, runs.start1[run], runs.length[run], track, y, score, found, count
            )
    return min(count, len(found))
