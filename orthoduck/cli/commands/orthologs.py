from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Method, Threads
from orthoduck.cli.output import show


def orthologs(
    database: DatabasePath,
    method: Annotated[
        Method, typer.Option(help="best uses all the evidence; rbh is the paper's method, with ties.")
    ] = Method.BEST,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """List the orthologous gene pairs."""
    show(orthoduck.open(database, threads=threads, memory=memory).orthologs(method.value))
