from pathlib import Path
from typing import Annotated, Literal

import typer

from orthoduck.cli.messages import logger
from orthoduck.cli.options import Pair


def plot(
    pair: Pair,
    kind: Annotated[
        Literal["dot", "nems", "coverage", "lengths", "species-tree", "presence", "riparian", "gene-tree"]
        | None,
        typer.Argument(
            metavar="[KIND]",
            help="For a pair: dot, nems, coverage or lengths. "
            "For groups.duckdb: species-tree, presence, riparian or gene-tree.",
            show_default="dot, or species-tree",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="A .svg, .png or .pdf file.",
            show_default="DATABASE.KIND.png",
        ),
    ] = None,
    region1: Annotated[
        str | None, typer.Option(metavar="REGION", help="Part of genome 1, like chr1 or chr1:1001-2000.")
    ] = None,
    region2: Annotated[str | None, typer.Option(metavar="REGION", help="Part of genome 2.")] = None,
    blocks: Annotated[
        bool,
        typer.Option(
            "--blocks/--no-blocks", help="Show synteny blocks in the dot plot.", show_default="shown"
        ),
    ] = True,
    min_length: Annotated[int, typer.Option(metavar="N", help="The shortest match in the lengths plot.")] = 0,
    genome: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="For groups.duckdb: a genome to draw, or an inner node for its clade. Repeatable.",
            show_default="all that fit",
        ),
    ] = None,
    group: Annotated[
        str | None, typer.Option(metavar="ID", help="For gene-tree: an orthogroup, or one of its genes.")
    ] = None,
) -> None:
    """Save a figure of a pair, or of the groups of a folder."""
    drawn = pair.plot(
        kind,
        region1=region1,
        region2=region2,
        blocks=blocks,
        min_length=min_length,
        genomes=genome or (),
        group=group,
    )
    name = getattr(drawn, "name", kind or "dot")
    logger.info(f"Wrote {drawn.save(output or pair.path.with_suffix(f'.{name}.png'))}.")
