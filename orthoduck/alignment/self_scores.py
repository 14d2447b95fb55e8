"""The score of each protein with itself, by which its other scores are normalised."""

import numpy as np

from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.runtime.jit import kernel

_SELF_SCORE = np.maximum(np.diagonal(BLOSUM62), 0).astype(np.int64)  # an unknown residue adds nothing


def self_scores(proteins: ProteinSet) -> np.ndarray:
    """By BLOSUM62 alone, and at least 1."""
    scores = np.empty(len(proteins), np.int64)
    _sum_scores(proteins.residues, proteins.starts, scores)
    return scores


@kernel
def _sum_scores(residues: np.ndarray, starts: np.ndarray, scores: np.ndarray) -> None:
    for protein in range(len(scores)):
        total = 0
        for position in range(starts[protein], starts[protein + 1] - 1):
            total += _SELF_SCORE[residues[position]]
        scores[protein] = max(total, 1)
