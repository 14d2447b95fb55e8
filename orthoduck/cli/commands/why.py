from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Method
from orthoduck.cli.output import show


def why(
    database: DatabasePath,
    genes: Annotated[
        list[str] | None,
        typer.Argument(help="Ids or names of genes.", show_default="all without an ortholog"),
    ] = None,
    method: Annotated[Method, typer.Option(help="The calls to explain.")] = Method.BEST,
) -> None:
    """Say why a gene has an ortholog, or has none."""
    show(orthoduck.open(database).why(*genes or (), method=method.value))
