"""The real migrations on files of each released format, and one more that is made up."""

import hashlib
import shutil
import signal
import subprocess
import sys

import duckdb
import pytest

import orthoduck
from orthoduck.database.files import creating, reading_any, writing, writing_any
from orthoduck.database.method import SQL_FOLDER
from orthoduck.database.schema import GROUPS, PAIR
from orthoduck.runtime.resources import Resources
from tests.database.released import SCRIPTS, write_released
from tests.helpers import assert_one_error, invoke, obey_permissions, run

MADE_UP = """
-- A table that is filled; and a column that is added and filled, in a table on which the view `mum` rests.
CREATE TYPE made_up_size AS ENUM ('short', 'long');
create table made_up (length BIGINT NOT NULL, size made_up_size, note VARCHAR);
INSERT INTO made_up SELECT length, if(length > 100, 'long', 'short'), '
CREATE TABLE is only text here' FROM maxmer;
COMMENT ON TABLE made_up
    IS 'Spread over lines';
  ALTER TABLE sequence ADD COLUMN old_name VARCHAR;
UPDATE sequence SET old_name = name, name = 'renamed';
"""
SCHEMA = """
SELECT table_name, sql, comment FROM duckdb_tables() WHERE NOT temporary
UNION ALL SELECT view_name, sql, comment FROM duckdb_views() WHERE NOT temporary AND NOT internal
UNION ALL SELECT table_name || '.' || column_name, data_type, comment FROM duckdb_columns() WHERE NOT internal
"""
KILLED = """
import os, pathlib, signal, sys
from orthoduck.database import files, schema
schema.PAIR.migrations[schema.PAIR.version + 1] = sys.argv[2]
with files.writing(pathlib.Path(sys.argv[1])) as database:
    database.connection.execute("CREATE TABLE large AS SELECT hash(range) FROM range(500_000)")
    os.kill(os.getpid(), signal.SIGKILL)
"""


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    return write_released(tmp_path_factory.mktemp("format1") / "released.duckdb", "pair 1")


@pytest.fixture
def old(released, output):
    return shutil.copy(released, output)


@pytest.fixture
def made_up(tmp_path, monkeypatch):
    (tmp_path / "made_up.sql").write_text(MADE_UP)
    monkeypatch.setitem(PAIR.migrations, PAIR.version + 1, str(tmp_path / "made_up"))
    return tmp_path / "made_up"


def migrate(path):
    with writing_any(path):
        pass


def stored(path, query):
    """As a client without orthoduck sees it."""
    with duckdb.connect(path, read_only=True) as connection:
        return connection.execute(f"FROM ({query}) ORDER BY ALL").fetchall()


def tables(path):
    return {name for (name,) in stored(path, "SELECT table_name FROM duckdb_tables()")}


def shown(path):
    """The columns and rows of each table and view, as orthoduck sees them."""
    with reading_any(path) as database:
        execute = database.connection.execute
        names = {name for (name,) in execute("SELECT table_name FROM information_schema.tables").fetchall()}
        return {
            name: (execute(f"FROM {name} ORDER BY ALL").fetchall(), str(database.connection.description))
            for name in names - {"comparison", "genome_set", "step", "em"}
        }


@pytest.mark.parametrize("schema", [PAIR, GROUPS])
def test_the_migrations_are_numbered_without_gap_or_repeat(schema):
    files = SQL_FOLDER.glob(f"{schema.folder}/migrations/*.sql")
    assert sorted(int(file.name.split("_")[0]) for file in files) == list(range(2, schema.version + 1))


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_migrated_file_has_the_schema_of_a_new_one(name, output, tmp_path):
    schema = PAIR if name.startswith("pair") else GROUPS
    with creating(tmp_path / "new.duckdb", Resources.choose(), schema) as database:
        if schema is PAIR:
            database.apply("database/schema/pair/ems/withheld")
    migrate(write_released(output, name))
    assert stored(output, SCHEMA) == stored(tmp_path / "new.duckdb", SCHEMA)


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_reader_sees_what_a_migration_would_give_and_changes_nothing(name, output):
    before = hashlib.sha256(write_released(output, name).read_bytes()).digest()
    laid_over = shown(output)
    assert hashlib.sha256(output.read_bytes()).digest() == before
    migrate(output)
    assert shown(output) == laid_over
    assert len(laid_over["gene"][0]) >= 3


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_migration_keeps_every_released_row(name, output, tmp_path):
    released = shutil.copy(write_released(output, name), tmp_path / "released.duckdb")
    migrate(output)
    with duckdb.connect(released, read_only=True) as before, duckdb.connect(output, read_only=True) as after:
        names = {table for (table,) in before.execute("SHOW TABLES").fetchall()}
        for table in sorted(names - {"comparison", "genome_set", "step", "em"}):
            columns = ", ".join(f'"{column}"' for column in before.table(table).columns)
            query = f"SELECT {columns} FROM {table} ORDER BY ALL"
            assert after.execute(query).fetchall() == before.execute(query).fetchall(), table


def test_the_alignments_of_format_5_get_their_bit_scores_and_evalues(output):
    migrate(write_released(output, "pair 5"))
    (length,), (summed,) = (
        stored(output, f"SELECT sum(length(letters)) FROM protein WHERE {genes}")[0]
        for genes in ("gene_key = 0", "gene_key % 2 = 1")
    )
    # BLAST shows a raw score of 200 as 81.6 bits.
    expected = (81.6, pytest.approx(length * summed * 2**-81.648, rel=0.001, abs=0))
    assert stored(output, "SELECT bit_score, evalue FROM ortholog WHERE gene1 = 'a0'") == [expected]


def test_the_released_commands_work_on_an_old_file(old):
    pair = orthoduck.open(old)
    assert pair.orthologs()[["gene1", "gene2"]].values.tolist() == [["a0", "b0"], ["a1", "b1"]]
    assert len(pair.genes()) == 4
    for name in ("summary", "rbhs", "why", "copies", "concordance"):
        assert invoke(name, old).returncode == 0, name


def test_the_views_follow_a_table_that_a_migration_changes(old, made_up):
    laid_over = shown(old)
    assert {row[0] for row in laid_over["mum"][0]} == {"renamed"}
    assert laid_over["made_up"][0][0] == (57, "short", "\nCREATE TABLE is only text here")
    assert "made_up" not in tables(old)
    migrate(old)
    assert "made_up" in tables(old)
    assert shown(old) == laid_over


def test_a_read_only_old_file_can_be_read(old):
    old.chmod(0o444)
    old.parent.chmod(0o555)
    result = run("orthologs", old, preexec_fn=obey_permissions)
    old.parent.chmod(0o755)
    assert (result.returncode, len(result.stdout.splitlines())) == (0, 3), result.stderr


def test_the_first_writer_migrates_once_and_keeps_the_storage_format_of_duckdb_1_0(old, made_up):
    (old.parent / "more.tsv").write_text("a1\tb1\n")
    for name in ("first", "second"):
        orthoduck.open(old).add_reference(old.parent / "more.tsv", name=name)
    assert stored(old, "SELECT format_version FROM comparison") == [(PAIR.version,)]
    steps = [name for (name,) in stored(old, "SELECT name FROM step")]
    assert [steps.count(name) for name in PAIR.migrations.values()] == [1] * len(PAIR.migrations)
    assert int.from_bytes(old.read_bytes()[12:20], "little") == 64


def assert_as_released(path, released):
    for query in (SCHEMA, "FROM comparison", "FROM nem", "FROM ortholog"):
        assert stored(path, query) == stored(released, query)


def test_a_failed_command_leaves_the_old_format(old, released, made_up):
    with pytest.raises(orthoduck.OrthoduckError, match="planted"), writing(old) as database:
        database.connection.execute("SELECT error('planted')")
    assert_as_released(old, released)


def test_a_kill_midway_leaves_the_old_file_whole(old, released, made_up):
    killed = subprocess.run([sys.executable, "-c", KILLED, old, made_up], cwd=SQL_FOLDER.parent, check=False)
    assert killed.returncode == -signal.SIGKILL
    assert_as_released(old, released)
    migrate(old)
    assert stored(old, "SELECT DISTINCT chrom1 FROM mum") == [("renamed",)]


def test_a_newer_format_asks_for_an_upgrade_and_is_untouched(old):
    newer = PAIR.version + 1
    with duckdb.connect(old) as connection:
        connection.execute("UPDATE comparison SET format_version = ?, tool_version = '7.0'", [newer])
    before = old.read_bytes()
    for arguments in (["summary", old], ["blocks", old, "--min-span", 5]):
        assert_one_error(invoke(*arguments), "orthoduck 7.0", f"format {newer}", "Upgrade orthoduck")
    assert old.read_bytes() == before
