from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads


def annotate(
    database: DatabasePath,
    genes1: Annotated[
        str | None,
        typer.Option(metavar="PATH", help="Genes of genome 1: GFF, GTF, BED, GenBank or an Ensembl dump."),
    ] = None,
    genes2: Annotated[str | None, typer.Option(metavar="PATH", help="Genes of genome 2.")] = None,
    biotype: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Keep only genes of this biotype. Repeatable.", show_default="all"),
    ] = None,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Add or replace gene annotations, and call orthologs anew."""
    orthoduck.open(database, threads=threads, memory=memory).annotate(genes1, genes2, biotypes=biotype or ())
