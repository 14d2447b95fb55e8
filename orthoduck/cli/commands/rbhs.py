from typing import Annotated, Literal

import typer

from orthoduck.cli.options import Pair, Table


def rbhs(
    pair: Pair,
    matches: Annotated[
        Literal["nem", "nem+em", "mum"], typer.Option(help="The matches that score; ems need --keep all.")
    ] = "nem",
    min_length: Annotated[int | None, typer.Option(metavar="N", help="Leave out shorter matches.")] = None,
) -> Table:
    """List the reciprocal best hits of a set of matches."""
    return pair.rbhs(matches, min_length=min_length)
