"""Hand the core's rows to the SQL that classifies and stores them."""

import string
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from orthoduck.core.columns import Columns, Contexts, Segments, to_columns, whole_maxmers
from orthoduck.core.text import Text
from orthoduck.database.steps import Database

_BYTES_PER_ROW = 500  # in DuckDB's hash tables and sorts, with room to spare
_LARGEST_BATCH = 1_000_000
_LETTERS = list(string.ascii_uppercase)  # as in the type `letter`, so that no cast goes through text


def load_occurrences(
    database: Database,
    pieces: Iterable[np.ndarray],
    text: Text,
    segments: Segments,
    *,
    alphabet: str,
    store_step: str,
    first_id: int = 0,
    on_rows: Callable[[int], None] = lambda count: None,
) -> int:
    """Maxmers are numbered in the order of the stream. Returns the next free id."""
    next_id = first_id
    for stream in whole_maxmers(pieces, min(_LARGEST_BATCH, database.memory // _BYTES_PER_ROW)):
        columns = to_columns(stream, next_id, text, segments)
        with database.staged(**_tables(columns, next_id, alphabet)):
            database.apply("database/matches/classify")
            database.apply(store_step)
        next_id += len(columns.maxmers.maxmer_id)
        on_rows(len(stream))
    return next_id


def _tables(columns: Columns, first_id: int, alphabet: str) -> dict[str, dict[str, Any]]:
    maxmer = columns.occurrences.maxmer_id - first_id
    occurrences = _contexts(columns.occurrences, alphabet) | {
        "sequence_id": columns.places.sequence_id,
        "start": columns.places.start,
        "length": columns.maxmers.length[maxmer],
        "is_palindrome": columns.maxmers.is_palindrome[maxmer],
        "strand": pd.Categorical.from_codes(columns.places.is_reverse.view(np.int8), ["+", "-"]),
        "row": np.arange(len(maxmer), dtype=np.int32),
    }
    census = _contexts(columns.census, alphabet) | {"occurrences": columns.counts}
    return {"found_occurrence": occurrences, "found_census": census}


def _contexts(contexts: Contexts, alphabet: str) -> dict[str, Any]:
    codes = np.array([-1, *map(_LETTERS.index, alphabet)], np.int8)
    return {
        "maxmer_id": contexts.maxmer_id,
        "genome": contexts.genome,
        "left_letter": pd.Categorical.from_codes(codes[contexts.left], _LETTERS, validate=False),
        "right_letter": pd.Categorical.from_codes(codes[contexts.right], _LETTERS, validate=False),
    }
