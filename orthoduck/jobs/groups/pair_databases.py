"""Lineal groups from a database for every pair of genomes, each a whole comparison of their DNA."""

import itertools
import logging
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from orthoduck.database.files import reading
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.exports.destination import output_file
from orthoduck.exports.groups.tables import LINEAL_COLUMNS
from orthoduck.exports.orthoxml import Group, write_orthoxml
from orthoduck.exports.spreadsheet import spreadsheet_line
from orthoduck.jobs.groups.finished_pairs import FinishedPair, Member, finished_pairs
from orthoduck.orthology.groups import OrthologGroup, join_calls
from orthoduck.readers.genomes.genome_file import genome_name
from orthoduck.runtime.resources import Resources

_logger = logging.getLogger("orthoduck")


@dataclass(frozen=True)
class PairJob:
    folder: Path
    biotypes: list[str]
    min_length: int
    resources: Resources
    force: bool
    compare: Callable[[Member, Member, Path], object]
    annotate: Callable[[Member, Member, Path], object]


def group_by_pair_databases(files: list[tuple[str, str]], job: PairJob) -> pd.DataFrame:
    members, folder = _members(files), job.folder
    if folder.exists() and not folder.is_dir():
        raise InputError(folder, "this is a file. Name a folder for the groups and the pairs' databases.")
    folder.mkdir(parents=True, exist_ok=True)
    finished = finished_pairs(folder, job.min_length)
    calls = []
    for one, two in itertools.combinations(members, 2):
        if found := _find_finished(finished, one, two, job.biotypes):
            earlier, one, two = found
            path = _reuse(earlier, one, two, job)
        else:
            path = folder / f"{one.name}--{two.name}.duckdb"
            if path.exists() and not job.force:
                raise InputError(
                    path, "it was made from other genomes or options. Use --force to replace it."
                )
            _logger.info(f"Comparing {one.name} (genome 1) with {two.name} (genome 2).")
            job.compare(one, two, path)
            finished = [other for other in finished if other.path != path]
        with reading(path, job.resources) as database:
            called = database.frame("orthology/groups/calls")
        calls.append(called.assign(genome1=members.index(one), genome2=members.index(two)))
    with reading(path, job.resources) as database:
        joined = join_calls(database, pd.concat(calls))
    return _write(joined, members, folder)


def _members(files: list[tuple[str, str]]) -> list[Member]:
    if len(files) < 2:
        raise OrthoduckError(
            "Groups need at least two genomes, each followed by its annotation. Name a GenBank file twice."
        )
    names = [genome_name(genome) for genome, _ in files]
    if len(set(names)) < len(names):  # such as yeast/genome.fa and mould/genome.fa
        names = [f"{Path(genome).absolute().parent.name}_{genome_name(genome)}" for genome, _ in files]
    if len({*names, *LINEAL_COLUMNS}) < len(names) + len(LINEAL_COLUMNS):
        names = [f"{genome_name(genome)}_{number}" for number, (genome, _) in enumerate(files, start=1)]
    members = [Member.of(name, *paths) for name, paths in zip(names, files, strict=True)]
    for one, two in itertools.combinations(members, 2):
        if one.genome_sha256 == two.genome_sha256:
            raise InputError(two.genome, f"this is the same genome as {one.genome}. Give each genome once.")
    return members


def _gene_sources(one: Member, two: Member, biotypes: list[str]) -> tuple[tuple[str, frozenset[str]], ...]:
    return tuple((member.genes_sha256, frozenset(biotypes)) for member in (one, two))


def _find_finished(
    finished: list[FinishedPair], one: Member, two: Member, biotypes: list[str]
) -> tuple[FinishedPair, Member, Member] | None:
    """A database of these genomes, with them in its order. One that has the right genes too comes first."""
    found = [
        (pair, first, second)
        for pair in finished
        for first, second in ((one, two), (two, one))
        if pair.genomes == (first.genome_sha256, second.genome_sha256)
    ]
    return min(
        found, key=lambda each: each[0].genes != _gene_sources(each[1], each[2], biotypes), default=None
    )


def _reuse(finished: FinishedPair, one: Member, two: Member, job: PairJob) -> Path:
    has_genes = finished.genes == _gene_sources(one, two, job.biotypes)
    if not has_genes and not job.force and any(sha256 for sha256, _ in finished.genes):
        raise InputError(finished.path, "it holds other genes of these genomes. Use --force to replace them.")
    _logger.info(f"Reusing {finished.path}{'' if has_genes else ', with new genes'}.")
    if not has_genes:
        job.annotate(one, two, finished.path)
    return finished.path


def _write(joined: list[OrthologGroup], members: list[Member], folder: Path) -> pd.DataFrame:
    names = [member.name for member in members]
    inputs = [path for member in members for path in (member.genome, member.genes)]
    header: list[object] = [*LINEAL_COLUMNS, *names]
    rows = [
        [group.number, group.genomes, not group.problem, group.problem]
        + [
            ", ".join(gene for at, gene in group.members if at == place) or None
            for place in range(len(names))
        ]
        for group in joined
    ]
    with output_file(folder / "groups.tsv", inputs) as file:
        file.writelines([spreadsheet_line(header), *map(spreadsheet_line, rows)])
    if joined:
        with output_file(folder / "groups.orthoxml", inputs) as file:
            flags = ({"transitive": not group.problem, "problem": group.problem} for group in joined)
            write_orthoxml(
                file, names, map(Group, (g.members for g in joined), itertools.repeat(None), flags)
            )
    else:
        (folder / "groups.orthoxml").unlink(missing_ok=True)
        _logger.warning("No pair of genomes has an ortholog. OrthoXML cannot be empty, so none was written.")
    return pd.DataFrame(rows, columns=header).astype({"transitive": bool})
