from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads


def add_alignment(
    database: DatabasePath,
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
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Store the exact runs of a whole-genome alignment."""
    pair = orthoduck.open(database, threads=threads, memory=memory)
    pair.add_alignment(path, name=name, species1=species1, species2=species2)
