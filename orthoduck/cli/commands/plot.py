from pathlib import Path
from typing import Annotated, Literal

import typer

from orthoduck.cli.messages import logger
from orthoduck.cli.options import Pair


def plot(
    pair: Pair,
    kind: Annotated[
        Literal["dot", "nems", "coverage", "lengths"], typer.Argument(help="What to draw.")
    ] = "dot",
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
) -> None:
    """Save a picture of the dot plot, coverage or lengths."""
    drawn = pair.plot(kind, region1=region1, region2=region2, blocks=blocks, min_length=min_length)
    logger.info(f"Wrote {drawn.save(output or pair.path.with_suffix(f'.{kind}.png'))}.")
