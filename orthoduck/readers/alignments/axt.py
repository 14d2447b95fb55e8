"""UCSC axt: a summary line in 1-based, inclusive coordinates, then the two aligned texts."""

from collections.abc import Iterator

from orthoduck.readers.alignments.records import (
    Lines,
    Malformed,
    Record,
    Row,
    aligned_text,
    content_lines,
    in_bounds,
    is_reverse,
    whole_number,
)

_FIELD_COUNTS = (8, 9, 10)  # the score may be missing, and lastz's axt+ adds a length


def opens(fields: list[str]) -> bool:
    return len(fields) in _FIELD_COUNTS and fields[0].isdigit() and fields[7] in ("+", "-")


def read(lines: Lines, path: str) -> Iterator[Record]:
    content = content_lines(lines)
    for opened_at, summary in content:
        number = opened_at
        rows: list[Row] = []
        try:
            for row in _summarised_rows(summary):
                number, fields = next(content, (number, []))
                if len(fields) != 1:
                    raise Malformed("two lines of aligned text should follow each axt summary line")
                rows.append(row._replace(text=aligned_text(fields[0], row.size, rows)))
        except Malformed as problem:
            raise problem.at(path, number) from None
        yield Record(path, opened_at, rows)


def _summarised_rows(fields: list[str]) -> tuple[Row, Row]:
    if len(fields) not in _FIELD_COUNTS:
        raise Malformed(f"an axt summary line should have 9 fields, not {len(fields)}")
    return _row(fields[1], fields[2], fields[3], "+"), _row(*fields[4:8])


def _row(source: str, first: str, last: str, strand: str) -> Row:
    start = whole_number(first, "start") - 1
    if start < 0:
        raise Malformed("axt positions count from 1, but this start is 0")
    return in_bounds(Row(source, start, whole_number(last, "end") - start, is_reverse(strand), None))
