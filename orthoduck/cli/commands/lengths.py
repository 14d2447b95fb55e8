from enum import StrEnum
from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import show


class Matches(StrEnum):
    NEM = "nem"
    EM = "em"


def lengths(
    database: DatabasePath,
    matches: Annotated[
        Matches | None,
        typer.Option(help="Only these. Ems need --keep all.", show_default="all that were kept"),
    ] = None,
    min_length: Annotated[int, typer.Option(metavar="N", help="The shortest match to count and fit.")] = 0,
    fits: Annotated[bool, typer.Option("--fits", help="Give the fitted laws, not the counts.")] = False,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Count nems and ems by length, and fit an exponential and a power law."""
    pair = orthoduck.open(database, threads=threads, memory=memory)
    show(pair.lengths(matches and matches.value, min_length=min_length, fits=fits))
