"""A new database starts as a copy of a cached, blank one. Running the schema's SQL is the slow twin."""

import duckdb
import pytest

from orthoduck.database import files, steps
from orthoduck.database.schema import GROUPS, PAIR, Schema
from orthoduck.runtime.resources import Resources

RESOURCES = Resources(1, 10**9)
CATALOG = (
    "SELECT table_name, comment, sql FROM duckdb_tables()",
    "SELECT view_name, comment, sql FROM duckdb_views() WHERE NOT internal",
    "SELECT table_name, column_name, data_type, comment FROM duckdb_columns() WHERE NOT internal",
)


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache" / "orthoduck-kernels"


def catalog(database):
    return [database.connection.execute(f"{query} ORDER BY ALL").fetchall() for query in CATALOG]


def created(path, schema=PAIR):
    with files.creating(path, RESOURCES, schema) as database:
        return catalog(database)


@pytest.mark.parametrize("schema", [PAIR, GROUPS], ids=["pair", "groups"])
def test_a_copy_has_what_the_sql_makes(tmp_path, monkeypatch, schema):
    with files.scratch(RESOURCES) as database:
        schema.create(database)
        expected = catalog(database)
    first = created(tmp_path / "first.duckdb", schema)
    monkeypatch.delattr(Schema, "create")
    assert created(tmp_path / "second.duckdb", schema) == first
    assert [[row[:2] for row in rows] for rows in first[:2]] == [
        [row[:2] for row in rows] for rows in expected[:2]
    ]
    assert first[2] == expected[2]
    with duckdb.connect() as both:
        for name in ("first", "second"):
            both.execute(f"ATTACH '{tmp_path / name}.duckdb' AS {name}_file (READ_ONLY)")
        listed = both.execute("SELECT name FROM second_file.step").fetchall()
    assert [name for (name,) in listed] == schema.defining_steps()


def test_a_damaged_blank_is_made_again(tmp_path, own_cache):
    first = created(tmp_path / "first.duckdb", GROUPS)
    (blank,) = own_cache.glob("*.nbc")
    blank.write_bytes(blank.read_bytes()[:-1] + b"?")
    assert created(tmp_path / "second.duckdb", GROUPS) == first


def test_a_change_of_the_sql_is_seen(tmp_path, monkeypatch):
    created(tmp_path / "first.duckdb", GROUPS)
    text_of, last = steps.step_text, GROUPS.defining_steps()[-1]

    def changed(step):
        return text_of(step) + ("CREATE TABLE added (x INTEGER);" if step == last else "")

    for module in (steps, files):
        monkeypatch.setattr(module, "step_text", changed)
    assert "added" in [row[0] for row in created(tmp_path / "second.duckdb", GROUPS)[0]]


def test_a_failed_look_at_the_finished_database_loses_nothing(output):
    def fail(database):
        database.connection.execute("SELECT error('no room')")

    with files.creating(output, RESOURCES, GROUPS, when_whole=fail):
        pass
    with duckdb.connect(output, read_only=True) as connection:
        assert connection.execute("SELECT count(*) FROM step").fetchone() == (len(GROUPS.defining_steps()),)
