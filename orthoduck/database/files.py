"""Create, read and change database files, turning DuckDB's failures into messages for users."""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from orthoduck.database.schema import NOT_OURS, PAIR, Schema, identify, pair_version
from orthoduck.database.shared_reading import read_only_connection
from orthoduck.database.stand_in import LOCKED, usable_path
from orthoduck.database.steps import Database, step_text
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.runtime.kernels import cache
from orthoduck.runtime.locks import OPENING, is_duckdb_file, is_in_use_here
from orthoduck.runtime.resources import Resources, format_size

OLDEST_READER = "v1.0.0"
_SECTOR_BYTES = 4096  # a whole file is made of these
_DAMAGED = "the database is truncated or damaged. Copy or make it again."


@contextmanager
def reading(path: Path, resources: Resources | None = None) -> Iterator[Database]:
    """A read-only connection. Steps may still create temporary tables."""
    with _connected(path, resources, read_only=True) as database:
        PAIR.show_as_migrated(database, pair_version(database))
        yield database


@contextmanager
def reading_any(path: Path, resources: Resources | None = None) -> Iterator[Database]:
    """The same for the user's own SQL, which may also be run on the groups of many genomes."""
    with _connected(path, resources, read_only=True) as database:
        schema, version = identify(database)
        schema.show_as_migrated(database, version)
        yield database


@contextmanager
def writing(path: Path, resources: Resources | None = None) -> Iterator[Database]:
    """A connection to the database of a pair, in one transaction: after any failure it is as it was."""
    with _connected(path, resources, read_only=True) as database:
        pair_version(database)
    with writing_any(path, resources) as database:
        yield database


@contextmanager
def writing_any(path: Path, resources: Resources | None = None) -> Iterator[Database]:
    """The same for a database of either kind."""
    # Opening for writing could alter a file that is not ours.
    with _connected(path, resources, read_only=True) as database:
        identify(database)
    if not is_writable(path):
        raise InputError(path, "the database or its folder is read-only. Work on a copy.")
    with _connected(path, resources, read_only=False) as database:
        schema, version = identify(database)
        database.connection.begin()
        schema.migrate(database, version)
        yield database
        database.record_steps()
        database.connection.commit()


def is_writable(path: Path) -> bool:
    """DuckDB also writes a log beside the file."""
    return os.access(path, os.W_OK) and os.access(path.resolve().parent, os.W_OK)


@contextmanager
def creating(
    path: Path,
    resources: Resources,
    schema: Schema = PAIR,
    when_whole: Callable[[Database], None] | None = None,
) -> Iterator[Database]:
    """A new database with its whole schema. The caller renames it once this block has ended.

    `when_whole` may read the finished database, which spares it a new connection. If its SQL fails, as for
    want of memory, the database is still made.
    """
    _write_blank(path, resources, schema)
    with _connected(path, resources, read_only=False, create=True) as database:
        database.execute("database/skip_log")
        database.connection.begin()
        database.adopt_steps(dict.fromkeys(schema.defining_steps(), 0.0))
        yield database
        database.record_steps()
        database.connection.commit()
        database.connection.checkpoint()
        if when_whole:
            with suppress(OrthoduckError), _explained(path, resources):
                when_whole(database)


def _write_blank(path: Path, resources: Resources, schema: Schema) -> None:
    """Write a database with the schema and no row.

    The schema's hundreds of statements take a tenth of a second. So the file that they make is kept in the
    cache of the kernels, under a name that covers their text and the release of DuckDB. DuckDB writes
    the file's name into it, and other users may share the cache: so we name `path`, never the user.
    """
    made_from = (duckdb.__version__, OLDEST_READER, *map(step_text, schema.defining_steps()))
    key = f"blank-{hashlib.sha256(repr(made_from).encode()).hexdigest()[:32]}"
    if blank := cache.find_file(key):
        try:
            path.write_bytes(blank)
        except OSError as error:
            error.filename = str(path)  # a full disk names no file
            raise
        return
    with _connected(path, resources, read_only=False, create=True) as database:
        database.execute("database/skip_log")
        database.connection.begin()
        schema.create(database)
        database.connection.commit()
    cache.keep_file(key, path.read_bytes())


@contextmanager
def scratch(resources: Resources) -> Iterator[Database]:
    """An empty database in memory, for steps that leave nothing behind."""
    path = Path(tempfile.gettempdir())
    with (
        _explained(path, resources),
        tempfile.TemporaryDirectory(prefix="orthoduck-") as spill,
        duckdb.connect() as connection,
    ):
        database = Database(connection, path)
        database.execute("database/configure", spill_folder=spill)
        database.execute("database/hide_progress")
        database.limit(resources)
        yield database


@contextmanager
def _connected(
    path: Path, resources: Resources | None, *, read_only: bool, create: bool = False
) -> Iterator[Database]:
    resources = resources or Resources.choose()
    if not create:
        _check_magic(path)
        if is_in_use_here(path, by_writer=read_only):
            raise InputError(path, LOCKED)
    connect = read_only_connection if read_only else _writable_connection
    with (
        _explained(path, resources),
        usable_path(path, read_only=read_only) as usable,
        connect(usable, path, resources) as database,
    ):
        database.execute("database/hide_progress")
        yield database


@contextmanager
def _writable_connection(usable: Path, path: Path, resources: Resources) -> Iterator[Database]:
    with OPENING:
        if is_in_use_here(usable):  # another thread was quicker
            raise InputError(path, LOCKED)
        connection = duckdb.connect(str(usable), config={"storage_compatibility_version": OLDEST_READER})
    # Spilled rows can be many: prefer the database's own disk to a /tmp that may live in memory.
    with connection, tempfile.TemporaryDirectory(prefix=".orthoduck-", dir=usable.parent) as spill:
        database = Database(connection, path)
        database.execute("database/configure", spill_folder=spill)
        database.limit(resources)
        yield database


def _check_magic(path: Path) -> None:
    try:
        size, is_duckdb = path.stat().st_size, is_duckdb_file(path)
    except FileNotFoundError:
        raise InputError(path, "no such database. Make one with `orthoduck compare`.") from None
    except OSError as error:
        raise InputError(path, f"cannot be read ({error.strerror}). Check the path.") from None
    if not is_duckdb:
        raise InputError(path, NOT_OURS)
    if size % _SECTOR_BYTES:
        raise InputError(path, _DAMAGED)


@contextmanager
def _explained(path: Path, resources: Resources) -> Iterator[None]:
    try:
        yield
    except duckdb.InterruptException:
        raise KeyboardInterrupt from None
    except RuntimeError as error:
        if "Query interrupted" in str(error):
            raise KeyboardInterrupt from None
        raise
    except duckdb.Error as error:
        raise _explain(error, path, resources) from error


def _explain(error: duckdb.Error, path: Path, resources: Resources) -> OrthoduckError:
    text = str(error).strip()
    first_line = text.splitlines()[0]
    if re.match(r"Catalog Error: Table with name (block|block_nem|marked_nem|chaining) does", text):
        return InputError(path, "it has no synteny blocks yet. Store them with `orthoduck blocks`.")
    if isinstance(error, duckdb.ParserException | duckdb.CatalogException):  # these quote the user's SQL
        return OrthoduckError(text)
    if re.search("Could not set lock|different configuration|already open|file handle conflict", text):
        return InputError(path, LOCKED)
    if any(sign in text for sign in ("No space left", "File too large", "quota exceeded", "max_temp_dir")):
        return InputError(path, "the disk is full. Free some space, or write to another disk.")
    if isinstance(error, duckdb.OutOfMemoryException):
        budget = format_size(resources.memory + resources.held)
        return OrthoduckError(f"This step does not fit in {budget} of memory. Give it more with --memory.")
    if "Permission denied" in text or "Read-only file system" in text:
        return OrthoduckError(f"{first_line}. Work on a copy, or change the permissions.")
    if "version number" in text:
        return InputError(path, "a newer DuckDB wrote this file. Upgrade the duckdb package.")
    if any(sign in text for sign in ("Corrupt database", "Could not read enough", "Could not read all")):
        return InputError(path, _DAMAGED)
    return OrthoduckError(text.removeprefix("Invalid Input Error: "))
