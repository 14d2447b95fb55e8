"""`orthoduck.groups`: lineal orthologs across more than two genomes."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

import pandas as pd

from orthoduck.api.compare import compare
from orthoduck.api.comparison import Comparison
from orthoduck.errors import OrthoduckError
from orthoduck.jobs.groups.finished_pairs import Member
from orthoduck.jobs.groups.pair_databases import PairJob, group_by_pair_databases
from orthoduck.readers.streams import PathLike
from orthoduck.runtime.resources import Resources


def groups(
    genomes: Iterable[tuple[PathLike, PathLike] | PathLike],
    output: PathLike,
    *,
    biotypes: str | Iterable[str] = (),
    min_length: int = 20,
    threads: int | None = None,
    memory: int | str | None = None,
    force: bool = False,
    progress: Callable[[str, float | None], None] | None = None,
) -> pd.DataFrame:
    """Compare every pair of genomes, and join their orthologs into groups: one row each, a column a genome.

    Args:
        genomes: each a genome's file and its annotation's, or one GenBank file for both.
        output: a folder for groups.tsv, groups.orthoxml and the pairs' databases, which are reused.
        force: replace a pair's database that was made from other inputs.
        biotypes, min_length, threads, memory, progress: as for `compare`.
    """
    folder, resources = Path(output), Resources.choose(threads, memory)
    chosen = [biotypes] if isinstance(biotypes, str) else list(biotypes)

    def compare_pair(one: Member, two: Member, path: Path) -> None:
        compare(
            one.genome,
            two.genome,
            path,
            genes1=one.genes,
            genes2=two.genes,
            biotypes=chosen,
            min_length=min_length,
            threads=threads,
            memory=memory,
            force=force,
            progress=progress,
        )

    def annotate(one: Member, two: Member, path: Path) -> None:
        Comparison(path, resources).annotate(one.genes, two.genes, biotypes=chosen)

    job = PairJob(folder, chosen, min_length, resources, force, compare_pair, annotate)
    return group_by_pair_databases(list(map(_genome_and_genes, genomes)), job)


def _genome_and_genes(given: tuple[PathLike, PathLike] | PathLike) -> tuple[str, str]:
    paths = [given, given] if isinstance(given, str | os.PathLike) else list(given)
    if len(paths) != 2:
        raise OrthoduckError(f"Give each genome as its file and its annotation's, not as {given!r}.")
    return os.fspath(paths[0]), os.fspath(paths[1])
