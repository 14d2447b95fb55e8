"""Where the longest CDS of each gene of a genome lies, as columns."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.proteins.genetic_codes import KNOWN_CODES, STANDARD
from orthoduck.readers.annotations.records import Cds, Part, Recoding


class CodingLoci(NamedTuple):
    """Gene n has the parts from bounds[n] to bounds[n + 1], in the order of translation; maybe none."""

    bounds: np.ndarray
    genetic_code: np.ndarray  # by gene
    sequence: np.ndarray  # by part, as are the rest; its number in the assembly
    start: np.ndarray
    end: np.ndarray
    strand: np.ndarray
    phase: np.ndarray

    @staticmethod
    def of(cdss: Sequence[Cds | None], number_of_sequence: Mapping[str, int]) -> "CodingLoci":
        rows = [(number_of_sequence[part.sequence], *part[1:]) for cds in cdss if cds for part in cds.parts]
        sequence, start, end, strand, phase = np.array(rows, np.int64).reshape(-1, len(Part._fields)).T
        codes = [cds.genetic_code if cds and cds.genetic_code in KNOWN_CODES else STANDARD for cds in cdss]
        return CodingLoci(
            bounds=np.cumsum([0, *(len(cds.parts) if cds else 0 for cds in cdss)]),
            genetic_code=np.array(codes, np.int8),
            sequence=sequence.astype(np.int32),
            start=start.copy(),
            end=end.copy(),
            strand=strand.astype(np.int8),
            phase=phase.astype(np.int8),
        )

    @property
    def gene(self) -> np.ndarray:
        """By part."""
        return np.repeat(np.arange(len(self.genetic_code)), np.diff(self.bounds))

    def is_colinear(self) -> np.ndarray:
        """By gene: whether its parts run on along one strand, unlike those across an origin or in trans."""
        gene = self.gene
        runs_on = (np.diff(self.sequence) == 0) & (np.diff(self.strand) == 0)
        runs_on &= np.diff(self.start) * self.strand[1:] > 0
        breaks = gene[1:][(np.diff(gene) == 0) & ~runs_on]
        return np.bincount(breaks, minlength=len(self.genetic_code)) == 0

    def parts(self, gene: int) -> list[Part]:
        """Their sequences are named by number, as in the assembly's copy."""
        own = slice(*self.bounds[gene : gene + 2].tolist())
        columns = (column[own].tolist() for column in (self.start, self.end, self.strand, self.phase))
        return list(map(Part, map(str, self.sequence[own].tolist()), *columns))


Recodings = dict[int, list[Recoding]]  # by gene, of the few that have a `transl_except`
