"""Write a figure as SVG. Every text and attribute is escaped here, so users' names stay text."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from html import escape

PAPER_WIDTH = 680  # pixels: 180 mm, the two columns of a journal's page
PHONE_WIDTH = 340
MARGIN = 8
FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"
FONT_SIZE, SMALL_FONT_SIZE = 10, 9
INK, MUTED, FAINT = "#1f2933", "#616e7c", "#9aa5b1"
# Of Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, SKY_BLUE, VERMILION, ORANGE, GREEN = "#0072b2", "#56b4e9", "#d55e00", "#e69f00", "#009e73"
_LINE_HEIGHT, _LEAST_FONT_SIZE = 13, 7
_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")

Attribute = str | float | None


class Svg:
    """Shapes are added from the top down, and the height is given last. `font_size=9` writes font-size."""

    def __init__(self, width: int, title: str) -> None:
        self.width, self._title = width, title
        self._parts: list[str] = []

    def add(self, tag: str, tooltip: str = "", **attributes: Attribute) -> None:
        content = f"<title>{_escaped(tooltip)}</title>" if tooltip else ""
        self._parts.append(f"<{tag}{_attributes(attributes)}>{content}</{tag}>")

    @contextmanager
    def group(self, tag: str = "g", **attributes: Attribute) -> Iterator[None]:
        self._parts.append(f"<{tag}{_attributes(attributes)}>")
        yield
        self._parts.append(f"</{tag}>")

    def text(self, x: float, y: float, text: str, size: float = FONT_SIZE, **attributes: Attribute) -> None:
        """`y` is the middle of the line. Not every drawing program heeds dominant-baseline."""
        place: dict[str, Attribute] = {"x": x, "y": y + 0.35 * size, "font_size": size}
        self._parts.append(f"<text{_attributes(place | attributes)}>{_escaped(text)}</text>")

    def line(self, x1: float, y1: float, x2: float, y2: float, **attributes: Attribute) -> None:
        self._parts.append(f"<line{_attributes({'x1': x1, 'y1': y1, 'x2': x2, 'y2': y2} | attributes)}/>")

    def scale_bar(self, x: float, y: float, pixels_per_unit: float, most_pixels: float, unit: str) -> None:
        length = round_down(most_pixels / pixels_per_unit)
        end = x + length * pixels_per_unit
        self.line(x, y, end, y, stroke=INK)
        self.text(end + 5, y, f"{_plain(length)} {unit}", SMALL_FONT_SIZE, fill=MUTED)

    def legend(self, y: float, entries: Sequence[tuple[str, str]]) -> float:
        """A swatch for each label and colour, on as many lines as they need. Gives the next line's y."""
        x: float = MARGIN
        for label, colour in entries:
            room = 13 + text_width(label, SMALL_FONT_SIZE)
            if x + room > self.width - MARGIN:
                x, y = MARGIN, y + _LINE_HEIGHT
            self.add("rect", x=x, y=y - 4.5, width=9, height=9, fill=colour, stroke=MUTED, stroke_width=0.4)
            self.text(x + 13, y, label, SMALL_FONT_SIZE)
            x += room + 12
        return y + _LINE_HEIGHT

    def note(self, y: float, text: str) -> float:
        """Sentences, wrapped to the figure's width. Gives the next line's y."""
        lines: list[str] = []
        for word in text.split():
            if lines and text_width(f"{lines[-1]} {word}", SMALL_FONT_SIZE) <= self.width - 2 * MARGIN:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        for number, line in enumerate(lines):
            self.text(MARGIN, y + number * _LINE_HEIGHT, line, SMALL_FONT_SIZE, fill=MUTED)
        return y + len(lines) * _LINE_HEIGHT

    def finish(self, height: float) -> str:
        height = math.ceil(height)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width}" height="{height}" '
            f'viewBox="0 0 {self.width} {height}" font-family="{FONT}" fill="{INK}" '
            f'role="img" aria-label="{_escaped(self._title)}">'
            f'<rect width="{self.width}" height="{height}" fill="white"/>{"".join(self._parts)}</svg>'
        )


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """An estimate that is wide enough for DejaVu Sans, which stands in for Helvetica on many machines."""
    return size * sum(map(_character_width, text))


def fitting_size(texts: Sequence[str], room: float, size: float = FONT_SIZE) -> float:
    """Small type is better than shortened names, as long as it can be read."""
    return min(
        size, max(_LEAST_FONT_SIZE, math.floor(10 * room / max(text_width(text, 1) for text in texts)) / 10)
    )


def shortened(text: str, room: float, size: float = FONT_SIZE) -> str:
    """Names often differ only at their ends, so it is the middle that gives way."""
    if text_width(text, size) <= room:
        return text
    kept = min(len(text) // 2, int(room / size * 2))
    while kept > 1 and text_width(f"{text[:kept]}…{text[-kept:]}", size) > room:
        kept -= 1
    return f"{text[:kept]}…{text[-kept:]}"


def round_down(number: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(number))
    return power * (5 if number >= 5 * power else 2 if number >= 2 * power else 1)


def _plain(number: float) -> str:
    return f"{number:,.12f}".rstrip("0").rstrip(".")


@cache
def _character_width(character: str) -> float:
    if character in "ijlI.,:;|'!ft/ ":
        return 0.33
    if character in "r-()[]":
        return 0.41
    if character in "<=>+#&~^":
        return 0.84
    if character in "mwMW%@" or ord(character) > 0x2000:
        return 1.0
    return 0.72 if character.isupper() else 0.63


def _escaped(text: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", text))


def _attributes(attributes: dict[str, Attribute]) -> str:
    written = []
    for name, value in attributes.items():
        if value is not None:
            text = _escaped(value) if isinstance(value, str) else str(round(value, 2))
            written.append(f' {name.rstrip("_").replace("_", "-")}="{text}"')
    return "".join(written)
