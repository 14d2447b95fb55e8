"""Run the named steps of sql/ with bound parameters."""

import hashlib
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from orthoduck.database.method import SQL_FOLDER, method_sha256
from orthoduck.runtime.resources import RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY, Resources
from orthoduck.version import __version__

if TYPE_CHECKING:
    import pandas as pd

# DuckDB looks for a table that it does not know among the variables of its caller. So a statement is run
# as an expression whose variables are the staged frames; `register` would hold each until the commit.
_EXECUTE = compile("_connection.execute(_statement, _parameters)", "<step>", "eval")
_parsed: dict[str, list[duckdb.Statement]] = {}  # any connection can run them


@cache
def step_text(step: str) -> str:
    """A step has a file of its own, or else opens with `-- :name` in the lookups.sql of its folder."""
    path = SQL_FOLDER / f"{step}.sql"
    if path.is_file():
        return path.read_text(encoding="utf-8")
    lookups = path.with_name("lookups.sql").read_text(encoding="utf-8")
    return {text.split()[1]: text for text in re.split(r"(?m)^(?=-- :)", lookups)[1:]}[f":{path.stem}"]


def _readable(columns: "pd.DataFrame | dict[str, Any]") -> Any:
    """DuckDB reads plain arrays itself, which spares a small job the import of pandas."""
    import numpy as np

    def is_plain(column: Any) -> bool:
        return type(column) is np.ndarray and column.dtype.kind in "biufO"

    if isinstance(columns, dict) and all(map(is_plain, columns.values())):
        return columns
    import pandas as pd

    return pd.DataFrame(columns, copy=False)


class Database:
    """A connection. A step is named by its path below sql/; `$name` in it binds the keyword `name`."""

    resources: Resources

    def __init__(self, connection: duckdb.DuckDBPyConnection, path: Path) -> None:
        self.connection = connection
        self.path = path
        self._staged: dict[str, Any] = {}
        self._seconds_by_step: dict[str, float] = {}

    @property
    def memory(self) -> int:
        """What DuckDB may use, by which steps size their batches."""
        return self.resources.database_memory()

    @property
    def threads(self) -> int:
        """For kernels that run between the steps."""
        return self.resources.threads

    def limit(self, resources: Resources) -> None:
        self.resources = resources
        self.execute("database/limit", threads=resources.database_threads(), memory=f"{self.memory}B")

    @contextmanager
    def sparing(self, memory: int, purpose: str) -> Iterator[None]:
        """Leave this much of the budget to arrays, or refuse a budget that is too small."""
        whole = self.resources
        whole.require(RUNTIME_MEMORY + SMALLEST_DATABASE_MEMORY + memory, purpose)
        self.limit(whole.holding(memory))
        yield
        self.limit(whole)

    def execute(self, step: str, /, **parameters: Any) -> duckdb.DuckDBPyConnection:
        """Run each statement of a step, leaving the result of the last to be fetched."""
        if (text := step_text(step)) not in _parsed:
            _parsed[text] = self.connection.extract_statements(text)
        for statement in _parsed[text]:
            bound = {name: parameters[name] for name in statement.named_parameters}
            call = {"_connection": self.connection, "_statement": statement, "_parameters": bound or None}
            eval(_EXECUTE, self._staged | call)
        return self.connection

    def apply(self, step: str, /, **parameters: Any) -> Any:
        """Run a step of an analysis, so that the table `step` will list it.

        Returns the value that it ends with, if any: one that it selects, or the number of rows changed.
        """
        started = time.perf_counter()
        rows = self.execute(step, **parameters).fetchall()
        self.adopt_steps({step: time.perf_counter() - started})
        return rows[0][0] if rows else None

    def frame(self, step: str, /, **parameters: Any) -> "pd.DataFrame":
        return self.execute(step, **parameters).df()

    def rows(self, step: str, /, **parameters: Any) -> list[tuple[Any, ...]]:
        return self.execute(step, **parameters).fetchall()

    def value(self, step: str, /, **parameters: Any) -> Any:
        return self.rows(step, **parameters)[0][0]

    @contextmanager
    def staged(self, **tables: "pd.DataFrame | dict[str, Any]") -> Iterator[None]:
        """Show DataFrames, or dicts of columns, to the steps under the given names, without a copy."""
        self._staged |= {name: _readable(columns) for name, columns in tables.items()}
        try:
            yield
        finally:
            for name in tables:
                del self._staged[name]

    def applied_steps(self) -> dict[str, float]:
        """The seconds of each step that was applied, and not yet recorded."""
        return dict(self._seconds_by_step)

    def adopt_steps(self, steps: dict[str, float]) -> None:
        """Record steps that ran on another connection, whose results this database holds."""
        for step, seconds in steps.items():
            self._seconds_by_step[step] = self._seconds_by_step.get(step, 0) + seconds

    def record_steps(self) -> None:
        if steps := self._seconds_by_step:
            self.execute(
                "database/record_steps",
                names=list(steps),
                sha256s=[hashlib.sha256(step_text(name).encode()).hexdigest() for name in steps],
                tool_version=__version__,
                applied_at=datetime.now(UTC).replace(tzinfo=None),
                seconds=list(steps.values()),
                method_sha256=method_sha256(),
            )
            steps.clear()
