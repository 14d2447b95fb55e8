from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.commands.net_concordance import AlignmentName
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import show


def exact_runs(
    database: DatabasePath,
    alignment: AlignmentName = None,
    min_length: Annotated[
        int | None,
        typer.Option(metavar="N", help="The shortest run to list.", show_default="the comparison's"),
    ] = None,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """List the exact runs of an alignment, each classed as nem or em."""
    pair = orthoduck.open(database, threads=threads, memory=memory)
    show(pair.exact_runs(alignment, min_length=min_length))
