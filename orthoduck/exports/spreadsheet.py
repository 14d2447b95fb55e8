"""Tab-separated text that a spreadsheet will not run."""

import re
from collections.abc import Iterable

_ESCAPES = str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r"})
_SIGNS = "[-+=@\uff0d\uff0b\uff1d\uff20]"  # with the full-width forms, which some locales also run
# A cell can start after a comma or semicolon too: import dialogs split there by default.
_FORMULA = re.compile(rf'(^|[,;])(?=[\s"]*{_SIGNS})')


def spreadsheet_line(values: Iterable[object]) -> str:
    return "\t".join(map(_cell, values)) + "\n"


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str) or value in ("+", "-"):  # a strand alone is no formula
        return str(value)
    text = _FORMULA.sub(r"\1'", value.translate(_ESCAPES))
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
