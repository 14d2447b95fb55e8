"""The proteins of two genomes' genes, in memory."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.database.steps import Database


@dataclass(frozen=True, eq=False)
class GeneProteins:
    proteins: ProteinSet  # identical ones are held, searched and aligned once
    gene_keys: np.ndarray  # genome 1 first
    numbers: np.ndarray  # of each gene's protein

    @staticmethod
    def of(gene_keys: Sequence[int] | np.ndarray, letters: Sequence[str]) -> "GeneProteins":
        proteins, numbers = ProteinSet.distinct(letters)
        return GeneProteins(proteins, np.array(gene_keys, np.int32), numbers)

    @staticmethod
    def load(database: Database) -> "GeneProteins":
        rows = database.rows("proteins/list")
        return GeneProteins.of([gene_key for gene_key, _ in rows], [letters for _, letters in rows])

    def members(self) -> list[np.ndarray]:
        """The proteins of each genome."""
        return [np.unique(self.numbers[self.gene_keys % 2 == side]) for side in (0, 1)]
