"""Stack proteins on one reference: a multiple alignment with a column for each of its residues."""

import numpy as np

from orthoduck.alignment import local
from orthoduck.alignment.profile import ALPHABET_SIZE, fill_profile
from orthoduck.alignment.protein_pairs import cell_count, choose_band
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.alignment.runs import Runs
from orthoduck.runtime.jit import kernel
from orthoduck.runtime.vectors import LANES


def stack(proteins: ProteinSet, reference: int, members: np.ndarray) -> np.ndarray:
    """A row for each member: its residue across from each of the reference's, or 0 where it has none."""
    length = int(proteins.lengths[reference])
    width = length + LANES
    longest = max(length, int(proteins.lengths[members].max()))
    matrix = local.Matrix(
        profile=np.empty(ALPHABET_SIZE * width, np.int32),
        cells=np.empty(cell_count(longest), np.int32),
        gaps=np.empty(width, np.int32),
    )
    rows = np.zeros((len(members), length), np.uint8)
    buffers = matrix, Runs.allocate(width), np.empty(2 * LANES, np.int16)
    _stack(proteins.residues, proteins.starts, reference, members.astype(np.int64), *buffers, rows)
    return rows


@kernel
def _stack(
    residues: np.ndarray,
    starts: np.ndarray,
    reference: int,
    members: np.ndarray,
    matrix: local.Matrix,
    runs: Runs,
    profile_column: np.ndarray,
    rows: np.ndarray,
) -> None:
    query = residues[starts[reference] : starts[reference + 1] - 1]
    fill_profile(query, matrix.profile, len(query) + LANES, profile_column)
    for row in range(len(members)):
        target = residues[starts[members[row]] : starts[members[row] + 1] - 1]
        band = choose_band(len(query), len(target), 0)
        score, last_row = local.fill(len(query), target, band, matrix)
        if score > 0:
            for run in range(local.trace(len(query), target, band, matrix, score, last_row, runs)):
                for offset in range(runs.length[run]):
                    rows[row, runs.start1[run] + offset] = target[runs.start2[run] + offset]
