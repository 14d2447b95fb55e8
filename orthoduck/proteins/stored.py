"""The proteins of a comparison, in memory."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.proteins.diagonals import Spans
from orthoduck.proteins.genetic_codes import AMINO_ACIDS

_RESIDUE_OF_LETTER = bytes(AMINO_ACIDS.find(chr(letter)) + 1 for letter in range(256))


@dataclass(frozen=True, eq=False)
class Proteins:
    """Those of genome 1 and then of genome 2, end to end."""

    residues: np.ndarray  # codes of amino acids; 0, which matches nothing, for a stop or a codon with an N
    bounds: np.ndarray  # where each protein starts, and where the last one ends
    gene_keys: np.ndarray

    @property
    def genome2_start(self) -> int:
        return int(self.bounds[np.count_nonzero(self.gene_keys % 2 == 0)])

    @cached_property
    def ranks(self) -> np.ndarray:
        """The rank of each protein among the distinct ones, in the order of their letters."""
        texts = [protein.tobytes() for protein in np.split(self.residues, self.bounds[1:-1])]
        return pd.factorize(np.array(texts, object), sort=True)[0]

    def places(self, gene_keys: np.ndarray) -> np.ndarray:
        """The place of each gene's protein in the list."""
        place_by_key = np.zeros(self.gene_keys.max(initial=0) + 1, np.int64)
        place_by_key[self.gene_keys] = np.arange(len(self.gene_keys))
        return place_by_key[gene_keys]

    def spans(self, places1: np.ndarray, places2: np.ndarray) -> Spans:
        starts, ends = self.bounds[:-1], self.bounds[1:]
        return Spans(starts[places1], ends[places1], starts[places2], ends[places2])


def load_proteins(database: Database) -> Proteins:
    rows = database.rows("proteins/list")
    letters = bytearray("".join(letters for _, letters in rows), "ascii")
    return Proteins(
        np.frombuffer(letters.translate(_RESIDUE_OF_LETTER), np.uint8),
        np.cumsum([0, *(len(letters) for _, letters in rows)]),
        np.array([gene_key for gene_key, _ in rows], np.int32),
    )
