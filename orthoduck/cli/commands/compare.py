from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from orthoduck.cli.describe import describe, describe_pair
from orthoduck.cli.options import Biotypes, Force, GeneticCode, Memory, MinLength, Table, Threads
from orthoduck.cli.progress import progress_bar


def _names(purpose: str) -> Any:
    return typer.Option(metavar="PATTERN", help=f"{purpose}, by name or pattern (chr*). Repeatable.")


def compare(
    genome1: Annotated[
        str, typer.Argument(help="FASTA (DNA or protein), 2bit, GenBank or EMBL; - is standard input.")
    ],
    genome2: Annotated[str, typer.Argument(help="The other genome.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The database to write.")],
    genes1: Annotated[str | None, typer.Option(metavar="FILE", help="Annotation of genome 1.")] = None,
    genes2: Annotated[str | None, typer.Option(metavar="FILE", help="Annotation of genome 2.")] = None,
    biotype: Biotypes = None,
    genetic_code1: GeneticCode = None,
    genetic_code2: GeneticCode = None,
    include1: Annotated[list[str] | None, _names("Use only these sequences of genome 1")] = None,
    include2: Annotated[list[str] | None, _names("Use only these sequences of genome 2")] = None,
    exclude1: Annotated[list[str] | None, _names("Leave out sequences of genome 1")] = None,
    exclude2: Annotated[list[str] | None, _names("Leave out sequences of genome 2")] = None,
    min_length: MinLength = 20,
    keep: Annotated[
        Literal["nem", "non-nested", "all"], typer.Option(help="The occurrences to list; ems need all.")
    ] = "nem",
    strands: Annotated[Literal["both", "forward"], typer.Option(help="The strands to search.")] = "both",
    engine: Annotated[
        Literal["auto", "partitioned", "suffix-array"],
        typer.Option(help="auto takes the suffix array below length 12."),
    ] = "auto",
    threads: Threads = None,
    memory: Memory = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Sort on this Dask cluster.")
    ] = None,
    force: Force = False,
) -> Table:
    """Compare two genomes, or proteomes, into one DuckDB file.

    After an interruption, the same command goes on from the work that was finished.
    """
    from orthoduck.api.compare import annotation_paths, check_and_compare
    from orthoduck.jobs.job import Job
    from orthoduck.proteins.genetic_codes import chosen_codes
    from orthoduck.readers.genomes.selection import Selection
    from orthoduck.runtime.resources import Resources

    gene_paths = annotation_paths(genes1, genes2)
    summaries: list[str] = []
    with progress_bar() as progress:
        job = Job(
            paths=[genome1, genome2],
            output=output,
            gene_paths=gene_paths,
            biotypes=biotype or [],
            genetic_codes=chosen_codes((genetic_code1, genetic_code2), gene_paths),
            selections=[Selection(include1 or (), exclude1 or ()), Selection(include2 or (), exclude2 or ())],
            min_length=min_length,
            keep=keep,
            strands=strands,
            asked_engine=engine,
            resources=Resources.choose(threads, memory),
            scheduler=scheduler,
            force=force,
            listener=progress,
            when_whole=lambda database: summaries.append(describe_pair(database, output.absolute())),
        )
        check_and_compare(job)
    return summaries[0] if summaries else describe(output.absolute(), job.resources)
