"""Choose the groups to export, and read their sound genes a batch at a time."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from orthoduck.database.steps import Database
from orthoduck.database.text import as_text
from orthoduck.errors import InputError
from orthoduck.pangenome.description import HIDDEN_CAUSES
from orthoduck.parameters.groups import FREQUENCY_CLASSES

_ROWS_PER_FETCH = 2000
_SHARE_OF_MEMORY = 8  # a batch is joined and sorted, so it is held several times
_BYTES_PER_GENE = 100


class Member(NamedTuple):
    genome: str
    gene_id: str
    protein: str
    bases: str | None


class Unit(NamedTuple):
    """An orthogroup, or a marker."""

    name: str
    members: list[Member]


def choose_groups(database: Database, groups: list[str], *, with_unassigned: bool = False) -> None:
    """All orthogroups, if none is named."""
    asked = list(map(as_text, groups))
    unknown = database.value("exports/groups/choose_groups", groups=asked, with_unassigned=with_unassigned)
    if unknown is not None:
        problem = f"no orthogroup has the id or name {unknown!r}. gene_presence_absence.csv lists them."
        raise InputError(database.path, problem)


def stage_markers(database: Database, min_genomes: int | None, *, keeps_single_copy: bool = False) -> None:
    database.execute(
        "exports/groups/stage_markers",
        min_genomes=min_genomes,
        keeps_single_copy=keeps_single_copy,
        hidden_causes=HIDDEN_CAUSES,
        **FREQUENCY_CLASSES._asdict(),
    )


def staged_units(database: Database, *, with_dna: bool) -> Iterator[Unit]:
    """The groups of the table exported_gene, by name. No other step may run until the last has come."""
    for first, last in _batches(database, bytes_per_residue=4 if with_dna else 1):
        rows = streamed(database, "exports/groups/sequences", first=first, last=last, with_dna=with_dna)
        for name, own in groupby(rows, lambda row: row[0]):
            yield Unit(name, [Member(*row[1:]) for row in own])


def streamed(database: Database, step: str, **parameters: Any) -> Iterator[tuple[Any, ...]]:
    result = database.execute(step, **parameters)
    while rows := result.fetchmany(_ROWS_PER_FETCH):
        yield from rows


def _batches(database: Database, bytes_per_residue: int) -> Iterator[tuple[str, str]]:
    names_by_batch: dict[int, list[str]] = {}
    size = 0
    for name, residues, genes in database.rows("exports/groups/unit_sizes"):
        names_by_batch.setdefault(size * _SHARE_OF_MEMORY // database.memory, []).append(name)
        size += residues * bytes_per_residue + genes * _BYTES_PER_GENE
    return ((names[0], names[-1]) for names in names_by_batch.values())
