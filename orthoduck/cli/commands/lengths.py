from typing import Annotated, Literal

import typer

from orthoduck.cli.options import Pair, Table


def lengths(
    pair: Pair,
    matches: Annotated[
        Literal["nem", "em"] | None,
        typer.Option(help="Only these. Ems need --keep all.", show_default="all that were kept"),
    ] = None,
    min_length: Annotated[int, typer.Option(metavar="N", help="The shortest match to count and fit.")] = 0,
    fits: Annotated[bool, typer.Option("--fits", help="Give the fitted laws, not the counts.")] = False,
) -> Table:
    """Count nems and ems by length, and fit their laws."""
    return pair.lengths(matches, min_length=min_length, fits=fits)
