"""Fill a page's template. Every page escapes what it is given, so users' text stays text."""

import base64
import gzip
import json
import math
from pathlib import Path
from typing import Any

import jinja2

from orthoduck.version import __version__


def render_page(template: str, packed: dict[str, str], bundle: str = "", **shown: Any) -> str:
    """The page's script reads `packed` with unpack(name). `bundle` is Vega, for a page that draws with it."""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "assets"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(count=count, percent=percent)
    return templates.get_template(template).render(**shown, packed=packed, bundle=bundle, version=__version__)


def pack(value: Any) -> str:
    return pack_json(json.dumps(value, separators=(",", ":"), allow_nan=False))


def pack_json(text: str) -> str:
    """Base 64 holds nothing that HTML could take for markup."""
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()


def count(number: float | None) -> str:
    return "" if number is None or math.isnan(number) else f"{int(number):,}"


def percent(share: float | None) -> str:
    """Only all is shown as 100%, and only none as 0%."""
    if share is None or math.isnan(share):
        return ""
    if 0.9995 <= share < 1:
        return ">99.9%"
    if 0 < share < 0.0005:
        return "<0.1%"
    return f"{share:.1%}"
