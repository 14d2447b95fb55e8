from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.describe import describe
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import show


def summary(
    database: DatabasePath,
    table: Annotated[bool, typer.Option("--table", help="Give every figure as a row, for scripts.")] = False,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Say what a database holds."""
    pair = orthoduck.open(database, threads=threads, memory=memory)
    if table:
        show(pair.summary().astype(object).melt(var_name="measure"))
    else:
        print(describe(pair))
