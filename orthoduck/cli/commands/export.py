from pathlib import Path
from typing import Annotated

import typer

from orthoduck.cli.options import Method, Pair

_FORMATS = (
    "For matches: paf, bedpe, bed, mummer, fasta, parquet, s1.1, s1.2. For synteny blocks: chain. "
    "For genes: tsv, anchors, gene-bed, orthoxml. From groups.duckdb, a file for each group: proteins, cds, "
    "protein-alignments, codon-alignments; one file: core-proteins, core-codons, representative-proteins, "
    "representative-cds, cafe."
)
_REGION = "Keep what overlaps NAME or NAME:FIRST-LAST (from 1) in genome 1. Repeatable."


def export(
    pair: Pair,
    format: Annotated[str, typer.Option("--format", "-f", metavar="NAME", help=_FORMATS)],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            readable=False,
            help="Compressed if it ends in .gz. A folder, if each group has a file.",
            show_default="standard output",
        ),
    ] = None,
    region1: Annotated[list[str] | None, typer.Option(metavar="REGION", help=_REGION)] = None,
    region2: Annotated[list[str] | None, typer.Option(metavar="REGION", help="The same in genome 2.")] = None,
    min_length: Annotated[int | None, typer.Option(metavar="N", help="The shortest match or block.")] = None,
    max_length: Annotated[int | None, typer.Option(metavar="N", help="The longest match or block.")] = None,
    matches: Annotated[
        str | None, typer.Option(metavar="SET", help="nem, mum, em or nem+em.", show_default="nem")
    ] = None,
    category: Annotated[
        list[int] | None, typer.Option(metavar="N", help="Keep only this category, 1 to 6. Repeatable.")
    ] = None,
    blocks: Annotated[
        bool, typer.Option("--blocks", help="Write synteny blocks as paf, bedpe, bed or parquet.")
    ] = False,
    genome: Annotated[
        int | None,
        typer.Option(
            metavar="1|2", help="The genome of a BED file, or that a chain lifts from.", show_default="1"
        ),
    ] = None,
    method: Annotated[Method | None, typer.Option(help="Which ortholog calls.", show_default="best")] = None,
    group: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Keep only this orthogroup, by id or symbol. Repeatable."),
    ] = None,
    markers: Annotated[
        bool, typer.Option("--markers", help="Write a file for each marker, in place of each orthogroup.")
    ] = False,
    min_genomes: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="Markers are the lineal groups in this many genomes.", show_default="the core"
        ),
    ] = None,
) -> None:
    """Write matches, blocks, orthologs or groups for other tools."""
    pair.export(
        format.lower(),
        output,
        region1=region1 or (),
        region2=region2 or (),
        min_length=min_length,
        max_length=max_length,
        matches=matches,
        categories=category or (),
        blocks=blocks,
        genome=genome,
        method=method,
        groups=group or (),
        markers=markers,
        min_genomes=min_genomes,
    )
