"""What every format is read into. Positions are 0-based and count along the strand of their row."""

import string
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.errors import InputError

Lines = Iterable[tuple[int, str]]
GAP = b"-"
_TEXT_LETTERS = string.ascii_letters.encode() + GAP
_MOST_DIGITS = 12  # far beyond any chromosome, and sums of such numbers still fit in 64 bits


class Malformed(Exception):
    """What is wrong with a line. Its reader knows the file and the line number."""

    def at(self, path: str, line: int) -> InputError:
        return InputError(path, f"{self}. Correct the line, or get the whole file again.", line)


class Row(NamedTuple):
    """The stretch of one sequence that a record aligns."""

    source: str
    start: int
    size: int
    is_reverse: bool
    source_length: int | None
    text: bytes | None = None


class Record(NamedTuple):
    """One gapped alignment. Either its rows have text, or it has two rows and `steps`.

    A step is (columns aligned, then bases skipped in the first row, bases skipped in the second).
    """

    path: str
    line: int
    rows: Sequence[Row]
    steps: np.ndarray | None = None

    def swapped(self) -> "Record":
        steps = None if self.steps is None else self.steps[:, [0, 2, 1]]
        return Record(self.path, self.line, self.rows[::-1], steps)


def content_lines(lines: Lines) -> Iterator[tuple[int, list[str]]]:
    """The fields of each line that is not blank, a comment or a genome browser's setting."""
    for number, line in lines:
        fields = line.split()
        if fields and not fields[0].startswith("#") and not _is_browser_line(fields):
            yield number, fields


def _is_browser_line(fields: list[str]) -> bool:
    return fields[0] in ("track", "browser") and not "".join(fields[1:2]).isdigit()


def whole_number(field: str, meaning: str) -> int:
    if not (field.isascii() and field.isdigit() and len(field) <= _MOST_DIGITS):
        raise Malformed(f"the {meaning} should be a whole number, not {field[:30]!r}")
    return int(field)


def is_reverse(field: str) -> bool:
    if field not in ("+", "-"):
        raise Malformed(f"the strand should be + or -, not {field[:30]!r}")
    return field == "-"


def row_between(source: str, length: str, strand: str, start: str, end: str) -> Row:
    """A row from the fields of a half-open interval."""
    first, last = whole_number(start, "start"), whole_number(end, "end")
    return in_bounds(Row(source, first, last - first, is_reverse(strand), whole_number(length, "length")))


def in_bounds(row: Row) -> Row:
    if row.size < 0:
        raise Malformed(f"the interval on {row.source} ends before it starts")
    if row.source_length is not None and row.start + row.size > row.source_length:
        raise Malformed(f"the interval runs past the {row.source_length:,} bases stated for {row.source}")
    return row


def aligned_text(field: str, size: int, rows_before: Sequence[Row]) -> bytes:
    text = field.encode()
    if strange := text.translate(None, _TEXT_LETTERS):
        raise Malformed(f"the aligned text holds {strange.decode()[0]!r}, which is neither a letter nor '-'")
    if (letters := len(text) - text.count(GAP)) != size:
        raise Malformed(f"the aligned text has {letters:,} bases, but its coordinates span {size:,}")
    if rows_before and len(text) != (columns := len(rows_before[0].text or b"")):
        raise Malformed(f"the aligned text has {len(text):,} columns, but the one above has {columns:,}")
    return text


def check_spans(steps: np.ndarray, rows: Sequence[Row], what: str) -> None:
    aligned, *skipped = steps.sum(axis=0).tolist()
    for row, extra in zip(rows, skipped, strict=True):
        if aligned + extra != row.size:
            raise Malformed(
                f"{what} {aligned + extra:,} bases of {row.source}, but the coordinates span {row.size:,}"
            )
