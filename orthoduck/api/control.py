"""Reciprocal best hits from other matches than the nems."""

from collections.abc import Iterable

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna, require_ems, require_genes
from orthoduck.api.choices import check_choice
from orthoduck.database.steps import Database
from orthoduck.errors import InputError
from orthoduck.evaluation import control

_SWEEP_STEP, _SWEEP_END = 10, 80


class ControlMethods(ComparisonFile):
    def rbhs(self, matches: str = "nem", *, min_length: int | None = None) -> pd.DataFrame:
        """Reciprocal best hits scored by "nem", "nem+em" or "mum" matches of at least `min_length`."""
        check_choice("matches", matches, control.MATCH_SETS)
        with self._reading() as database:
            require_dna(database)
            require_genes(database)
            if matches == "nem+em":
                require_ems(database)
            lengths = _checked_lengths(database, [] if min_length is None else [min_length])
            return control.list_rbhs(database, matches, lengths[0])

    def control(self, min_lengths: Iterable[int] = (), *, reference: str | None = None) -> pd.DataFrame:
        """Count the RBHs of each set of matches at each minimum length, by default in tens up to 80.

        With a stored reference, their selectivity and sensitivity are given too.
        """
        with self._reading() as database:
            require_dna(database)
            require_genes(database)
            require_ems(database)
            return control.sweep(database, _checked_lengths(database, list(min_lengths)), reference)


def _checked_lengths(database: Database, lengths: list[int]) -> list[int]:
    shortest = database.value("database/min_length")
    if lengths and min(lengths) < shortest:
        problem = f"it holds no match below {shortest} bases. Compare again with --min-length {min(lengths)}."
        raise InputError(database.path, problem)
    tens = range((shortest // _SWEEP_STEP + 1) * _SWEEP_STEP, _SWEEP_END + 1, _SWEEP_STEP)
    return sorted(set(map(int, lengths))) or [shortest, *tens]
