"""Read a delimited table however it was saved: by a script, by R, on Windows or from a spreadsheet."""

import csv
import itertools
import os
import re
import shutil
import tempfile
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from orthoduck.errors import InputError
from orthoduck.readers.streams import PathLike, Source, numbered_lines, open_bytes

HEAD_ROWS = 500
MISSING = frozenset({"", "NA", "N/A", "#N/A", "NULL", "\\N", "NaN", "nan", "None", "*", "-", "."})
_QUOTED = re.compile(r'"[^"]*"')
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """The value in a column; empty if it is missing, however that is written."""
        return "" if column >= len(self.cells) or self.cells[column] in MISSING else self.cells[column]

    @property
    def is_comment(self) -> bool:
        return self.cells[0].startswith("#") and self.cells[0] not in MISSING

    @property
    def headings(self) -> list[str]:
        return [heading(cell) for cell in self.cells]


def heading(text: str) -> str:
    """A column's name without its case and punctuation, which R and spreadsheets change."""
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


class Table:
    """Rows of trimmed cells, which can be read more than once. Empty rows are left out."""

    def __init__(self, path: PathLike, opened: Callable[[], AbstractContextManager[Source]]) -> None:
        self.path, self._opened = path, opened
        self._warned: set[PathLike] = set()
        with closing(self._lines()) as lines:
            self.delimiter = _delimiter([line for _, line in itertools.islice(lines, HEAD_ROWS)])
        self.head = list(itertools.islice(self.rows(), HEAD_ROWS))
        if not self.head:
            raise InputError(path, "the file is empty. Download or export it again.")
        if self.head[0].cells[0].lower().startswith(("<!doctype", "<html", "<?xml")):
            raise InputError(path, "this is a web page or XML, not a table. Download it as TSV or CSV.")

    def rows(self) -> Iterator[Row]:
        lines = self._lines()
        for number, line in lines:
            cells = [cell.strip() for cell in self._split(line, number, lines)]
            if any(cells) and not _EXCEL_HINT.fullmatch(line):
                yield Row(number, cells)

    def header(self, is_header: Callable[[list[str]], bool]) -> Row | None:
        """The first row whose headings pass the test, below any title."""
        found = next((row for row in self.head if is_header(row.headings)), None)
        return found and self.aligned(found)

    def aligned(self, header: Row) -> Row:
        """R writes no heading above its row numbers."""
        below = [row.cells for row in self.head if row.line > header.line]
        if below and all(len(cells) == len(header.cells) + 1 and cells[0].isdigit() for cells in below):
            return Row(header.line, ["", *header.cells])
        return header

    def body(self, header: Row | None, first_line: int = 0) -> Iterator[Row]:
        """The rows below the header, without comments, or the repeated headers of joined files."""
        first_line = max(first_line, header.line + 1 if header else 0)
        for row in self.rows():
            if row.line < first_line or row.is_comment or (header and row.cells == header.cells):
                continue
            if header and self.delimiter != " " and any(row.cells[len(header.cells) :]):
                raise self.misshapen(row, len(header.cells))
            yield row

    def misshapen(self, row: Row, expected: int) -> InputError:
        found = f"{len(row.cells)} column{'s' * (len(row.cells) != 1)}"
        return InputError(
            self.path, f"this row has {found} where {expected} are expected. Repair or remove it.", row.line
        )

    def _lines(self) -> Generator[tuple[int, str]]:
        with self._opened() as source:
            if b"\0" in source.head:
                raise InputError(self.path, "this is not a text file. Save the table as TSV or CSV.")
            yield from numbered_lines(source, self.path, warned=self._warned)

    def _split(self, line: str, number: int, following: Iterator[tuple[int, str]]) -> list[str]:
        if self.delimiter == " ":
            return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
        if '"' not in line or line.startswith("#"):
            return line.split(self.delimiter)
        # A quoted cell may hold line breaks, but in a TSV an open quote is more likely plain text.
        more = () if self.delimiter == "\t" else (f" {text}" for _, text in following)
        padding = rf'(?<=") +(?={re.escape(self.delimiter)}|$)'
        lines = itertools.chain([re.sub(padding, "", line)], more)
        try:
            return next(csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=True))
        except csv.Error:
            if self.delimiter == "\t":
                return line.split("\t")
            raise InputError(self.path, "a quote is misplaced or never closed. Repair it.", number) from None


def _delimiter(lines: list[str]) -> str:
    """Tabs if most lines have them, since cells may hold commas; else what splits the lines most evenly."""
    if lines and (hint := _EXCEL_HINT.fullmatch(lines[0])):
        return hint[1]
    plain = [_QUOTED.sub("x", line) for line in lines if line.strip() and not line.startswith("#")]
    common = [mark for mark in "\t;," if 2 * sum(mark in line for line in plain) >= len(plain)]
    if "\t" in common or not common:
        return "\t" if common else " "

    def evenness(mark: str) -> int:
        return max(Counter(line.count(mark) for line in plain if mark in line).values())

    return max(common, key=evenness)


@contextmanager
def open_table(path: PathLike) -> Iterator[Table]:
    """A pipe can be read only once, so its content is kept in a temporary file."""
    if os.fspath(path) != "-" and Path(path).is_file():
        yield Table(path, partial(open_bytes, path))
        return
    with tempfile.NamedTemporaryFile(prefix="orthoduck-") as copy:
        with open_bytes(path) as source:
            shutil.copyfileobj(source, copy)
        copy.flush()
        yield Table(path, partial(open_bytes, copy.name))
