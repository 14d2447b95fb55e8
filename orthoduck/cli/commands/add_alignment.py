from typing import Annotated

import typer

from orthoduck.cli.options import Pair


def add_alignment(
    pair: Pair,
    path: Annotated[
        str, typer.Argument(help="MAF, axt, chain or PAF: a file, a folder or a tar; - for a pipe.")
    ],
    name: Annotated[
        str | None, typer.Option(help="Store it under this name, replacing any.", show_default="the file's")
    ] = None,
    species1: Annotated[
        str | None, typer.Option(help="The MAF species that is genome 1.", show_default="the one that fits")
    ] = None,
    species2: Annotated[
        str | None, typer.Option(help="The MAF species that is genome 2.", show_default="the one that fits")
    ] = None,
) -> None:
    """Store the exact runs of a whole-genome alignment."""
    pair.add_alignment(path, name=name, species1=species1, species2=species2)
