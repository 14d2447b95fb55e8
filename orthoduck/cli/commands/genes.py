from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import show


def genes(
    database: DatabasePath,
    genome: Annotated[
        int | None, typer.Option(metavar="1|2", help="List only this genome.", show_default="both")
    ] = None,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """List the genes, as they were read from the annotations."""
    show(orthoduck.open(database, threads=threads, memory=memory).genes(genome))
