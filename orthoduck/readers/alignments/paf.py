"""PAF with a CIGAR in its cg tag. The target becomes the first row, as in the other formats."""

import re
from collections.abc import Iterator

import numpy as np

from orthoduck.errors import InputError
from orthoduck.readers.alignments.records import (
    Lines,
    Malformed,
    Record,
    Row,
    check_spans,
    content_lines,
    row_between,
    whole_number,
)

_COLUMNS = 12
_CIGAR_TAG = "cg:Z:"
_CIGAR = re.compile(r"(?:[0-9]{1,12}[MX=DNI])++")
_PLACE_IN_STEP = bytes.maketrans(b"MX=DNI", bytes([0, 0, 0, 1, 1, 2]))
_OPERATIONS_AS_SPACES = str.maketrans("MX=DNI", "      ")
_UNMAPPED = "*"


def opens(fields: list[str]) -> bool:
    return len(fields) >= _COLUMNS and fields[1].isdigit() and fields[4] in ("+", "-", _UNMAPPED)


def read(lines: Lines, path: str) -> Iterator[Record]:
    for number, fields in content_lines(lines):
        try:
            if len(fields) < _COLUMNS:
                raise Malformed(f"a PAF line should have at least {_COLUMNS} columns, not {len(fields)}")
            if _UNMAPPED in (fields[4], fields[5]):
                continue
            rows = _rows(fields)
            if (cigar := _cigar(fields, rows)) is None:
                problem = (
                    "this PAF line has no CIGAR (cg:Z:). Align again with base detail, as by minimap2 -c."
                )
                raise InputError(path, problem, number)
            steps = _steps(cigar)
            check_spans(steps, rows, "the CIGAR covers")
        except Malformed as malformed:
            raise malformed.at(path, number) from None
        yield Record(path, number, rows, steps)


def _rows(fields: list[str]) -> tuple[Row, Row]:
    target = row_between(fields[5], fields[6], "+", fields[7], fields[8])
    query = row_between(fields[0], fields[1], fields[4], fields[2], fields[3])
    if query.is_reverse:  # PAF alone counts a reverse row along the forward strand
        query = query._replace(start=int(fields[1]) - query.start - query.size)
    return target, query


def _cigar(fields: list[str], rows: tuple[Row, Row]) -> str | None:
    for tag in fields[_COLUMNS:]:
        if tag.startswith(_CIGAR_TAG):
            return tag.removeprefix(_CIGAR_TAG)
    matching = whole_number(fields[9], "number of matching bases")
    return f"{matching}M" if matching == rows[0].size == rows[1].size else None  # an exact match needs none


def _steps(cigar: str) -> np.ndarray:
    if not _CIGAR.fullmatch(cigar):
        raise Malformed("the CIGAR should be lengths, each followed by one of M, =, X, I, D and N")
    places = np.frombuffer(cigar.encode().translate(_PLACE_IN_STEP, b"0123456789"), np.uint8)
    steps = np.zeros((len(places), 3), np.int64)
    steps[np.arange(len(places)), places] = np.fromstring(
        cigar.translate(_OPERATIONS_AS_SPACES), np.int64, sep=" "
    )
    return steps
