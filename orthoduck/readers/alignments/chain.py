"""UCSC chain: a header, then a line for each ungapped block with the gaps that follow it."""

from array import array
from collections.abc import Iterator

import numpy as np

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


def opens(fields: list[str]) -> bool:
    return fields[0] == "chain" and len(fields) > 4 and fields[4] in ("+", "-")


def read(lines: Lines, path: str) -> Iterator[Record]:
    content = content_lines(lines)
    for opened_at, header in content:
        try:
            rows = _rows(header)
            steps = _steps(content, path)
            check_spans(steps, rows, "the blocks and gaps of this chain cover")
        except Malformed as problem:
            raise problem.at(path, opened_at) from None
        yield Record(path, opened_at, rows, steps)


def _rows(header: list[str]) -> tuple[Row, Row]:
    if header[0] != "chain" or len(header) not in (12, 13):
        raise Malformed("a chain should open with the word 'chain' and 12 more fields")
    return row_between(*header[2:7]), row_between(*header[7:12])


def _steps(content: Iterator[tuple[int, list[str]]], path: str) -> np.ndarray:
    numbers = array("q")
    for number, fields in content:
        if fields[0] == "chain":
            break
        try:
            if len(fields) not in (1, 3):
                raise Malformed(
                    f"a line of a chain should have 3 numbers, or 1 at its end, not {len(fields)}"
                )
            numbers.extend([whole_number(field, "length of a block or gap") for field in fields])
        except Malformed as problem:
            raise problem.at(path, number) from None
        if len(fields) == 1:
            numbers.extend((0, 0))
            return np.frombuffer(numbers, np.int64).reshape(-1, 3)
    raise Malformed("this chain is cut short: it lacks its last line, which has one number")
