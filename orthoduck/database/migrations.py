"""Bring a database to the present format. A new one is made as format 1, and migrated like any other.

sql/database/migrations/N_*.sql turns format N - 1 into N. It creates or replaces tables and views, fills
those, and comments on them, but changes no older table in place. So it can also run on temporary objects.
"""

import re

import duckdb

from orthoduck.database.steps import SQL_FOLDER, Database, step_text
from orthoduck.errors import InputError

NOT_OURS = "this is not an orthoduck database. Make one with `orthoduck compare`."
MIGRATIONS = {
    int(file.name.partition("_")[0]): f"database/migrations/{file.stem}"
    for file in sorted(SQL_FOLDER.glob("database/migrations/*.sql"))
}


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
        raise InputError(database.path, NOT_OURS) from None
    if not isinstance(version, int) or version < 1:
        raise InputError(database.path, NOT_OURS)
    if version > format_version():
        raise InputError(
            database.path,
            f"orthoduck {tool_version} wrote this in format {version}, and this release reads formats "
            f"up to {format_version()}. Upgrade orthoduck.",
        )
    return version


def migrate(database: Database, stored: int) -> None:
    """Runs in the caller's transaction, so a failure or a kill leaves the file in its old format."""
    for version in range(stored + 1, format_version() + 1):
        database.apply(MIGRATIONS[version])
        database.execute("database/set_format_version", version=version)


def show_as_migrated(database: Database, stored: int) -> None:
    """Leave the file as it is, and lay what it lacks over it as temporary tables and views."""
    for version in range(stored + 1, format_version() + 1):
        text = re.sub(r"(?m)^COMMENT ON .*", "", step_text(MIGRATIONS[version]))
        database.connection.execute(re.sub(r"(?m)^CREATE( OR REPLACE)?", "CREATE OR REPLACE TEMP", text))
