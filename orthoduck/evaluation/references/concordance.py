"""Measure ortholog calls against a reference. The calls are whatever the relation `called` holds."""

from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.evaluation.references.storing import (
    annotation_ids,
    choose_reference,
    pair_frame,
    reference_pairs,
)
from orthoduck.orthology.methods import prepared_view

_MOST_PAIRS = 10_000  # those of a larger family are counted without being listed


def stage_calls(database: Database, method: str) -> None:
    database.execute("evaluation/references/stage_calls", view=prepared_view(database, method))


def measure(database: Database, reference: str | None, method: str | None = None) -> pd.DataFrame:
    """Rows of measure, type, pairs, total and share, for a method or else for the calls that are staged."""
    more = (0, 0)
    with _listed(database, reference):
        if method == "all":
            prepared_view(database, method)
            (more,) = database.rows("evaluation/references/stage_families", most=_MOST_PAIRS)
        elif method:
            stage_calls(database, method)
        database.execute("evaluation/references/judge")
    table = database.frame(
        "evaluation/references/concordance", more_contradicting=more[0], more_novel=more[1]
    )
    return table.astype({"total": "Int64"})


def list_discrepancies(database: Database, reference: str | None, method: str) -> pd.DataFrame:
    with _listed(database, reference):
        stage_calls(database, method)
        database.execute("evaluation/references/judge")
    return database.frame("evaluation/references/discrepancies", on_nems_alone=method == "rbh")


@contextmanager
def _listed(database: Database, reference: str | None) -> Iterator[None]:
    """None stands for the only reference."""
    pairs = reference_pairs(database, choose_reference(database, reference), annotation_ids(database))
    with database.staged(listed_pair=pair_frame(pairs)):
        yield
