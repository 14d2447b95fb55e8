"""Split the feature table of a GenBank or EMBL record into its entries."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from orthoduck.readers.annotations.records import FORWARD, REVERSE

_NO_KEY = " " * 10  # a feature's key starts within these columns, and its other lines beyond them
_INDENT = "\n" + " " * 21
_BEFORE_KEY = re.compile(r"\n(?= {5}\S)")
_SIMPLE_LOCATION = re.compile(r"(complement\()?(\d{1,15})\.\.(\d{1,15})(?(1)\))")
PHASE_OF_CODON_START = {"1": 0, "2": 1, "3": 2}
_NEVER_KEPT = "translation"


class Entry(NamedTuple):
    line: int
    kind: str
    location: str
    qualifiers: list[tuple[str, str]]  # keys and values


def simple_location(location: str) -> tuple[int, int, int] | None:
    """The start, end and strand of one whole interval."""
    found = _SIMPLE_LOCATION.fullmatch(location)
    if not found or not 0 < (first := int(found[2])) <= (last := int(found[3])):
        return None
    return first - 1, last, REVERSE if found[1] else FORWARD


def read_entries(runs: Iterable[tuple[int, str]], keys: Collection[str] | None) -> Iterator[Entry]:
    """`runs` are lines, with the number of the first. With no `keys`, all qualifiers are kept."""
    waiting: list[tuple[int, str]] = []  # the lines of entries that are not in the usual layout
    for number, run in runs:
        texts = _BEFORE_KEY.split(run)
        for index, text in enumerate(texts):
            is_whole = 0 < index < len(texts) - 1  # the others may go on in another run
            if is_whole and (entry := _usual_entry(number, text, keys)):
                if waiting:
                    yield from entries_of_lines(waiting, keys)
                    waiting = []
                yield entry
            else:
                waiting += enumerate(text.split("\n"), number)
            number += text.count("\n") + 1
    yield from entries_of_lines(waiting, keys)


def _usual_entry(number: int, text: str, keys: Collection[str] | None) -> Entry | None:
    """None unless its lines have the usual indent, and each qualifier closes the quotes that it opens."""
    if text.count("\n") != text.count(_INDENT) or f"{_INDENT} " in text or "\t" in text or not text.isascii():
        return None
    head, *items = text.split(f"{_INDENT}/")
    words = head.split()
    if len(words) != 2 + head.count("\n") or '"' in head or " \n" in head:
        return None
    qualifiers = []
    for item in items:
        if item.count('"') % 2:
            return None
        key, _, value = item.partition("=")
        if not key.isidentifier():
            return None
        if key != _NEVER_KEPT if keys is None else key in keys:
            lines = [line.rstrip() for line in value.split(_INDENT)] if "\n" in value else [value]
            qualifiers.append((key, _value(lines)))
    return Entry(number, words[0], "".join(words[1:]), qualifiers)


def entries_of_lines(lines: list[tuple[int, str]], keys: Collection[str] | None) -> Iterator[Entry]:
    """In any layout. What comes before the first key is left out."""
    entries: list[tuple[int, list[str], list[list[str]]]] = []
    words: list[str] = []  # its kind, and the pieces of its location
    qualifiers: list[list[str]] = []  # each a key, and the lines of its value
    is_in_quotes = False
    for number, line in lines:
        text = line.strip()
        if not line.startswith(_NO_KEY) and line.expandtabs()[: len(_NO_KEY)].strip():
            words, qualifiers, is_in_quotes = text.split(), [], False
            entries.append((number, words, qualifiers))
            continue
        if not is_in_quotes and text[:1] == "/":
            key, _, value = text[1:].partition("=")
            qualifiers.append([key, value])
        elif qualifiers:
            qualifiers[-1].append(text)
        else:
            words.append(text)
        if text.count('"') % 2:
            is_in_quotes = not is_in_quotes
    for number, (kind, *location), own in entries:
        kept = [
            (key, _value(rest)) for key, *rest in own if (key != _NEVER_KEPT if keys is None else key in keys)
        ]
        yield Entry(number, kind, "".join(location), kept)


def _value(lines: list[str]) -> str:
    text = lines[0] if len(lines) == 1 else "".join([s if s.endswith("-") else f"{s} " for s in lines])
    return text.strip().removeprefix('"').removesuffix('"').replace('""', '"')
