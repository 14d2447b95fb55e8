"""Results go to standard output: a table on a terminal, TSV in a pipe. All else goes to standard error."""

import itertools
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rich.console import Console

if TYPE_CHECKING:
    import pandas as pd

TERMINAL_ROWS = 100
messages = Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)
_ESCAPES = str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r"})
_CONTROLS = {code: f"\\x{code:02x}" for code in (*range(32), 127)} | _ESCAPES


def show(frame: "pd.DataFrame") -> None:
    plain = frame.astype(object).where(frame.notna(), None)
    show_rows(list(frame.columns), plain.itertuples(index=False, name=None))


def show_rows(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    if sys.stdout.isatty():
        _print_table(columns, rows)
    else:
        lines = ("\t".join([_cell(value).translate(_ESCAPES) for value in row]) + "\n" for row in rows)
        sys.stdout.write("\t".join(name.translate(_ESCAPES) for name in columns) + "\n")
        sys.stdout.writelines(lines)


def _cell(value: Any) -> str:
    if value is None:
        return ""
    return str(value).lower() if isinstance(value, bool) else str(value)


def _print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    from rich import box
    from rich.table import Table
    from rich.text import Text

    shown = list(itertools.islice(rows, TERMINAL_ROWS + 1))
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for index, name in enumerate(columns):
        is_number = any(type(row[index]) in (int, float) for row in shown)
        table.add_column(Text(name), justify="right" if is_number else "left", overflow="fold")
    for row in shown[:TERMINAL_ROWS]:
        table.add_row(*(Text(_cell(value).translate(_CONTROLS)) for value in row))
    Console().print(table)
    if len(shown) > TERMINAL_ROWS:
        messages.print(f"These are the first {TERMINAL_ROWS} rows. Redirect or pipe the output to get all.")
