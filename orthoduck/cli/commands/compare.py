from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

import orthoduck
from orthoduck.cli.describe import describe
from orthoduck.cli.options import Biotypes, Force, Memory, MinLength, Threads
from orthoduck.cli.progress import progress_bar


class Keep(StrEnum):
    NEM = "nem"
    NON_NESTED = "non-nested"
    ALL = "all"


class Strands(StrEnum):
    BOTH = "both"
    FORWARD = "forward"


class Engine(StrEnum):
    AUTO = "auto"
    PARTITIONED = "partitioned"
    SUFFIX_ARRAY = "suffix-array"


def _names(purpose: str) -> Any:
    return typer.Option(metavar="PATTERN", help=f"{purpose}, by name or pattern (chr*). Repeatable.")


def compare(
    genome1: Annotated[
        str, typer.Argument(help="FASTA, 2bit or GenBank, compressed or not; - is standard input.")
    ],
    genome2: Annotated[str, typer.Argument(help="The other genome.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The database to write.")],
    genes1: Annotated[str | None, typer.Option(metavar="FILE", help="Annotation of genome 1.")] = None,
    genes2: Annotated[str | None, typer.Option(metavar="FILE", help="Annotation of genome 2.")] = None,
    biotype: Biotypes = None,
    include1: Annotated[list[str] | None, _names("Use only these sequences of genome 1")] = None,
    include2: Annotated[list[str] | None, _names("Use only these sequences of genome 2")] = None,
    exclude1: Annotated[list[str] | None, _names("Leave out sequences of genome 1")] = None,
    exclude2: Annotated[list[str] | None, _names("Leave out sequences of genome 2")] = None,
    min_length: MinLength = 20,
    keep: Annotated[Keep, typer.Option(help="The occurrences to list; ems need all.")] = Keep.NEM,
    strands: Annotated[Strands, typer.Option(help="The strands to search.")] = Strands.BOTH,
    engine: Annotated[
        Engine, typer.Option(help="auto takes the suffix array below length 12.")
    ] = Engine.AUTO,
    threads: Threads = None,
    memory: Memory = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Sort on this Dask cluster.")
    ] = None,
    force: Force = False,
) -> None:
    """Compare two genomes into one DuckDB file.

    After an interruption, the same command goes on from the work that was finished.
    """
    with progress_bar() as progress:
        pair = orthoduck.compare(
            genome1,
            genome2,
            output,
            genes1=genes1,
            genes2=genes2,
            biotypes=biotype or (),
            include1=include1 or (),
            include2=include2 or (),
            exclude1=exclude1 or (),
            exclude2=exclude2 or (),
            min_length=min_length,
            keep=keep.value,
            strands=strands.value,
            engine=engine.value,
            threads=threads,
            memory=memory,
            scheduler=scheduler,
            force=force,
            progress=progress,
        )
    print(describe(pair))
