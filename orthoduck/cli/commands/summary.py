from typing import Annotated

import typer

from orthoduck.cli.describe import describe
from orthoduck.cli.options import Pair, Table


def summary(
    pair: Pair,
    table: Annotated[bool, typer.Option("--table", help="Give every figure as a row, for scripts.")] = False,
) -> Table:
    """Say what a database holds."""
    return (
        pair.summary().astype(object).melt(var_name="measure")
        if table
        else describe(pair.path, pair._resources)
    )
