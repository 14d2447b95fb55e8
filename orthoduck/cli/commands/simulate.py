from pathlib import Path
from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import Memory, MinLength, Table, Threads
from orthoduck.cli.progress import progress_bar


def simulate(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FOLDER", help="Write tables and figures here.")
    ] = None,
    length: Annotated[
        float, typer.Option(metavar="N", help="Bases a genome; the paper has 1e8.")
    ] = 1_000_000,
    ratio: Annotated[
        list[float] | None,
        typer.Option(
            metavar="M/N", help="Duplications per substitution. Repeatable.", show_default="inf, 0.1, 0.01, 0"
        ),
    ] = None,
    distance: Annotated[
        list[float] | None,
        typer.Option(
            metavar="SHARE",
            help="The share that lineal orthologs leave uncovered. Repeatable.",
            show_default="eight, from 0.05 to 0.9",
        ),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same genomes.")] = 0,
    duplication_length: Annotated[int, typer.Option(metavar="N", help="Bases a duplication.")] = 1000,
    overwrites: Annotated[float, typer.Option(metavar="N", help="Overwrites a site before the split.")] = 5,
    min_length: MinLength = 20,
    genomes: Annotated[
        bool, typer.Option("--genomes", help="Also write the genomes and their truth.")
    ] = False,
    threads: Threads = None,
    memory: Memory = None,
    force: Annotated[bool, typer.Option("--force", help="Write into a folder that holds files.")] = False,
) -> Table:
    """Score the method on genomes of known history."""
    with progress_bar() as progress:
        simulation = orthoduck.simulate(
            output,
            length=length,
            ratios=ratio or None,
            distances=distance or None,
            seed=seed,
            duplication_length=duplication_length,
            overwrites=overwrites,
            min_length=min_length,
            genomes=genomes,
            threads=threads,
            memory=memory,
            force=force,
            progress=progress,
        )
    return simulation.scores.round(6)
