"""Measure ortholog calls against a reference. The calls are whatever the relation `called` holds."""

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.evaluation.references.storing import (
    annotation_ids,
    choose_reference,
    pair_frame,
    reference_pairs,
)
from orthoduck.orthology.methods import prepared_view


def stage_calls(database: Database, method: str) -> None:
    database.execute("evaluation/references/stage_calls", view=prepared_view(database, method))


def measure(database: Database, reference: str | None) -> pd.DataFrame:
    """Rows of measure, type, pairs, total and share. None stands for the only reference."""
    _judge(database, reference)
    return database.frame("evaluation/references/concordance").astype({"total": "Int64"})


def list_discrepancies(database: Database, reference: str | None, method: str) -> pd.DataFrame:
    _judge(database, reference)
    return database.frame("evaluation/references/discrepancies", on_nems_alone=method == "rbh")


def _judge(database: Database, reference: str | None) -> None:
    pairs = reference_pairs(database, choose_reference(database, reference), annotation_ids(database))
    with database.staged(listed_pair=pair_frame(pairs)):
        database.execute("evaluation/references/judge")
