from typing import Annotated

import typer

from orthoduck.cli.options import Pair, Table


def genes(
    pair: Pair,
    genome: Annotated[
        int | None, typer.Option(metavar="1|2", help="List only this genome.", show_default="both")
    ] = None,
) -> Table:
    """List the genes, as they were read from the annotations."""
    return pair.genes(genome)
