from typing import Annotated

import typer

from orthoduck.cli.options import AlignmentName, Pair, Table


def exact_runs(
    pair: Pair,
    alignment: AlignmentName = None,
    min_length: Annotated[
        int | None,
        typer.Option(metavar="N", help="The shortest run to list.", show_default="the comparison's"),
    ] = None,
) -> Table:
    """List an alignment's exact runs, each as nem or em."""
    return pair.exact_runs(alignment, min_length=min_length)
