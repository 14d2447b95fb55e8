"""The coding genes of one genome: their proteins and their order."""

from typing import NamedTuple

import numpy as np


class GeneSet(NamedTuple):
    """The genes of one genome that have a protein, in order of position."""

    sequence: np.ndarray  # numbered from 0; a gene without a place has one of its own
    start: np.ndarray
    end: np.ndarray
    strand: np.ndarray  # 1, -1, or 0 if unknown
    letters: list[str]
