"""Class the matches by their strongest overlap with another."""

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.errors import OrthoduckError
from orthoduck.runtime.resources import format_size

_FRAME_BYTES_PER_NEM = 360


def classify_overlaps(database: Database, *, ems: bool, each: bool) -> pd.DataFrame:
    listed = database.value("evaluation/overlaps/total_nems") if each else 0
    if (size := listed * _FRAME_BYTES_PER_NEM) > database.resources.memory:
        raise OrthoduckError(
            f"Listing the {listed:,} nems would take about {format_size(size)}. "
            "Raise --memory, or leave out --each to count them."
        )
    database.execute("evaluation/overlaps/name_classes", ems=ems)
    database.execute("evaluation/overlaps/among_all" if ems else "evaluation/overlaps/among_nems")
    if each:
        return database.frame("evaluation/overlaps/list")
    counts = database.frame("evaluation/overlaps/count_nems")
    return (
        pd.concat([counts, database.frame("evaluation/overlaps/count_ems")], ignore_index=True)
        if ems
        else counts
    )
