from typing import Annotated

import typer

from orthoduck.cli.options import Method, Pair, Table


def orthologs(
    pair: Pair,
    method: Annotated[
        Method, typer.Option(help="best is one-to-one; all adds the co-orthologs; rbh is the paper's method.")
    ] = "best",
) -> Table:
    """List the orthologous gene pairs."""
    return pair.orthologs(method)
