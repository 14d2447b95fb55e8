"""`orthoduck.lift`: one genome's genes, as they stand in another assembly."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from orthoduck.jobs.lift import COLUMNS, run_lift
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
    database: PathLike | None = None,
    copies: bool = False,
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
        database: keep the comparison here, or reuse it. The lifted genes become those of genome 2.
        copies: also write further copies of each gene.
        genetic_code: NCBI's translation table, in place of the annotation's usual one.
        biotypes, threads, memory, progress: as for `compare`.
        force: replace the outputs if they exist.
    """
    rows = lift_rows(**locals())
    import pandas as pd

    return pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(("neighbours", "start", "end"), "Int64"))


def lift_rows(
    genome1: PathLike, genome2: PathLike, output: PathLike, **options: Any
) -> list[tuple[Any, ...]]:
    """`lift` without pandas, which the command does not need."""
    proteins, database, biotypes = options["proteins"], options["database"], options["biotypes"]
    job = LiftJob(
        paths=[os.fspath(genome1), os.fspath(genome2)],
        genes=os.fspath(options["genes"]),
        output=Path(output),
        proteins=None if proteins is None else Path(proteins),
        database=None if database is None else Path(database),
        biotypes=[biotypes] if isinstance(biotypes, str) else list(biotypes),
        genetic_code=chosen_codes([options["genetic_code"]], [1]).get(1),
        with_copies=options["copies"],
        resources=Resources.choose(options["threads"], options["memory"]),
        force=options["force"],
        listener=options["progress"],
    )
    return run_lift(job)
