from enum import StrEnum
from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import show


class Matches(StrEnum):
    NEM = "nem"
    NEM_AND_EM = "nem+em"
    MUM = "mum"


def rbhs(
    database: DatabasePath,
    matches: Annotated[
        Matches, typer.Option(help="The matches that score; ems need --keep all.")
    ] = Matches.NEM,
    min_length: Annotated[int | None, typer.Option(metavar="N", help="Leave out shorter matches.")] = None,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """List the reciprocal best hits of a chosen set of matches."""
    show(orthoduck.open(database, threads=threads, memory=memory).rbhs(matches.value, min_length=min_length))
