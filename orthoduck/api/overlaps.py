"""How matches overlap one another."""

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna, require_ems
from orthoduck.evaluation.overlaps import classify_overlaps


class OverlapMethods(ComparisonFile):
    def overlaps(self, *, ems: bool = False, each: bool = False) -> pd.DataFrame:
        """Count the nems by their strongest overlap with another nem: none, partial or full.

        Between close genomes, the `share` of the row "any" estimates from above the share of
        nem bases that are not lineal orthologs.

        Args:
            ems: count the ems too, and the overlaps of nems with them. The comparison must have kept "all".
            each: list every nem with its class, instead of counting.
        """
        with self._reading() as database:
            require_dna(database)
            if ems:
                require_ems(database)
            return classify_overlaps(database, ems=ems, each=each)
