from typing import Annotated

import typer

from orthoduck.cli.options import AlignmentName, Pair, Table


def net_concordance(
    pair: Pair,
    alignment: AlignmentName = None,
    min_length: Annotated[
        int, typer.Option(metavar="N", help="The shortest nem and exact run to count.")
    ] = 30,
) -> Table:
    """Show how far the nems and an alignment agree."""
    return pair.net_concordance(alignment, min_length=min_length)
