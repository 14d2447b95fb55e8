"""Results go to standard output: a table on a terminal, and TSV in a pipe."""

import itertools
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from orthoduck.cli import options
from orthoduck.exports.spreadsheet import plain_cell, plain_line

TERMINAL_ROWS = 100
_WIDEST = 40  # longer text may wrap; ids and numbers never do
_CONTROLS = {code: f"\\x{code:02x}" for code in (*range(32), 127)}


def show(table: "options.Table | None") -> None:
    if table is None or isinstance(table, str):
        sys.stdout.write(table or "")
    elif sys.stdout.isatty():
        rows = table_rows(table)
        _print_table(next(rows), rows)
    else:
        sys.stdout.writelines(map(plain_line, table_rows(table)))


def table_rows(table: Any) -> Iterator[tuple[Any, ...]]:
    """The column names, and then the rows."""
    if isinstance(table, Iterator):
        return table
    columns = (column.to_numpy(object, na_value=None).tolist() for _, column in table.items())
    return itertools.chain([tuple(table.columns)], zip(*columns, strict=True))


def _print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    shown = list(itertools.islice(rows, TERMINAL_ROWS + 1))
    cells = [[Text(_terminal_cell(value)) for value in row] for row in shown[:TERMINAL_ROWS]]
    console, headings = Console(), list(map(Text, columns))
    widths = [
        min(_WIDEST, max(cell.cell_len for cell in column)) for column in zip(headings, *cells, strict=True)
    ]
    fitting = max(
        1, sum(edge <= console.width for edge in itertools.accumulate(width + 2 for width in widths))
    )
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for index, heading in enumerate(headings[:fitting]):
        is_number = any(type(row[index]) in (int, float) for row in shown)
        justify: Any = "right" if is_number else "left"
        table.add_column(heading, justify=justify, overflow="fold", no_wrap=widths[index] < _WIDEST)
    for row in cells:
        table.add_row(*row[:fitting])
    console.print(table)
    left_out = []
    if len(shown) > TERMINAL_ROWS:
        left_out.append(f"These are the first {TERMINAL_ROWS} rows.")
    if fitting < len(columns):
        left_out.append(f"There is no room for {', '.join(columns[fitting:]).translate(_CONTROLS)}.")
    if left_out:
        print(*left_out, "Use -o or a pipe to get all.", file=sys.stderr)


def _terminal_cell(value: Any) -> str:
    is_fraction = isinstance(value, float) and abs(value) < 1e5
    return plain_cell(float(f"{value:.6g}") if is_fraction else value).translate(_CONTROLS)
