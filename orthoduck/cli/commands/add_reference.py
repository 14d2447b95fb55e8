from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import show

_FITTING = "the one that fits"
Species = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="This genome's species in the files.", show_default=_FITTING),
]
Column = Annotated[
    str | None,
    typer.Option(metavar="NAME|N", help="The column of this genome's genes, from 1.", show_default=_FITTING),
]


def add_reference(
    database: DatabasePath,
    paths: Annotated[
        list[str],
        typer.Argument(
            help="A Compara dump's folder, Ensembl homology TSVs, a BioMart export, an OrthoFinder table "
            "or a list of pairs; - for a pipe."
        ),
    ],
    name: Annotated[
        str | None,
        typer.Option(help="The reference's name; it replaces a namesake.", show_default="the file's"),
    ] = None,
    species1: Species = None,
    species2: Species = None,
    column1: Column = None,
    column2: Column = None,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Store a published ortholog set to measure the calls against."""
    pair = orthoduck.open(database, threads=threads, memory=memory)
    show(
        pair.add_reference(
            *paths, name=name, species1=species1, species2=species2, column1=column1, column2=column2
        )
    )
