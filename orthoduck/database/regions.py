"""Find a region, written NAME, NAME:FIRST-LAST or NAME:FIRST- and counted from 1, in a stored genome."""

import re
from typing import NamedTuple

from orthoduck.database.steps import Database
from orthoduck.database.text import as_text
from orthoduck.errors import InputError, OrthoduckError

_REGION = re.compile(r"(.+):(\d[\d,]*)-(\d[\d,]*)?", re.ASCII)


class Region(NamedTuple):
    name: str
    sequence_id: int
    start: int
    end: int


def find_regions(database: Database, genome: int, texts: list[str]) -> list[Region]:
    """A whole name wins over a reading as NAME:FIRST-LAST, since names may hold colons."""
    listed = database.rows("database/genomes/sequences") if texts else []
    sequences = {name: (sequence_id, length) for own, name, length, _, sequence_id in listed if own == genome}
    regions = []
    for text in map(as_text, texts):
        found = None if text in sequences else _REGION.fullmatch(text)
        name, first, last = found.groups() if found else (text, "1", None)
        if name not in sequences:
            raise InputError(
                database.path,
                f"genome {genome} has no sequence {name!r}. Write a region as NAME or NAME:FIRST-LAST, "
                f"with a name such as {next(iter(sequences))}.",
            )
        sequence_id, length = sequences[name]
        start, end = int(first.replace(",", "")) - 1, int(last.replace(",", "")) if last else length
        if start < 0 or (last and start >= end):
            raise OrthoduckError(f"The region {text} holds no base. Give FIRST-LAST in rising order, from 1.")
        if found and start >= length:
            raise OrthoduckError(f"The region {text} holds no base: {name} has only {length:,}.")
        regions.append(Region(name, sequence_id, start, min(end, length)))
    return regions
