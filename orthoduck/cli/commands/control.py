from typing import Annotated

import typer

from orthoduck.cli.options import Pair, Table


def control(
    pair: Pair,
    min_length: Annotated[
        list[int] | None, typer.Option(metavar="N", help="Repeatable.", show_default="in tens up to 80")
    ] = None,
    reference: Annotated[
        str | None, typer.Option(metavar="NAME", help="The reference to measure by, if there are several.")
    ] = None,
) -> Table:
    """Compare the RBHs of nems, nems plus ems, and MUMs.

    It sweeps the minimum length. The database must have been made with --keep all.
    """
    return pair.control(min_length or (), reference=reference)
