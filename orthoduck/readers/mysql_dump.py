"""The tables of a MySQL dump: a TABLE.txt.gz for each, and a .sql.gz that orders their columns."""

import hashlib
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from orthoduck.errors import InputError
from orthoduck.readers.source import BLOCK_BYTES, Source
from orthoduck.readers.streams import numbered_lines, open_bytes
from orthoduck.runtime import limits

_ENDINGS = ("", ".gz", ".bz2", ".xz", ".zst", ".zip")
_TEXT_COLUMNS = {"name", "biotype", "description", "stable_id", "attrib", "code", "value", "display_label"}
_ESCAPES = {b"n": b"\n", b"t": b"\t", b"r": b"\r", b"0": b""}
_FIELD = re.compile(rb"((?:[^\t\\]|\\.)*)\t", re.DOTALL)


class CoreDump:
    """The folder of an Ensembl core database."""

    def __init__(self, folder: str) -> None:
        self.folder = Path(folder)
        self.sha256: dict[str, str] = {}  # of each table that was read
        self.path("gene")
        self._columns = self._read_schema()

    def has(self, *tables: str) -> bool:
        return all(table_file(self.folder, table) for table in tables)

    def path(self, table: str) -> Path:
        if path := table_file(self.folder, table):
            return path
        problem = f"a folder is read as an Ensembl core dump, and this one has no {table}.txt.gz."
        raise InputError(self.folder, f"{problem} Download that table too, or name an annotation file.")

    def _read_schema(self) -> dict[str, list[str]]:
        columns: dict[str, list[str]] = {}
        for path in sorted(path for ending in _ENDINGS for path in self.folder.glob(f"[!.]*.sql{ending}")):
            names: list[str] = []
            with open_bytes(path) as source:
                for _, line in numbered_lines(source, path):
                    if table := re.match(r"CREATE TABLE (?:IF NOT EXISTS )?`(\w+)`", line):
                        names = columns[table[1]] = []
                    elif column := re.match(r"\s*`(\w+)` ", line):
                        names.append(column[1])
        return columns

    def rows(self, table: str, *columns: str) -> Iterator[list[Any]]:
        """The chosen columns of each row, as text or as integers; NULL is None."""
        names = self._columns.get(table, [])
        if missing := [column for column in columns if column not in names]:
            problem = f"no .sql.gz file here gives the column {table}.{missing[0]}."
            raise InputError(
                self.folder, f"{problem} Download the one that is named after the core database."
            )
        readers = [(names.index(c), field_text if c in _TEXT_COLUMNS else _integer) for c in columns]
        path, digest = self.path(table), hashlib.sha256()
        with open_bytes(path, digest.update) as source:
            for number, fields in numbered_rows(source, path):
                if len(fields) != len(names):
                    problem = f"this row has {len(fields)} columns, and the .sql.gz file gives {len(names)}."
                    raise InputError(path, f"{problem} Download both again, from one release.", number)
                try:
                    yield [read(fields[index]) for index, read in readers]
                except ValueError:
                    problem = "a column that should hold a number does not. Download the table again."
                    raise InputError(path, problem, number) from None
        self.sha256[table] = digest.hexdigest()


def table_file(folder: Path, table: str) -> Path | None:
    paths = (folder / f"{table}.txt{ending}" for ending in _ENDINGS)
    return next((path for path in paths if path.exists()), None)


def numbered_rows(source: Source, path: Path) -> Iterator[tuple[int, list[bytes]]]:
    """A backslash escapes the next byte, which may be a real tab or line break. A lone CR ends no row."""
    stream, held = io.BufferedReader(source, BLOCK_BYTES), bytearray()
    for number, line in enumerate(iter(lambda: stream.readline(limits.MAX_LINE_BYTES + 1), b""), start=1):
        if len(held) + len(line) > limits.MAX_LINE_BYTES:
            problem = f"this row is longer than {limits.MAX_LINE_BYTES:,} bytes. Download the table again."
            raise InputError(path, problem, number)
        row = line.rstrip(b"\r\n")
        if (len(row) - len(row.rstrip(b"\\"))) % 2:
            held += row + b"\n"
            continue
        if held:
            row, held = bytes(held + row), bytearray()
        if row:
            yield number, _FIELD.findall(row + b"\t") if b"\\\t" in row else row.split(b"\t")
    if held:
        yield number, [bytes(held)]


def _integer(field: bytes) -> int | None:
    return None if field in (b"\\N", b"NULL") else int(field)


def field_text(field: bytes) -> str | None:
    if field in (b"\\N", b"NULL"):
        return None
    if b"\\" in field:
        field = re.sub(rb"(?s)\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), field)
    try:
        return field.decode()
    except UnicodeDecodeError:
        return field.decode("latin-1")  # the character set that Ensembl's schema declares
