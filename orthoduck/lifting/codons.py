"""Read coded bases as codons, and codons as residues."""

import numpy as np

from orthoduck.alignment.spliced.matrix import STOP_RESIDUE, UNKNOWN_RESIDUE
from orthoduck.alignment.spliced.signals import BASE_CODES, UNKNOWN_CODON
from orthoduck.proteins.genetic_codes import STOP, TABLES

# By genetic code and codon, with a last column for UNKNOWN_CODON.
CODON_TABLES = np.pad(
    np.where(TABLES == STOP, STOP_RESIDUE, TABLES), ((0, 0), (0, 1)), constant_values=UNKNOWN_RESIDUE
).astype(np.uint8)
IS_STOP = CODON_TABLES == STOP_RESIDUE
ENDS_OPEN_FRAME = IS_STOP | (np.arange(UNKNOWN_CODON + 1) == UNKNOWN_CODON)

# By the codes of three bases, of which 0 is N.
_CODON_OF_BASES = np.pad(np.arange(64).reshape(4, 4, 4), (1, 0), constant_values=UNKNOWN_CODON)
_WEIGHTS = np.array([BASE_CODES**2, BASE_CODES, 1], np.uint8)  # of those, in the flat table


def codons_of(bases: np.ndarray) -> np.ndarray:
    """The number of each whole codon, as `codon_at` gives it."""
    triplets = bases[: len(bases) // 3 * 3].reshape(-1, 3)
    return _CODON_OF_BASES.take(triplets.dot(_WEIGHTS))


def first_codon(bases: np.ndarray) -> int:
    """Quicker than `codons_of`, for one."""
    first, second, third = bases[:3].tolist()
    if first and second and third:
        return 16 * (first - 1) + 4 * (second - 1) + (third - 1)
    return UNKNOWN_CODON
