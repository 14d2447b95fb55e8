from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import messages, show


def overlaps(
    database: DatabasePath,
    ems: Annotated[
        bool, typer.Option("--ems", help="Also count ems, and overlaps with them. Needs --keep all.")
    ] = False,
    each: Annotated[bool, typer.Option("--each", help="List every nem with its class.")] = False,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Count the nems by how they overlap, and estimate the share that is false."""
    table = orthoduck.open(database, threads=threads, memory=memory).overlaps(ems=ems, each=each)
    show(table)
    if not (ems or each):
        share = table.set_index("overlap")["share"]["any"]
        messages.print(
            f"If the genomes are close, expect under {share:.2%} of the nem bases not to be lineal orthologs."
            if share > 0
            else "No nems overlap, so there is no estimate of the false share."
        )
