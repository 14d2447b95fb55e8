from typing import Annotated

import typer

from orthoduck.cli.options import Pair, Table


def genes(
    pair: Pair,
    genome: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="List only this genome: 1 or 2 of a pair, or a name in groups.duckdb.",
            show_default="all",
        ),
    ] = None,
) -> Table:
    """List the genes, as they were read from the annotations."""
    return pair.genes(genome)
