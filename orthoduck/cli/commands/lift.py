import sys
from pathlib import Path
from typing import Annotated

import typer

from orthoduck.cli.options import Biotypes, Force, GeneticCode, Memory, Threads
from orthoduck.cli.progress import progress_bar


def lift(
    genome1: Annotated[str, typer.Argument(help="The annotated genome: FASTA, 2bit, GenBank or EMBL.")],
    genome2: Annotated[str, typer.Argument(help="The assembly in which to find its genes.")],
    genes: Annotated[str, typer.Option(metavar="FILE", help="The annotation of genome 1.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", readable=False, help="The GFF3 to write.")
    ],
    proteins: Annotated[
        Path | None, typer.Option(metavar="FILE", readable=False, help="Also write the proteins.")
    ] = None,
    fates: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", readable=False, help="Also write a table of each gene's fate and mutations."
        ),
    ] = None,
    database: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Keep or reuse the comparison, and store the lifted genes in it."),
    ] = None,
    copies: Annotated[bool, typer.Option("--copies", help="Also write further copies of each gene.")] = False,
    prefix: Annotated[
        str | None,
        typer.Option(metavar="TAG", help="Give the genes new ids and locus tags, such as TAG_00001."),
    ] = None,
    biotype: Biotypes = None,
    genetic_code: GeneticCode = None,
    threads: Threads = None,
    memory: Memory = None,
    force: Force = False,
) -> None:
    """Find a genome's genes in an assembly that has none.

    After an interruption, the same command goes on from the work that was finished.
    """
    from orthoduck.api.lift import LiftJob, check_and_lift
    from orthoduck.cli.lift_summary import summary_lines
    from orthoduck.runtime.resources import Resources

    with progress_bar() as progress:
        job = LiftJob(
            paths=[genome1, genome2],
            genes=genes,
            output=output,
            proteins=proteins,
            fates=fates,
            database=database,
            with_copies=copies,
            prefix=prefix,
            biotypes=biotype or [],
            genetic_code=genetic_code,
            resources=Resources.choose(threads, memory),
            force=force,
            listener=progress,
        )
        result = check_and_lift(job)
    summary = "\n".join([*summary_lines(result), f"{'Written':<11}{output}"])
    is_piped = any(str(path) in ("-", "/dev/stdout") for path in (output, proteins, fates))
    print(summary, file=sys.stderr if is_piped else sys.stdout)
