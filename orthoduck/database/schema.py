"""Make the tables and views of a database, and bring an older file to the present format.

Each kind of database has a folder in sql/database/schema:

- `tables/` and `views/` define today's format, with the comments. A new file is made from these alone.
- `migrations/N_*.sql` turns the tables of format N - 1 into those of N, and never changes once released.
  It may create and fill tables, add and fill columns, and drop a table whose name a view takes over. It
  reads no view. Afterwards the views are made anew, and the comments are set anew.

A command that only reads runs the same statements on temporary objects, which hide the stored ones.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import duckdb

from orthoduck.database.method import SQL_FOLDER
from orthoduck.database.steps import Database, step_text
from orthoduck.errors import InputError
from orthoduck.parameters.scoring import SCORING

NOT_OURS = "this is not an orthoduck database. Make one with `orthoduck compare`."
NOT_A_PAIR = (
    "this database holds the groups of many genomes, and this needs that of a pair. "
    "Use `orthologs`, `why`, `genes`, `summary`, `plot`, `export`, `report` or `query` on it, "
    "or run `orthoduck compare` on two genomes."
)
_COMMON_TABLES = "database/schema/common/provenance"
_LEADING_COMMENTS = re.compile(r"\A(\s|--.*)*")
_COMMENT = re.compile(r"COMMENT\s+ON", re.IGNORECASE)
_DROP = re.compile(r"DROP\s+TABLE", re.IGNORECASE)
_CREATE = re.compile(r"\A(CREATE(?:\s+OR\s+REPLACE)?)\s+(?=TABLE|VIEW|TYPE|MACRO)", re.IGNORECASE)
_CHANGE = re.compile(r"(?:ALTER\s+TABLE|UPDATE)\s+(\w+)", re.IGNORECASE)


@dataclass
class Schema:
    """The formats of one kind of database, which are counted apart from the other's."""

    folder: str

    @cached_property
    def migrations(self) -> dict[int, str]:
        """The step that leads to each format."""
        return {int(step.rpartition("/")[2].partition("_")[0]): step for step in self._steps("migrations")}

    @property
    def version(self) -> int:
        return max(self.migrations)

    def defining_steps(self) -> list[str]:
        return [_COMMON_TABLES, *self._steps("tables"), *self._steps("views")]

    def create(self, database: Database) -> None:
        for step in self.defining_steps():
            database.apply(step)

    def stored_version(self, database: Database) -> int | None:
        """None for a database of another kind. Refuses one that a newer release wrote."""
        try:
            ((version, tool_version),) = database.rows(f"{self.folder}/format_version")
        except (duckdb.CatalogException, duckdb.BinderException, ValueError):
            return None
        if not isinstance(version, int) or version < 1:
            return None
        if version > self.version:
            raise InputError(
                database.path,
                f"this file, first made by orthoduck {tool_version}, is in format {version}, and this "
                f"release reads formats up to {self.version}. Upgrade orthoduck.",
            )
        return version

    def migrate(self, database: Database, stored: int) -> None:
        """Runs in the caller's transaction, so a failure or a kill leaves the file in its old format."""
        if stored == self.version:
            return
        for step in (*self._migrations_after(stored), *self._steps("views")):
            database.apply(step, **SCORING._asdict())
        for step in (_COMMON_TABLES, *self._steps("tables")):
            for text, _ in _statements(database, step):
                if _COMMENT.match(text):
                    database.connection.execute(text)
        database.execute(f"{self.folder}/set_format_version", version=self.version)

    def show_as_migrated(self, database: Database, stored: int) -> None:
        """Leave the file as it is. DuckDB looks a name up among the temporary objects first."""
        if stored == self.version:
            return
        for step in (*self._migrations_after(stored), *self._steps("views")):
            for text, bound in _statements(database, step):
                if _COMMENT.match(text) or _DROP.match(text):
                    continue
                if changed := _CHANGE.match(text):
                    table = changed[1]
                    database.connection.execute(f"CREATE TEMP TABLE IF NOT EXISTS {table} AS FROM {table}")
                database.connection.execute(_CREATE.sub(r"\1 TEMP ", text), bound)

    def _migrations_after(self, stored: int) -> list[str]:
        return [step for version, step in sorted(self.migrations.items()) if version > stored]

    def _steps(self, part: str) -> list[str]:
        files = sorted((SQL_FOLDER / self.folder / part).glob("*.sql"))
        return [f"{self.folder}/{part}/{file.stem}" for file in files]


PAIR = Schema("database/schema/pair")
GROUPS = Schema("database/schema/groups")


def identify(database: Database) -> tuple[Schema, int]:
    """The kind of a database, and its format."""
    for schema in (PAIR, GROUPS):
        if version := schema.stored_version(database):
            return schema, version
    raise InputError(database.path, NOT_OURS)


def pair_version(database: Database) -> int:
    schema, version = identify(database)
    if schema is not PAIR:
        raise InputError(database.path, NOT_A_PAIR)
    return version


def holds_groups(database: Database) -> bool:
    return GROUPS.stored_version(database) is not None


def _statements(database: Database, step: str) -> Iterator[tuple[str, dict[str, float]]]:
    for statement in database.connection.extract_statements(step_text(step)):
        bound = {name: getattr(SCORING, name) for name in statement.named_parameters}
        yield _LEADING_COMMENTS.sub("", statement.query), bound
