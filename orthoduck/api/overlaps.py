"""How matches overlap one another."""

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna, require_ems
from orthoduck.errors import OrthoduckError
from orthoduck.runtime.resources import format_size

_FRAME_BYTES_PER_NEM = 360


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
            if each:
                self._require_room(database.value("evaluation/overlaps/total_nems"))
            database.execute("evaluation/overlaps/name_classes", ems=ems)
            database.execute("evaluation/overlaps/among_all" if ems else "evaluation/overlaps/among_nems")
            if each:
                return database.frame("evaluation/overlaps/list")
            steps = (
                ["evaluation/overlaps/count_nems", "evaluation/overlaps/count_ems"]
                if ems
                else ["evaluation/overlaps/count_nems"]
            )
            return pd.concat(map(database.frame, steps), ignore_index=True)

    def _require_room(self, nems: int) -> None:
        if (size := nems * _FRAME_BYTES_PER_NEM) > self._resources.memory:
            raise OrthoduckError(
                f"Listing the {nems:,} nems would take about {format_size(size)}. "
                "Raise --memory, or leave out --each to count them."
            )
