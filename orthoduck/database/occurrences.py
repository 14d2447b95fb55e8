"""Hand the core's rows to the SQL that classifies and stores them."""

import string
from collections.abc import Callable, Iterable

import numpy as np

from orthoduck.core.columns import Segments, to_columns
from orthoduck.core.rows import whole_maxmers
from orthoduck.core.text import Text
from orthoduck.database.steps import Database

_BYTES_PER_ROW = 200  # as columns, here and in DuckDB before it writes them, with room to spare
_ROWS_PER_THREAD = 1_000_000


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
    codes = np.array([0, *(string.ascii_uppercase.index(letter) + 1 for letter in alphabet)], np.int8)
    batch_rows = min(_ROWS_PER_THREAD * database.threads, database.memory // _BYTES_PER_ROW)
    next_id = first_id
    for stream in whole_maxmers(pieces, batch_rows):
        columns = to_columns(stream, next_id, text, segments, codes)
        with database.staged(
            **{f"found_{name}": table._asdict() for name, table in columns._asdict().items()}
        ):
            database.apply("database/matches/classify")
            database.apply(store_step)
        next_id += len(columns.maxmer.maxmer_id)
        on_rows(len(stream))
    return next_id
