"""Synteny blocks."""

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna
from orthoduck.database.files import is_writable
from orthoduck.errors import OrthoduckError
from orthoduck.synteny import blocks


class BlockMethods(ComparisonFile):
    def blocks(self, *, min_span: int | None = None, max_gap: int | None = None) -> pd.DataFrame:
        """Chains of collinear nems. The first call stores them as `block`, `block_nem` and `marked_nem`.

        Giving `min_span` (by default 2,000 bases) or `max_gap` (100,000) chains the nems anew.
        """
        chosen = {
            "min_span": blocks.MIN_SPAN if min_span is None else min_span,
            "max_gap": blocks.MAX_GAP if max_gap is None else max_gap,
        }
        if min(chosen.values()) < 0:
            raise OrthoduckError("The least span and the greatest gap of a block cannot be negative.")
        if min_span is None and max_gap is None:
            with self._reading() as database:
                require_dna(database)
                if database.value("synteny/exist") or not is_writable(self.path):
                    blocks.stage_blocks(database)
                    return database.frame("synteny/list")
        with self._writing() as database:
            require_dna(database)
            blocks.find_blocks(database, **chosen)
            database.apply("synteny/store", **chosen)
            return database.frame("synteny/list")
