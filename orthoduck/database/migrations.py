"""Bring a database to the present format. A new one is made as format 1, and migrated like any other.

sql/database/migrations/N_*.sql turns format N - 1 into N. It creates or replaces tables and views, fills
those, and comments on them, but changes no older table in place; it may drop one for a view of its name.
So it can also run on temporary objects, which a reader of an older file makes anew each time: prefer a
view to a table that is slow to fill.
"""

import re

import duckdb

from orthoduck.database.groups import NOT_A_PAIR, holds_groups
from orthoduck.database.steps import SQL_FOLDER, Database, step_text
from orthoduck.errors import InputError

NOT_OURS = "this is not an orthoduck database. Make one with `orthoduck compare`."
MIGRATIONS = {
    int(file.name.partition("_")[0]): f"database/migrations/{file.stem}"
    for file in sorted(SQL_FOLDER.glob("database/migrations/*.sql"))
}
_LEADING_COMMENTS = re.compile(r"\A(\s|--.*)*")
_ONLY_FOR_THE_FILE = re.compile(r"COMMENT\s+ON|CREATE\s+INDEX|DROP\s+TABLE", re.IGNORECASE)
_CREATE = re.compile(r"\A(CREATE(?:\s+OR\s+REPLACE)?)\s+(?=TABLE|VIEW|TYPE|MACRO)", re.IGNORECASE)


def format_version() -> int:
    return max(MIGRATIONS, default=1)


def create_schema(database: Database) -> None:
    for file in sorted(SQL_FOLDER.glob("database/schema/*.sql")):
        database.apply(f"database/schema/{file.stem}")
    migrate(database, 1)


def stored_format(database: Database) -> int:
    """Refuses a file that is not ours, or that a newer release wrote."""
    try:
        ((version, tool_version),) = database.rows("database/format_version")
    except (duckdb.CatalogException, duckdb.BinderException, ValueError):
        raise InputError(database.path, NOT_A_PAIR if holds_groups(database) else NOT_OURS) from None
    if not isinstance(version, int) or version < 1:
        raise InputError(database.path, NOT_OURS)
    if version > format_version():
        raise InputError(
            database.path,
            f"this file, first made by orthoduck {tool_version}, is in format {version}, and this release "
            f"reads formats up to {format_version()}. Upgrade orthoduck.",
        )
    return version


def migrate(database: Database, stored: int) -> None:
    """Runs in the caller's transaction, so a failure or a kill leaves the file in its old format."""
    for version in sorted(later for later in MIGRATIONS if later > stored):
        database.apply(MIGRATIONS[version])
        database.execute("database/set_format_version", version=version)


def show_as_migrated(database: Database, stored: int) -> None:
    """Leave the file as it is, and lay what it lacks over it as temporary tables and views.

    DuckDB looks a name up among those first, also from within the file's own views.
    """
    for version in sorted(later for later in MIGRATIONS if later > stored):
        for statement in database.connection.extract_statements(step_text(MIGRATIONS[version])):
            text = _LEADING_COMMENTS.sub("", statement.query)
            if not _ONLY_FOR_THE_FILE.match(text):
                database.connection.execute(_CREATE.sub(r"\1 TEMP ", text))
