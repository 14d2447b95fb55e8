"""Synteny blocks."""

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna
from orthoduck.errors import OrthoduckError
from orthoduck.synteny.blocks import list_blocks


class BlockMethods(ComparisonFile):
    def blocks(self, *, min_span: int | None = None, max_gap: int | None = None) -> pd.DataFrame:
        """Chains of collinear nems. The first call stores them as `block`, `block_nem` and `marked_nem`.

        Giving `min_span` (by default 2,000 bases) or `max_gap` (100,000) chains the nems anew.
        """
        if min(min_span or 0, max_gap or 0) < 0:
            raise OrthoduckError("The least span and the greatest gap of a block cannot be negative.")
        with self._reading() as database:
            require_dna(database)
        return list_blocks(self.path, self._resources, min_span, max_gap)
