"""Lines of tab-separated text: plain for programs, or guarded so that a spreadsheet will not run them."""

import re
from collections.abc import Iterable
from numbers import Number

ESCAPES = str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r"})
_SIGNS = "[-+=@\uff0d\uff0b\uff1d\uff20]"  # with the full-width forms, which some locales also run
# A cell can start after a comma or semicolon too: import dialogs split there by default.
_FORMULA = re.compile(rf'(^|[,;])(?=[\s"]*{_SIGNS})')
_HARMLESS = re.compile(r"\w[\w.:|-]*(?:, \w[\w.:|-]*)*", re.ASCII)  # most ids, and lists of them


def plain_line(values: Iterable[object]) -> str:
    return (
        "\t".join([str(each) if type(each) in (int, float) else plain_cell(each) for each in values]) + "\n"
    )


def spreadsheet_line(values: Iterable[object]) -> str:
    return "\t".join(map(guarded_cell, values)) + "\n"


def plain_cell(value: object) -> str:
    text = "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
    return text if text.isprintable() else text.translate(ESCAPES)


def guarded_cell(value: object) -> str:
    if isinstance(value, str) and _HARMLESS.fullmatch(value):
        return value
    text = plain_cell(value)
    if isinstance(value, Number) or text in ("+", "-"):  # a strand alone is no formula
        return text
    text = without_formulas(text)
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def without_formulas(text: str) -> str:
    return _FORMULA.sub(r"\1'", text)
