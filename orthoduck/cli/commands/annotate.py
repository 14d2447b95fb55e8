from typing import Annotated

import typer

from orthoduck.cli.options import GeneticCode, Pair


def annotate(
    pair: Pair,
    genes1: Annotated[
        str | None,
        typer.Option(metavar="PATH", help="Genes of genome 1: GFF, GTF, BED, GenBank, EMBL or Ensembl dump."),
    ] = None,
    genes2: Annotated[str | None, typer.Option(metavar="PATH", help="Genes of genome 2.")] = None,
    biotype: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Keep only genes of this biotype. Repeatable.", show_default="all"),
    ] = None,
    genetic_code1: GeneticCode = None,
    genetic_code2: GeneticCode = None,
) -> None:
    """Add or replace the genes, and call orthologs anew."""
    pair.annotate(
        genes1, genes2, biotypes=biotype or (), genetic_code1=genetic_code1, genetic_code2=genetic_code2
    )
