from typing import Annotated

import typer

from orthoduck.cli.options import Method, Pair, Table


def orthologs(
    pair: Pair,
    method: Annotated[
        Method, typer.Option(help="best uses all the evidence; rbh is the paper's method, with ties.")
    ] = "best",
) -> Table:
    """List the orthologous gene pairs."""
    return pair.orthologs(method)
