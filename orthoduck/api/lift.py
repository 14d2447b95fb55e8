"""`orthoduck.lift`: one genome's genes, as they stand in another assembly."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from orthoduck.exports.fates import FateRow
from orthoduck.exports.lifted.naming import check_prefix
from orthoduck.jobs.lift import LiftResult, run_lift
from orthoduck.jobs.lift_comparison import LiftJob
from orthoduck.proteins.genetic_codes import chosen_codes
from orthoduck.readers.streams import PathLike
from orthoduck.runtime.resources import Resources

if TYPE_CHECKING:
    import pandas as pd


def lift(
    genome1: PathLike,
    genome2: PathLike,
    output: PathLike,
    *,
    genes: PathLike,
    proteins: PathLike | None = None,
    fates: PathLike | None = None,
    database: PathLike | None = None,
    copies: bool = False,
    prefix: str | None = None,
    biotypes: str | Iterable[str] = (),
    genetic_code: int | None = None,
    threads: int | None = None,
    memory: int | str | None = None,
    force: bool = False,
    progress: Callable[[str, float | None], None] | None = None,
) -> "pd.DataFrame":
    """Find the genes of genome 1 in genome 2, write them as GFF3, and return the fate of each.

    Args:
        genome1, genome2: the annotated genome and the assembly, in any format that `compare` reads.
        output: the GFF3 file, compressed if it ends in .gz.
        genes: the annotation of genome 1.
        proteins: a FASTA file for the lifted proteins.
        fates: a tab-separated file for the rows that are returned.
        database: keep the comparison here, or reuse it. The lifted genes become those of genome 2.
        copies: also write further copies of each gene.
        prefix: a locus tag prefix. The genes get new ids with it, numbered along genome 2.
        genetic_code: NCBI's translation table, in place of the annotation's usual one.
        biotypes, threads, memory, progress: as for `compare`.
        force: replace the outputs if they exist.
    """
    job = LiftJob(
        paths=[os.fspath(genome1), os.fspath(genome2)],
        genes=os.fspath(genes),
        output=Path(output),
        proteins=None if proteins is None else Path(proteins),
        fates=None if fates is None else Path(fates),
        database=None if database is None else Path(database),
        with_copies=copies,
        prefix=prefix,
        biotypes=[biotypes] if isinstance(biotypes, str) else list(biotypes),
        genetic_code=genetic_code,
        resources=Resources.choose(threads, memory),
        force=force,
        listener=progress,
    )
    rows = check_and_lift(job).rows
    import pandas as pd

    return pd.DataFrame(rows, columns=FateRow._fields).astype(
        dict.fromkeys(("neighbours", "start", "end"), "Int64")
    )


def check_and_lift(job: LiftJob) -> LiftResult:
    """The command enters here: it needs the rows, but not pandas, which is slow to load."""
    chosen_codes([job.genetic_code], annotated=[1])  # refuses an unknown code
    if job.prefix is not None:
        check_prefix(job.prefix)
    return run_lift(job)
