"""Small files in each released format."""

from pathlib import Path

import duckdb

from orthoduck.database.files import OLDEST_READER

_FORMAT1 = ("format1/schema.sql", "format1/rows.sql")
SCRIPTS = {
    "pair 1": _FORMAT1,
    "pair 5": (*_FORMAT1, "format5/changes.sql"),
    "groups 1": ("groups1/schema.sql", "groups1/rows.sql"),
}


def write_released(path, name):
    texts = [(Path(__file__).parent / script).read_text() for script in SCRIPTS[name]]
    with duckdb.connect(path, config={"storage_compatibility_version": OLDEST_READER}) as connection:
        connection.execute("\n".join(["BEGIN;", *texts, "COMMIT"]))
    return path
