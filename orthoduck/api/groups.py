"""`orthoduck.groups`: orthologs across more than two genomes."""

import logging
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from orthoduck.database.files import reading_any
from orthoduck.errors import OrthoduckError
from orthoduck.exports.groups.genes import GeneList
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.pipeline import grouped_folder
from orthoduck.proteins.genetic_codes import chosen_codes
from orthoduck.readers.streams import PathLike
from orthoduck.report.groups.page import write_groups_page
from orthoduck.runtime.resources import Resources

if TYPE_CHECKING:  # the command on a folder does without its slow import
    import pandas as pd

_MIN_LENGTH = 20


def groups(
    genomes: PathLike | Iterable[tuple[PathLike, PathLike] | PathLike],
    output: PathLike,
    *,
    species_tree: PathLike | None = None,
    biotypes: str | Iterable[str] = (),
    genetic_code: int | None = None,
    single_copy_fasta: bool = False,
    min_length: int = _MIN_LENGTH,
    threads: int | None = None,
    memory: int | str | None = None,
    scheduler: str | None = None,
    force: bool = False,
    progress: Callable[[str, float | None], None] | None = None,
) -> "pd.DataFrame":
    """Group the genes of many genomes: one row a group, and a column a genome.

    A folder gives orthogroups, as in orthogroups.tsv. A list of genomes has the DNA of every pair compared
    into a database of its own, and gives the lineal groups, as in groups.tsv.

    Args:
        genomes: a folder of proteomes, annotated genomes, GenBank files or their relatives' bare
            assemblies; or a list in which each is a genome's file and its annotation's, or one GenBank
            file for both.
        output: a folder for the tables and the databases. The finished work in it is reused.
        species_tree: for a folder: a rooted tree of its genomes, as Newick. By default one is inferred.
        genetic_code: for a folder: NCBI's translation table, in place of each annotation's usual one.
        single_copy_fasta: for a folder: write the proteins of each lineal group that all genomes have.
        min_length: for a list: the shortest match of DNA.
        force: replace a file that was made from other inputs, or is of another kind.
        biotypes, threads, memory, scheduler, progress: as for `compare`.
    """
    import pandas as pd

    chosen = [biotypes] if isinstance(biotypes, str) else list(biotypes)
    resources = Resources.choose(threads, memory)
    if isinstance(genomes, str | os.PathLike):
        job = FolderJob(
            Path(genomes),
            Path(output),
            resources,
            chosen,
            genetic_code,
            single_copy_fasta,
            scheduler,
            force,
            progress,
            None if species_tree is None else Path(species_tree),
        )
        group_folder(job, min_length)
        with reading_any(job.database, resources) as database:
            genes = GeneList(database)
        found = genes.orthogroups()
        rows = [
            [name, *(cell or None for cell in genes.cells(members))]
            for name, members in zip(found.labels(), found.each(), strict=True)
        ]
        return pd.DataFrame(rows, columns=["Orthogroup", *genes.genomes])
    if genetic_code is not None or single_copy_fasta or species_tree is not None:
        raise OrthoduckError(
            "--species-tree, --genetic-code and --single-copy-fasta apply to a folder of genomes. Name one."
        )

    from orthoduck.api.compare import compare
    from orthoduck.api.comparison import Comparison
    from orthoduck.jobs.groups.finished_pairs import Member
    from orthoduck.jobs.groups.pair_databases import PairJob, group_by_pair_databases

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
            scheduler=scheduler,
            force=force,
            progress=progress,
        )

    def annotate(one: Member, two: Member, path: Path) -> None:
        Comparison(path, resources).annotate(one.genes, two.genes, biotypes=chosen)

    pairs = PairJob(Path(output), chosen, min_length, resources, force, compare_pair, annotate)
    return group_by_pair_databases(list(map(_genome_and_genes, genomes)), pairs)


def group_folder(job: FolderJob, min_length: int) -> dict[str, Any]:
    """Gives the counts of genomes, genes and groups."""
    chosen_codes([job.genetic_code], [1])
    if min_length != _MIN_LENGTH:
        logging.getLogger("orthoduck").warning(
            "--min-length applies to DNA, and a folder goes by its proteins."
        )
    with grouped_folder(job) as (database, report):
        return write_groups_page(database, report)


def _genome_and_genes(given: tuple[PathLike, PathLike] | PathLike) -> tuple[str, str]:
    paths = [given, given] if isinstance(given, str | os.PathLike) else list(given)
    if len(paths) != 2:
        raise OrthoduckError(f"Give each genome as its file and its annotation's, not as {given!r}.")
    return os.fspath(paths[0]), os.fspath(paths[1])
