from pathlib import Path
from typing import Annotated

import typer

from orthoduck.cli.options import Pair, Table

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
    pair: Pair,
    paths: Annotated[
        list[Path],
        typer.Argument(
            readable=False,
            help="A Compara dump's folder, Ensembl homology TSVs, a BioMart export, an OrthoFinder table "
            "or a list of pairs; - for a pipe.",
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
) -> Table:
    """Store a published ortholog set to check the calls by."""
    return pair.add_reference(
        *paths, name=name, species1=species1, species2=species2, column1=column1, column2=column2
    )
