"""Lay each genome's sequences end to end on an axis, and find regions on it."""

from dataclasses import dataclass

import pandas as pd

from orthoduck.database.regions import find_regions
from orthoduck.database.steps import Database
from orthoduck.errors import InputError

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
    is_reordered: bool = False  # a draft, whose contigs follow the other genome


def start_plot(database: Database) -> None:
    """Every plot starts here, with no blocks and no orthologs chosen."""
    database.execute("report/order_sequences")
    database.execute("report/start")


def has_draft(database: Database) -> bool:
    return bool(database.value("report/most_sequences") > DRAFT_SEQUENCES)


def window_of(axes: list[Axis]) -> dict[str, int]:
    return {"x": axes[0].low, "x2": axes[0].high, "y": axes[1].low, "y2": axes[1].high}


def lay_out(database: Database, regions: tuple[str | None, str | None] = (None, None)) -> list[Axis]:
    """Takes the chosen blocks and orthologs, and leaves the table layout for the steps that follow."""
    database.execute("report/lay_out", draft_sequences=DRAFT_SEQUENCES, tracks=TRACKS)
    names = [name for (name,) in database.rows("database/genomes/names")]
    axes = []
    for genome, name, region in zip((1, 2), names, regions, strict=True):
        title = name if names[0] != names[1] else f"{name} (genome {genome})"
        if region is None:
            tracks = database.frame("report/tracks", genome=genome)
            is_reordered = database.value("report/is_reordered", genome=genome)
            axes.append(Axis(genome, title, tracks, 0, max([1, *tracks["end"].tolist()]), is_reordered))
        else:
            axes.append(_region_axis(database, genome, title, region))
    return axes


def _region_axis(database: Database, genome: int, title: str, region: str) -> Axis:
    ((name, _, start, end),) = find_regions(database, genome, [region])
    found = database.rows("report/find_sequence", genome=genome, name=name)
    if not found:
        raise InputError(database.path, f"{name!r} is a protein without a position. Name a sequence.")
    ((origin, length),) = found
    tracks = pd.DataFrame({"name": [name], "start": [origin], "end": [origin + length]})
    return Axis(genome, title, tracks, origin + start, origin + max(end, 1))
