"""The proteins of two genomes' genes, in memory."""

from dataclasses import dataclass

import numpy as np

from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.database.steps import Database


@dataclass(frozen=True, eq=False)
class GeneProteins:
    """The arrays have an entry for each gene that has a protein, those of genome 1 first."""

    proteins: ProteinSet  # identical ones are held, searched and aligned once
    gene_keys: np.ndarray
    genomes: np.ndarray  # 1 or 2
    numbers: np.ndarray  # of its protein

    @staticmethod
    def load(database: Database) -> "GeneProteins":
        genes = database.execute("proteins/list").fetchnumpy()
        proteins, numbers = ProteinSet.distinct(genes["letters"].tolist())
        return GeneProteins(proteins, genes["gene_key"], genes["genome"], numbers)

    def members(self) -> list[np.ndarray]:
        """The proteins of each genome."""
        return [np.unique(self.numbers[self.genomes == genome]) for genome in (1, 2)]
