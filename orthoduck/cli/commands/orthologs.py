from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Method
from orthoduck.cli.output import show


def orthologs(
    database: DatabasePath,
    method: Annotated[
        Method, typer.Option(help="best uses all the evidence; rbh is the paper's method, with ties.")
    ] = Method.BEST,
) -> None:
    """List the orthologous gene pairs."""
    show(orthoduck.open(database).orthologs(method.value))
