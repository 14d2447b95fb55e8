"""Turn a request into the parameters of the SQL steps."""

import re
from collections.abc import Iterator
from typing import Any

from orthoduck.database.steps import Database
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.exports.request import Request

Filters = dict[str, Any]
_NO_LIMIT = 1 << 62
_ROWS_PER_FETCH = 10_000
_MOST_BATCH_ROWS, _BYTES_PER_BATCH_ROW = 2_000_000, 1000
_REGION = re.compile(r"(.+):(\d[\d,]*)-(\d[\d,]*)?", re.ASCII)


def bind_filters(database: Database, request: Request) -> Filters:
    database.execute("exports/define")
    categories = request.chosen_categories()
    return {
        "views": ["nem"] * (min(categories) <= 4) + ["em"] * (max(categories) > 4),
        "categories": categories,
        "shortest": min(int(request.min_length or 0), _NO_LIMIT),
        "longest": _NO_LIMIT if request.max_length is None else min(int(request.max_length), _NO_LIMIT),
        "regions1": _regions(database, 1, request.regions1),
        "regions2": _regions(database, 2, request.regions2),
        "genome": 2 if request.format == "mummer" else request.genome or 1,
        "by_strand": request.format == "mummer",
    }


def _regions(database: Database, genome: int, texts: list[str]) -> list[list[int]]:
    """Each region as its sequence id, start and end. A name may itself hold a colon."""
    if not texts:
        return []
    sequences = {name: rest for name, *rest in database.rows("exports/sequences", genome=genome)}
    regions = []
    for text in texts:
        found = None if text in sequences else _REGION.fullmatch(text)
        name, first, last = found.groups() if found else (text, "1", None)
        if name not in sequences:
            raise InputError(
                database.path,
                f"genome {genome} has no sequence {name!r}. Write a region as NAME or NAME:FIRST-LAST, "
                f"with a name such as {next(iter(sequences))}.",
            )
        sequence_id, length = sequences[name]
        start, end = int(first.replace(",", "")) - 1, int(last.replace(",", "")) if last else length
        if start < 0 or (last and start >= end):
            raise OrthoduckError(f"The region {text} holds no base. Give FIRST-LAST in rising order, from 1.")
        if found and start >= length:
            raise OrthoduckError(f"The region {text} starts beyond the {length:,} bases of {name}.")
        regions.append([sequence_id, start, min(end, length)])
    return regions


def batch_rows(database: Database) -> int:
    """How many rows to sort at a time, so that output starts soon and memory stays bounded."""
    return min(_MOST_BATCH_ROWS, database.memory // _BYTES_PER_BATCH_ROW)


def fetch(database: Database, step: str, /, **parameters: Any) -> Iterator[list[tuple[Any, ...]]]:
    """The rows of a step, some thousands at a time. No other step may run before the last is taken."""
    result = database.execute(step, **parameters)
    while rows := result.fetchmany(_ROWS_PER_FETCH):
        yield rows
