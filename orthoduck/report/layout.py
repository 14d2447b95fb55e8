"""Lay each genome's sequences end to end on an axis, and find regions on it."""

import re
from dataclasses import dataclass

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.errors import OrthoduckError

DRAFT_SEQUENCES = 50  # a genome in more pieces is ordered along the other
TRACKS = 20_000


@dataclass(frozen=True)
class Axis:
    """The part of one genome that a plot shows. `tracks` has a name, start and end for each sequence."""

    genome: int
    title: str
    tracks: pd.DataFrame
    low: int
    high: int


def lay_out(database: Database, regions: tuple[str | None, str | None] = (None, None)) -> list[Axis]:
    """Takes the table drawn_block, and leaves the table layout for the steps that follow."""
    database.execute("report/lay_out", draft_sequences=DRAFT_SEQUENCES, tracks=TRACKS)
    names = [name for (name,) in database.rows("database/genomes/names")]
    axes = []
    for genome, name, region in zip((1, 2), names, regions, strict=True):
        title = name if names[0] != names[1] else f"{name} (genome {genome})"
        if region is None:
            tracks = database.frame("report/tracks", genome=genome)
            axes.append(Axis(genome, title, tracks, 0, max(int(tracks["end"].max()), 1)))
        else:
            axes.append(_region_axis(database, genome, title, region))
    return axes


def _region_axis(database: Database, genome: int, title: str, region: str) -> Axis:
    """A whole name wins over a reading as NAME:FIRST-LAST, since names may hold colons."""
    name, first, last = region, 1, None
    found = database.rows("report/find_sequence", genome=genome, name=name)
    if not found and (parts := re.fullmatch(r"(.+):(\d[\d,]*)-(\d[\d,]*)", region)):
        name, first, last = parts[1], int(parts[2].replace(",", "")), int(parts[3].replace(",", ""))
        found = database.rows("report/find_sequence", genome=genome, name=name)
    if not found:
        example = database.frame("report/tracks", genome=genome)["name"].iloc[0]
        raise OrthoduckError(
            f"Genome {genome} has no sequence {name!r}. Write a region like {example} or {example}:1-5000."
        )
    ((origin, length),) = found
    last = length if last is None else min(last, length)
    if not 1 <= first <= last:
        raise OrthoduckError(
            f"The region {region} holds no base. Give FIRST-LAST in rising order, from 1 to {length:,}."
        )
    tracks = pd.DataFrame({"name": [name], "start": [origin], "end": [origin + length]})
    return Axis(genome, title, tracks, origin + first - 1, origin + last)
