from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import show


def control(
    database: DatabasePath,
    min_length: Annotated[
        list[int] | None, typer.Option(metavar="N", help="Repeatable.", show_default="in tens up to 80")
    ] = None,
    reference: Annotated[
        str | None, typer.Option(metavar="NAME", help="The reference to measure by, if there are several.")
    ] = None,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Compare the RBHs of nems, nems plus ems, and MUMs, by minimum length.

    The database must have been made with --keep all.
    """
    show(
        orthoduck.open(database, threads=threads, memory=memory).control(
            min_length or (), reference=reference
        )
    )
