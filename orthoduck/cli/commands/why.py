from typing import Annotated

import typer

from orthoduck.cli.options import Method, Pair, Table


def why(
    pair: Pair,
    genes: Annotated[
        list[str] | None,
        typer.Argument(help="Ids or names of genes.", show_default="all without an ortholog"),
    ] = None,
    method: Annotated[Method, typer.Option(help="The calls to explain.")] = "best",
) -> Table:
    """Say why a gene has an ortholog, or has none."""
    return pair.why(genes or (), method=method)
