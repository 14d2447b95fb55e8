"""Distinct proteins, end to end, as the search and the aligner read them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from orthoduck.alignment.blosum import AMINO_ACIDS

BARRIER = len(AMINO_ACIDS) + 1  # follows each protein
PADDING = 48  # barriers before the first and after the last
_SEPARATOR = "\n"
_CODE_OF_BYTE = bytes(
    BARRIER if symbol == _SEPARATOR else AMINO_ACIDS.find(symbol) + 1 for symbol in map(chr, range(256))
)


@dataclass(frozen=True, eq=False)
class ProteinSet:
    residues: np.ndarray  # codes of amino acids; 0 for a stop and for any unknown residue
    starts: np.ndarray  # of each protein, and of one more

    @staticmethod
    def of(proteins: Sequence[str]) -> "ProteinSet":
        text = _SEPARATOR.join([_SEPARATOR * (PADDING - 1), *proteins, _SEPARATOR * PADDING])
        residues = np.frombuffer(bytearray(text, "ascii", "replace").translate(_CODE_OF_BYTE), np.uint8)
        sizes = np.fromiter(map(len, proteins), np.int64, len(proteins)) + 1
        return ProteinSet(residues, np.concatenate([[PADDING], sizes]).cumsum())

    @staticmethod
    def distinct(proteins: Sequence[str]) -> tuple["ProteinSet", np.ndarray]:
        """Each protein once, and the number of each one given.

        The order depends on the sequences alone.
        """
        ordered = sorted(sorted(set(proteins)), key=len, reverse=True)  # those of one length stay in order
        number = {sequence: rank for rank, sequence in enumerate(ordered)}
        return ProteinSet.of(ordered), np.array([number[sequence] for sequence in proteins], np.int64)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def subset(self, numbers: np.ndarray) -> "ProteinSet":
        """`numbers` must rise."""
        is_chosen = np.zeros(len(self), bool)
        is_chosen[numbers] = True
        is_kept = np.ones(len(self.residues), bool)
        is_kept[self.starts[0] : self.starts[-1]] = np.repeat(is_chosen, self.lengths + 1)
        return ProteinSet(self.residues[is_kept], np.append(PADDING, self.lengths[numbers] + 1).cumsum())

    def residues_of(self, number: int) -> np.ndarray:
        return self.residues[self.starts[number] : self.starts[number + 1] - 1]

    @cached_property
    def lengths(self) -> np.ndarray:
        return np.diff(self.starts) - 1

    @property
    def longest(self) -> int:
        return int(self.lengths.max(initial=0))
