from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import messages


class Kind(StrEnum):
    DOT = "dot"
    COVERAGE = "coverage"
    LENGTHS = "lengths"


def plot(
    database: DatabasePath,
    kind: Annotated[Kind, typer.Argument(help="What to draw.")] = Kind.DOT,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A .svg, .png or .pdf file.", show_default="DATABASE.KIND.png"),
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
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Save the dot plot, the coverage or the length distributions as a picture."""
    pair = orthoduck.open(database, threads=threads, memory=memory)
    drawn = pair.plot(kind.value, region1=region1, region2=region2, blocks=blocks, min_length=min_length)
    messages.print(f"Wrote {drawn.save(output or database.with_suffix(f'.{kind.value}.png'))}.")
