"""Lay each genome's sequences end to end on an axis, and find regions on it."""

from dataclasses import dataclass

import pandas as pd

from orthoduck.database.regions import find_regions
from orthoduck.database.steps import Database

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
    ((name, _, start, end),) = find_regions(database, genome, [region])
    ((origin, length),) = database.rows("report/find_sequence", genome=genome, name=name)
    tracks = pd.DataFrame({"name": [name], "start": [origin], "end": [origin + length]})
    return Axis(genome, title, tracks, origin + start, origin + max(end, 1))
