import hashlib
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager

import duckdb
import pytest

import orthoduck
from orthoduck.database.schema import PAIR
from orthoduck.database.steps import step_text
from tests.helpers import assert_one_error, compare, invoke, listing

HOLDER = """
import duckdb, sys
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "True")
print(flush=True)
sys.stdin.read()
"""


@contextmanager
def held(path, read_only):
    arguments = [sys.executable, "-c", HOLDER, path, str(read_only)]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        yield


def change(path, statement):
    with duckdb.connect(path) as connection:
        connection.execute(statement)


def test_every_table_view_and_column_has_a_comment(existing):
    pair = orthoduck.open(existing)
    pair.blocks()
    described = pair.sql("""
        SELECT table_name AS name, comment FROM duckdb_tables() WHERE NOT internal
        UNION ALL SELECT view_name, comment FROM duckdb_views() WHERE NOT internal
        UNION ALL SELECT table_name || '.' || column_name, comment FROM duckdb_columns() WHERE NOT internal
    """)
    assert {"nem", "em.start1", "occurrence", "marked_nem.block_id"} <= set(described.name)
    assert list(described.name[described.comment.fillna("") == ""]) == []


def test_the_file_says_what_made_it(genomes, output):
    pair = orthoduck.compare(*genomes, output, min_length=25, strands="forward", exclude2="b")
    _, settings = pair.rows("SELECT * EXCLUDE (created_at) FROM comparison")
    assert settings == (PAIR.version, orthoduck.__version__, 25, "nem", "forward", "partitioned")
    _, *inputs = pair.rows("SELECT name, path, file_sha256, excluded FROM genome ORDER BY genome")
    assert inputs == [
        (path.stem, str(path), hashlib.sha256(path.read_bytes()).hexdigest(), excluded)
        for path, excluded in zip(genomes, (None, "b"), strict=True)
    ]
    _, *steps = pair.rows("SELECT name, sha256 FROM step")
    assert {"database/schema/pair/views/30_nems", "database/matches/classify"} <= set(dict(steps))
    for name, digest in steps:
        assert digest == hashlib.sha256(step_text(name).encode()).hexdigest()


def test_the_bases_and_their_masking_are_kept(tmp_path):
    pair = compare(tmp_path, "ACgtNNTT", "CCCc")
    _, (bits,) = pair.rows("SELECT bits FROM bases")
    assert "".join("ACGT"[bits >> 62 - 2 * place & 3] for place in range(10)) == "ACGTTTCCCC"
    assert list(pair.rows("FROM masked ORDER BY ALL"))[1:] == [(0, 2, 4), (1, 3, 4)]
    assert list(pair.rows("FROM gap"))[1:] == [(0, 4, 6)]


def test_the_file_has_the_storage_format_of_duckdb_1_0(existing):
    orthoduck.open(existing).blocks()
    assert int.from_bytes(existing.read_bytes()[12:20], "little") == 64


def test_a_locked_database_is_neither_read_nor_replaced(genomes, existing):
    with held(existing, read_only=False):
        assert_one_error(invoke("summary", existing), "locked")
        assert_one_error(invoke("compare", *genomes, "-o", existing, "--force"), "locked")
    with held(existing, read_only=True):
        assert invoke("summary", existing).returncode == 0
        assert_one_error(invoke("blocks", existing, "--min-span", 5), "locked")


def test_a_database_may_be_read_while_the_user_reads_it_too(existing):
    pair = orthoduck.open(existing)
    rows = pair.rows("FROM nem")
    next(rows)
    assert len(pair.nems()) == len(list(rows))
    with duckdb.connect(existing, read_only=True) as own:
        assert len(pair.nems()) == len(own.sql("FROM nem"))


def make_sqlite(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE comparison (a)")


@pytest.mark.parametrize(
    "make",
    [
        lambda path: path.write_text(""),
        lambda path: path.write_text(">chr1\nACGTACGTACGT\n"),
        make_sqlite,
        lambda path: change(path, "CREATE TABLE other (a INT)"),
        lambda path: change(path, "CREATE TABLE comparison (a INT)"),
        lambda path: change(path, "CREATE TABLE comparison AS SELECT 'x' format_version, 1 tool_version"),
    ],
)
def test_a_foreign_file_is_refused_and_untouched(output, make):
    make(output)
    before = output.read_bytes()
    for arguments in (["summary", output], ["blocks", output, "--min-span", 5]):
        assert_one_error(invoke(*arguments), "not an orthoduck database")
    assert output.read_bytes() == before


def test_a_missing_database_is_not_created(output):
    assert_one_error(invoke("query", output, "SELECT 1"), "no such database")
    assert listing(output.parent) == []


@pytest.mark.parametrize("share", [0.00002, 0.002, 0.01, 0.5, 0.99])
def test_a_truncated_database_is_refused(existing, share):
    content = existing.read_bytes()
    existing.write_bytes(content[: int(share * len(content))])
    assert_one_error(invoke("summary", existing), "truncated")


def test_no_stored_list_can_be_empty(pair):
    """DuckDB 1.0 cannot read a list column without elements that DuckDB 2 wrote."""
    lists = pair.sql("""
        SELECT table_name || '.' || column_name AS name
        FROM duckdb_columns() SEMI JOIN duckdb_tables() USING (table_oid) WHERE data_type LIKE '%[]'
    """)
    assert list(lists.name) == ["reference.paths"]
