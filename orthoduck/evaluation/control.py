"""The paper's control: reciprocal best hits from other sets of matches, over a range of minimum lengths."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.evaluation.references.concordance import measure
from orthoduck.orthology.hits import occurrences_in_genes

MATCH_SETS = ("nem", "nem+em", "mum")


def list_rbhs(database: Database, matches: str, min_length: int) -> pd.DataFrame:
    _score_tiers(database, [min_length], with_nested=matches == "nem+em")
    _call(database, matches, min_length)
    return database.frame("orthology/hits/list_calls", view="called")


def sweep(database: Database, min_lengths: Sequence[int], reference: str | None) -> pd.DataFrame:
    _score_tiers(database, min_lengths, with_nested=True)
    has_reference = reference is not None or database.value("evaluation/control/has_reference")
    rows = []
    for min_length in min_lengths:
        for matches in MATCH_SETS:
            _call(database, matches, min_length)
            ((rbhs, ratio),) = database.rows("evaluation/control/totals")
            row = {"min_length": min_length, "matches": matches, "rbhs": rbhs, "nem_to_em": ratio}
            rows.append(row | _accuracy(database, reference) if has_reference else row)
    return pd.DataFrame(rows).astype({"nem_to_em": float}).round(4)


def _score_tiers(database: Database, min_lengths: Sequence[int], *, with_nested: bool) -> None:
    database.execute("evaluation/control/start")
    for _ in occurrences_in_genes(database, with_nested=with_nested):
        database.execute("evaluation/control/score_batch", min_lengths=list(min_lengths))


def _call(database: Database, matches: str, min_length: int) -> None:
    for step in ("evaluation/control/score_pairs", "orthology/hits/rank_pairs", "evaluation/control/call"):
        database.execute(step, matches=matches, min_length=min_length)


def _accuracy(database: Database, reference: str | None) -> dict[str, Any]:
    measures = measure(database, reference).set_index(["measure", "type"]).to_dict("index")
    selectivity, sensitivity = measures["selectivity", "any"], measures["sensitivity", "one-to-one"]
    return {
        "in_reference": selectivity["pairs"],
        "selectivity": selectivity["share"],
        "one_to_one_found": sensitivity["pairs"],
        "sensitivity": sensitivity["share"],
    }
