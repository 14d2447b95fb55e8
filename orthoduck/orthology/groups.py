"""Join the calls of many pairs of genomes into groups."""

from typing import NamedTuple

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.orthology.components import label_components


class OrthologGroup(NamedTuple):
    number: int
    genomes: int
    problem: str | None  # how transitivity fails, if it does
    members: list[tuple[int, str]]  # the place of its genome in the list, and the gene's id


def join_calls(database: Database, calls: pd.DataFrame) -> list[OrthologGroup]:
    """`calls` has a genome, a rank and a gene for each side. Any database serves to work in."""
    if calls.empty:
        return []
    with database.staged(pair_call=calls):
        database.execute("orthology/groups/start")
    label_components(database)
    return [OrthologGroup(*row) for row in database.rows("orthology/groups/list")]
