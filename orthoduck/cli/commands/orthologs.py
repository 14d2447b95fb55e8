from typing import Annotated

import typer

from orthoduck.cli.options import Method, Pair, Table


def orthologs(
    pair: Pair,
    method: Annotated[
        Method, typer.Option(help="best is one-to-one; all adds the co-orthologs; rbh is the paper's method.")
    ] = "best",
    genome: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="For groups.duckdb. Once: its pairs with all others. Repeated: the pairs among those named.",
            show_default="all",
        ),
    ] = None,
) -> Table:
    """List the orthologous gene pairs."""
    from orthoduck.database.group_queries import is_groups_file, stream_orthologs

    if is_groups_file(pair.path, pair._resources):  # the pairs of many genomes may not fit in memory
        return stream_orthologs(pair.path, pair._resources, method, genome or [])
    return pair.orthologs(method, genomes=genome or ())
