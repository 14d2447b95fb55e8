"""Split the lines of GFF, GTF and BED files, also after a spreadsheet has saved them."""

import csv
from collections.abc import Iterator

from orthoduck.errors import InputError
from orthoduck.readers.annotations.records import STRANDS

Lines = Iterator[tuple[int, str]]
_MOST_DIGITS = 15


def is_blank(line: str) -> bool:
    return not line.strip(' \t,;"\x1a')


def comment(line: str) -> str | None:
    """The line without a spreadsheet's padding if it is a comment, or None."""
    return line.strip(' \t,;"') if line.lstrip(' "').startswith("#") else None


def delimiter_of(line: str) -> str:
    if "\t" in line.strip():
        return "\t"
    for delimiter in sorted(",;", key=line.find):
        if any(cell.isdecimal() for cell in split_cells(line, delimiter)[1:4]) and line.count(delimiter) > 1:
            return delimiter
    return " "


def split_cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.split()
    cells = line.split(delimiter)
    if '"' in line and any(cell.startswith('"') for cell in cells) and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter))
    return [cell.strip() for cell in cells]


def position(text: str, what: str, path: str, number: int) -> int:
    if not text.isdecimal() or len(text) > _MOST_DIGITS:
        problem = f"the {what} is {text[:40]!r}, which is no position. Write it as a whole number in digits."
        raise InputError(path, problem, number)
    return int(text)


def strand_of(text: str, path: str, number: int) -> int | None:
    if text not in STRANDS:
        raise InputError(path, f"the strand is {text[:40]!r}. Write +, - or a dot.", number)
    return STRANDS[text]
