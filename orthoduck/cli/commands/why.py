from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Method, Threads
from orthoduck.cli.output import show


def why(
    database: DatabasePath,
    genes: Annotated[
        list[str] | None,
        typer.Argument(help="Ids or names of genes.", show_default="all without an ortholog"),
    ] = None,
    method: Annotated[Method, typer.Option(help="The calls to explain.")] = Method.BEST,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Say why a gene has an ortholog, or has none."""
    show(orthoduck.open(database, threads=threads, memory=memory).why(genes or (), method=method.value))
