"""What the page of a pair holds about its genes: all of them, the calls, and why the others have none."""

from typing import Any

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.parameters.orthology import CONFIDENCE, CONTEXT


def columns_of(frame: pd.DataFrame) -> dict[str, list[Any]]:
    return frame.astype(object).where(frame.notna(), None).to_dict("list")


def gene_data(database: Database) -> dict[str, Any]:
    """What the page's script reads, by name. Takes the tables layout and gene_block, and leaves gene_row."""
    database.execute("report/genes/number")
    genes = columns_of(database.frame("report/genes/genes"))
    calls = database.frame("report/genes/calls", **CONFIDENCE._asdict(), **CONTEXT._asdict())
    optional = {
        "descriptions": genes.pop("description"),
        "aliases": [aliases for (aliases,) in database.rows("report/genes/aliases")],
    }
    return {
        "genes": genes,
        "calls": columns_of(calls),
        "reasons": columns_of(_reasons(database)),
        "families": database.rows("report/genes/families"),
        **{name: values for name, values in optional.items() if any(values)},
    }


def _reasons(database: Database) -> pd.DataFrame:
    """By the query of `why`, so that the page and the command agree."""
    database.execute("orthology/why/find_genes", genes=[])
    database.execute("report/genes/judge_pairs")
    with database.staged(explained=database.frame("orthology/why/explain", method="best")):
        return database.frame("report/genes/reasons")
