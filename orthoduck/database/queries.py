"""The user's own SQL, and the summary. This loads little, so that `orthoduck query` starts quickly."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from orthoduck.database.files import reading_any
from orthoduck.database.steps import Database
from orthoduck.database.text import as_text
from orthoduck.errors import OrthoduckError
from orthoduck.runtime.resources import Resources

_ROWS_PER_FETCH = 10_000
Parameters = Sequence[Any] | Mapping[str, Any] | None


def stream_rows(
    path: Path, resources: Resources, query: str, parameters: Parameters = None
) -> Iterator[tuple[Any, ...]]:
    """The column names, and then the rows."""
    with reading_any(path, resources) as database:
        result = database.connection.execute(checked_query(query), parameters)
        batch = result.fetchmany(_ROWS_PER_FETCH)
        yield tuple(column[0] for column in result.description or ())
        while batch:
            yield from batch
            batch = result.fetchmany(_ROWS_PER_FETCH)


def summary_facts(database: Database) -> dict[str, Any]:
    """The columns of a pair's summary that are not NULL, without pandas."""
    database.execute("database/summary/stage_categories", min_length=0)
    result = database.execute("database/summary/summary")
    facts = zip(result.description, result.fetchall()[0], strict=True)
    return {column[0]: value for column, value in facts if value is not None}


def checked_query(query: str) -> str:
    if as_text(query) != query:
        raise OrthoduckError("The query is not UTF-8 text. Set the terminal, or save the query, to UTF-8.")
    if not re.sub(r"--.*|/\*(?s:.*?)\*/", "", query).strip("; \t\r\n"):
        raise OrthoduckError("The query is empty. Try: SELECT * FROM nem LIMIT 10")
    return query
