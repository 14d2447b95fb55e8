from typing import Annotated, Literal

import typer

from orthoduck.cli.options import Pair, Table


def blocks(
    pair: Pair,
    by: Annotated[
        Literal["nems", "genes"] | None,
        typer.Option(help="Chain the nems, or the orthologs.", show_default="nems; genes for groups.duckdb"),
    ] = None,
    genome: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="For groups.duckdb. Once: its blocks with all others. Repeated: those among the named.",
            show_default="all",
        ),
    ] = None,
    min_span: Annotated[
        int | None,
        typer.Option(metavar="N", help="The least extent of a block of nems.", show_default="2000"),
    ] = None,
    max_gap: Annotated[
        int | None, typer.Option(metavar="N", help="The most bases between its nems.", show_default="100000")
    ] = None,
) -> Table:
    """List the synteny blocks, of nems or of genes.

    Blocks of nems are stored. Later runs list the stored ones, unless an option asks for others.
    """
    from orthoduck.database.group_queries import is_groups_file
    from orthoduck.synteny.gene_block_listing import stream_blocks

    asks_for_nems = by == "nems" or (min_span, max_gap) != (None, None)
    if not asks_for_nems and is_groups_file(pair.path, pair._resources):  # many genomes have many blocks
        return stream_blocks(pair.path, pair._resources, genome or [])
    return pair.blocks(by=by, genomes=genome or (), min_span=min_span, max_gap=max_gap)
