"""MAF: an `a` line opens each block, and an `s` line gives each of its rows."""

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

_REMARKS = ("i", "e", "q", "p")  # context, absent species, base quality and LAST's probabilities
_ENSEMBL_OPENING = "a#"  # a comment follows, and then the score on a line of its own


def opens(fields: list[str]) -> bool:
    is_plain = fields[0] == "a" and all("=" in field for field in fields[1:2]) and len(fields) < 12
    return is_plain or fields[:2] == [_ENSEMBL_OPENING, "id:"]


def read(lines: Lines, path: str) -> Iterator[Record]:
    opened_at = 0
    rows: list[Row] = []
    for number, fields in content_lines(lines):
        if fields[0] in ("a", _ENSEMBL_OPENING):
            if rows:
                yield Record(path, opened_at, rows)
            opened_at, rows = number, []
        elif fields[0] not in _REMARKS and not (opened_at and not rows and "=" in fields[0]):
            try:
                if not opened_at:
                    raise Malformed("a MAF block should open with an 'a' line")
                rows.append(_row(fields, rows))
            except Malformed as problem:
                raise problem.at(path, number) from None
    if rows:
        yield Record(path, opened_at, rows)


def _row(fields: list[str], rows_before: list[Row]) -> Row:
    if fields[0] != "s":
        raise Malformed(f"a MAF line should start with a, s, i, e or q, not {fields[0][:30]!r}")
    if len(fields) != 7:
        raise Malformed(f"an 's' line should have 7 fields, not {len(fields)}")
    _, source, start, size, strand, length, text = fields
    bases = whole_number(size, "size")
    return in_bounds(
        Row(
            source,
            whole_number(start, "start"),
            bases,
            is_reverse(strand),
            whole_number(length, "source length"),
            aligned_text(text, bases, rows_before),
        )
    )
