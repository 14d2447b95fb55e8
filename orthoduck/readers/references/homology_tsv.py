"""Ensembl's homology TSV: every species mixed, and each pair once, in either order."""

import logging
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from orthoduck.errors import InputError
from orthoduck.readers.references.pairs import NOT_ORTHOLOGS, Pair, Request, checked_type
from orthoduck.readers.references.species import choose_species
from orthoduck.readers.references.table import Row, Table

logger = logging.getLogger("orthoduck")
FORMAT = "Ensembl homology TSV"
_HEADINGS = ("species", "gene stable id", "homology species", "homology gene stable id", "homology type")
_BOTH_FILES = "A species' own file has only some of its pairs: give the files of both species together."


class _Homology(NamedTuple):
    species: str
    gene: str
    other_species: str
    other_gene: str
    type: str


def find_header(table: Table) -> Row | None:
    return table.header(lambda headings: set(_HEADINGS) <= set(headings))


def read_homology_tsv(tables: Sequence[Table], request: Request) -> Iterator[Pair]:
    members = (
        member
        for row in _homologies(tables)
        for member in ((row.species, row.gene), (row.other_species, row.other_gene))
    )
    chosen = choose_species(tables[0].path, members, request)
    owners = set()
    for row in _homologies(tables):
        owners.add(row.species)
        if row.type == NOT_ORTHOLOGS:
            continue
        if (row.species, row.other_species) == chosen:
            yield Pair(row.gene, row.other_gene, row.type)
        elif (row.other_species, row.species) == chosen:
            yield Pair(row.other_gene, row.gene, row.type)
    if len(owners) == 1:
        logger.warning("All the rows come from the file of %s. %s", *owners, _BOTH_FILES)


def _homologies(tables: Sequence[Table]) -> Iterator[_Homology]:
    for table in tables:
        header = find_header(table)
        assert header is not None
        columns = [header.headings.index(name) for name in _HEADINGS]
        width = max(columns) + 1
        for row in table.body(header):
            if len(row.cells) < width:
                raise table.misshapen(row, len(header.cells))
            species, gene, other_species, other_gene, kind = values = [row.cells[i] for i in columns]
            if not all(values):
                raise InputError(table.path, "a species, gene or type is empty. Repair the row.", row.line)
            yield _Homology(
                species, gene, other_species, other_gene, checked_type(kind, table.path, row.line)
            )
