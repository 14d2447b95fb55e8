from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import show

AlignmentName = Annotated[
    str | None, typer.Argument(help="The name of a stored alignment.", show_default="the only one")
]


def net_concordance(
    database: DatabasePath,
    alignment: AlignmentName = None,
    min_length: Annotated[
        int, typer.Option(metavar="N", help="The shortest nem and exact run to count.")
    ] = 30,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Show how far the nems and an alignment agree."""
    pair = orthoduck.open(database, threads=threads, memory=memory)
    show(pair.net_concordance(alignment, min_length=min_length))
