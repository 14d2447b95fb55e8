"""Check the nems against a whole-genome alignment."""

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna
from orthoduck.errors import OrthoduckError
from orthoduck.evaluation.alignments.concordance import list_exact_runs, net_concordance
from orthoduck.readers.streams import PathLike


class AlignmentMethods(ComparisonFile):
    def add_alignment(
        self,
        path: PathLike,
        *,
        name: str | None = None,
        species1: str | None = None,
        species2: str | None = None,
    ) -> None:
        """Store the exact runs of an alignment: MAF, axt, chain or PAF, in a file, a folder or a tar.

        `name` defaults to the file's, and replaces an alignment of that name. `species1` and `species2`
        choose rows of a MAF; without them, the rows that fit the genomes are taken.
        """
        from orthoduck.evaluation.alignments.storing import store_alignment
        from orthoduck.readers.alignments.files import AlignmentFiles, default_name

        if species1 and species1 == species2:
            raise OrthoduckError(f"Both species are {species1}. Name two different ones, or neither.")
        with self._writing() as database:
            require_dna(database)
            store_alignment(database, AlignmentFiles(path), name or default_name(path), species1, species2)

    def net_concordance(self, alignment: str | None = None, *, min_length: int = 30) -> pd.DataFrame:
        """P(net|nem) and P(nem|net), weighted by length, with their counts of bases.

        There is a row for each strand, region (whole, and unmasked if there is a mask) and measure
        (identical matches, base pairs). `alignment` may be left out if only one is stored.
        """
        with self._reading() as database:
            require_dna(database)
            return net_concordance(database, alignment, min_length)

    def exact_runs(self, alignment: str | None = None, *, min_length: int | None = None) -> pd.DataFrame:
        """The exact runs of an alignment, each classed as nem or em by containment among themselves.

        `min_length` defaults to that of the comparison.
        """
        with self._reading() as database:
            require_dna(database)
            return list_exact_runs(database, alignment, min_length)
