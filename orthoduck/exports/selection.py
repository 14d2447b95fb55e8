"""Turn a request into the parameters of the SQL steps."""

from collections.abc import Iterator
from typing import Any

from orthoduck.database.regions import find_regions
from orthoduck.database.steps import Database
from orthoduck.exports.request import Request

Filters = dict[str, Any]
_NO_LIMIT = 1 << 62
ROWS_PER_FETCH = 10_000
_MOST_BATCH_ROWS, _BYTES_PER_BATCH_ROW = 2_000_000, 1000


def bind_filters(database: Database, request: Request) -> Filters:
    database.execute("exports/define")
    categories = request.chosen_categories()
    return {
        "views": ["nem"] * (min(categories) <= 4) + ["em"] * (max(categories) > 4),
        "categories": categories,
        "shortest": min(int(request.min_length or 0), _NO_LIMIT),
        "longest": _NO_LIMIT if request.max_length is None else min(int(request.max_length), _NO_LIMIT),
        "regions1": [list(region[1:]) for region in find_regions(database, 1, request.regions1)],
        "regions2": [list(region[1:]) for region in find_regions(database, 2, request.regions2)],
        "genome": 2 if request.format == "mummer" else request.genome or 1,
        "by_strand": request.format == "mummer",
    }


def batch_rows(database: Database) -> int:
    """How many rows to sort at a time, so that output starts soon and memory stays bounded."""
    return min(_MOST_BATCH_ROWS, database.memory // _BYTES_PER_BATCH_ROW)


def fetch(database: Database, step: str, /, **parameters: Any) -> Iterator[list[tuple[Any, ...]]]:
    """The rows of a step, some thousands at a time. No other step may run before the last is taken."""
    result = database.execute(step, **parameters)
    while rows := result.fetchmany(ROWS_PER_FETCH):
        yield rows
