"""Results go to standard output: a table on a terminal, TSV in a pipe. All else goes to standard error."""

import itertools
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rich.console import Console

if TYPE_CHECKING:
    import pandas as pd

TERMINAL_ROWS = 100
_WIDEST = 40  # longer text may wrap; ids and numbers never do
messages = Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)
_NUMBERS = (int, float)
_ESCAPES = str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r"})
_CONTROLS = {code: f"\\x{code:02x}" for code in (*range(32), 127)} | _ESCAPES


def show(frame: "pd.DataFrame") -> None:
    columns = (column.to_numpy(object, na_value=None).tolist() for _, column in frame.items())
    show_rows(list(frame.columns), zip(*columns, strict=True))


def show_rows(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    if sys.stdout.isatty():
        _print_table(columns, rows)
    else:
        lines = (
            "\t".join([str(v) if type(v) in _NUMBERS else _escaped(v) for v in row]) + "\n" for row in rows
        )
        sys.stdout.write("\t".join(name.translate(_ESCAPES) for name in columns) + "\n")
        sys.stdout.writelines(lines)


def _escaped(value: Any) -> str:
    text = _cell(value)
    return text if text.isprintable() else text.translate(_ESCAPES)


def _cell(value: Any) -> str:
    if value is None:
        return ""
    return str(value).lower() if isinstance(value, bool) else str(value)


def _print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    from rich import box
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
        is_number = any(type(row[index]) in _NUMBERS for row in shown)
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
        messages.print(*left_out, "Redirect or pipe the output to get all.", soft_wrap=False)


def _terminal_cell(value: Any) -> str:
    is_fraction = isinstance(value, float) and abs(value) < 1e5
    return _cell(float(f"{value:.6g}") if is_fraction else value).translate(_CONTROLS)
