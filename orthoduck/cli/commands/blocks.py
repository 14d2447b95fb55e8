from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import show


def blocks(
    database: DatabasePath,
    min_span: Annotated[
        int | None, typer.Option(metavar="N", help="The least extent of a block.", show_default="2000")
    ] = None,
    max_gap: Annotated[
        int | None, typer.Option(metavar="N", help="The most bases between its nems.", show_default="100000")
    ] = None,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Chain the nems into synteny blocks, store them, and list them.

    Later runs list the stored blocks, unless an option asks for others.
    """
    show(orthoduck.open(database, threads=threads, memory=memory).blocks(min_span=min_span, max_gap=max_gap))
