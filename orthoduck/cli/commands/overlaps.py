from typing import Annotated

import typer

from orthoduck.cli.messages import logger
from orthoduck.cli.options import Pair, Table


def overlaps(
    pair: Pair,
    ems: Annotated[
        bool, typer.Option("--ems", help="Also count ems, and overlaps with them. Needs --keep all.")
    ] = False,
    each: Annotated[bool, typer.Option("--each", help="List every nem with its class.")] = False,
) -> Table:
    """Count overlapping nems, and estimate the false share."""
    table = pair.overlaps(ems=ems, each=each)
    if not (ems or each):
        share = table.set_index("overlap")["share"]["any"]
        logger.info(
            f"If the genomes are close, expect under {share:.2%} of the nem bases not to be lineal orthologs."
            if share > 0
            else "No nems overlap, so there is no estimate of the false share."
        )
    return table
