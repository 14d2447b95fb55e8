from typing import Annotated

import typer

from orthoduck.cli.options import Pair, Table


def blocks(
    pair: Pair,
    min_span: Annotated[
        int | None, typer.Option(metavar="N", help="The least extent of a block.", show_default="2000")
    ] = None,
    max_gap: Annotated[
        int | None, typer.Option(metavar="N", help="The most bases between its nems.", show_default="100000")
    ] = None,
) -> Table:
    """Chain the nems into synteny blocks, store and list them.

    Later runs list the stored blocks, unless an option asks for others.
    """
    return pair.blocks(min_span=min_span, max_gap=max_gap)
