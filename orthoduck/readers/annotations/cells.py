"""Split the lines of GFF, GTF and BED files, also after a spreadsheet has saved them."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from orthoduck.errors import InputError
from orthoduck.readers.annotations.records import STRANDS

Lines = Iterator[tuple[int, str]]
_NUMBER = re.compile(r"\d+(\.00?)?|\d(\.\d{1,20})?[eE]\+?\d\d?")
_MOST_DIGITS = 15


def is_blank(line: str) -> bool:
    return not line.strip(' \t,;"\x1a')


def comment(line: str) -> str | None:
    """The line without a spreadsheet's padding if it is a comment, or None."""
    return line.strip(' \t,;"') if line.lstrip(' "').startswith("#") else None


def delimiter_of(line: str) -> str:
    if "\t" in line.strip():
        return "\t"
    if len(words := line.split(None, 3)) > 3 and words[1].isdecimal() and words[2].isdecimal():
        return " "  # BED, whose lists of blocks hold commas
    for delimiter in sorted(",;", key=line.find):
        if any(cell.isdecimal() for cell in split_cells(line, delimiter)[1:4]) and line.count(delimiter) > 1:
            return delimiter
    return " "


def split_cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.split()
    cells = line.split(delimiter)
    if '"' in line and any(cell.startswith('"') for cell in cells) and len(line) < csv.field_size_limit():
        with suppress(csv.Error):  # as for a NUL
            cells = next(csv.reader([line], delimiter=delimiter))
    return [cell.strip() for cell in cells]


def position(text: str, what: str, path: str, number: int) -> int:
    if text.isdecimal() and len(text) <= _MOST_DIGITS:
        return int(text)
    if is_position(text):
        return int(Decimal(text))
    problem = f"the {what} is {text[:40]!r}, which is no position. Write it as a whole number in digits."
    raise InputError(path, problem, number)


def is_position(text: str) -> bool:
    """pandas writes 100000.0 and R 1e+05. But 1.000 may be a thousand, and Excel's 1.23E+08 is rounded."""
    if not _NUMBER.fullmatch(text) or (value := Decimal(text)) >= 10**_MOST_DIGITS or value % 1:
        return False
    return "E" not in text or int(value.as_tuple().exponent) <= 0


def strand_of(text: str, path: str, number: int) -> int | None:
    if text not in STRANDS:
        raise InputError(path, f"the strand is {text[:40]!r}. Write +, - or a dot.", number)
    return STRANDS[text]
