"""`orthoduck.compare`: check the arguments, and run the main job."""

import operator
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from orthoduck.api.choices import check_choice
from orthoduck.core.rules import KEEP_MODES
from orthoduck.errors import OrthoduckError
from orthoduck.jobs.job import Job
from orthoduck.jobs.pipeline import run_comparison
from orthoduck.proteins.genetic_codes import chosen_codes
from orthoduck.readers.genomes.selection import Selection
from orthoduck.readers.streams import PathLike
from orthoduck.runtime.limits import MAX_BASES
from orthoduck.runtime.resources import Resources

if TYPE_CHECKING:
    from orthoduck.api.comparison import Comparison


def compare(
    genome1: PathLike,
    genome2: PathLike,
    output: PathLike,
    *,
    genes1: PathLike | None = None,
    genes2: PathLike | None = None,
    biotypes: str | Iterable[str] = (),
    genetic_code1: int | None = None,
    genetic_code2: int | None = None,
    include1: str | Iterable[str] = (),
    include2: str | Iterable[str] = (),
    exclude1: str | Iterable[str] = (),
    exclude2: str | Iterable[str] = (),
    min_length: int = 20,
    keep: str = "nem",
    strands: str = "both",
    engine: str = "auto",
    threads: int | None = None,
    memory: int | str | None = None,
    scheduler: str | None = None,
    force: bool = False,
    progress: Callable[[str, float | None], None] | None = None,
) -> "Comparison":
    """Find and classify the maximal matches of two genomes, and write them to the database `output`.

    Args:
        genome1, genome2: FASTA, 2bit, GenBank or EMBL files, compressed or not; "-" is standard input.
            A FASTA of proteins is known by its letters, and gives gene orthologs alone.
        genes1, genes2: their annotations. With both, gene orthologs are called. Proteins get their places.
        biotypes: use only genes of these biotypes.
        genetic_code1, genetic_code2: NCBI's translation table, in place of the annotation's usual one.
        include1, include2, exclude1, exclude2: names or shell-style patterns of sequences.
        min_length: the shortest match.
        keep: "nem" lists what nems need, "non-nested" every non-nested occurrence, "all" also the ems.
        strands: "both" or "forward".
        engine: "partitioned" or "suffix-array"; "auto" takes the latter below a length of 12.
        threads, memory: by default all cores and half the memory. A size is written like "4GB".
        scheduler: the address of a Dask scheduler whose workers sort the partitions.
        force: replace `output` if it exists.
        progress: called with the name of the stage and the share of it done, or None if unknown.
    """
    gene_paths = annotation_paths(genes1, genes2)
    job = Job(
        paths=[os.fspath(genome1), os.fspath(genome2)],
        output=Path(output),
        gene_paths=gene_paths,
        biotypes=[biotypes] if isinstance(biotypes, str) else list(biotypes),
        genetic_codes=chosen_codes((genetic_code1, genetic_code2), gene_paths),
        selections=[Selection(include1, exclude1), Selection(include2, exclude2)],
        min_length=operator.index(min_length),
        keep=keep,
        strands=strands,
        asked_engine=engine,
        resources=Resources.choose(threads, memory),
        scheduler=scheduler,
        force=force,
        listener=progress,
    )
    check_and_compare(job)
    from orthoduck.api.comparison import Comparison

    return Comparison(job.output, job.resources)


def check_and_compare(job: Job) -> None:
    """The command enters here: a `Comparison` needs pandas, which is slow to load for a small job."""
    if not 1 <= job.min_length <= MAX_BASES:
        raise OrthoduckError(
            f"The minimum length must lie between 1 and {MAX_BASES:,}, not {job.min_length}."
        )
    check_choice("keep", job.keep, KEEP_MODES)
    check_choice("strands", job.strands, ("both", "forward"))
    check_choice("engine", job.asked_engine, ("auto", "partitioned", "suffix-array"))
    run_comparison(job)


def annotation_paths(genes1: PathLike | None, genes2: PathLike | None) -> dict[int, str]:
    """Those that are given, by the number of their genome."""
    return {genome: os.fspath(path) for genome, path in ((1, genes1), (2, genes2)) if path is not None}
