"""Ensembl's homology TSV: every species mixed, and each pair once, in either order."""

import logging
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from orthoduck.errors import InputError
from orthoduck.readers.references.pairs import NOT_ORTHOLOGS, Pair, Request, checked_type, homology_type
from orthoduck.readers.references.species import choose_species
from orthoduck.readers.references.table import Row, Table

logger = logging.getLogger("orthoduck")
FORMAT = "Ensembl homology TSV"
_HEADINGS = ("species", "gene stable id", "homology species", "homology gene stable id", "homology type")
_PLACES = (2, 0, 7, 5, 4)
_SPECIES_NAME = re.compile(r"[a-z]+(_[a-z0-9]+)+")
_BOTH_FILES = "A species' own file has only some of its pairs: give the files of both species together."


class _Homology(NamedTuple):
    species: str
    gene: str
    other_species: str
    other_gene: str
    type: str


def find_header(table: Table) -> Row | None:
    header = table.header(lambda headings: "homology gene stable id" in headings and len(headings) > 3)
    if header is None:
        return _implied_header(table.head[0])
    if missing := [name.replace(" ", "_") for name in _HEADINGS if name not in header.headings]:
        raise InputError(
            table.path, f"the column {missing[0]} is missing. Give the whole table.", header.line
        )
    return header


def _implied_header(first: Row) -> Row | None:
    """Rows that were picked with grep have lost their header, but keep Ensembl's order of columns."""
    names = dict(zip(_PLACES, _HEADINGS, strict=True))
    species, _, other_species, _, kind = map(first.cell, _PLACES)
    if homology_type(kind) and _SPECIES_NAME.fullmatch(species) and _SPECIES_NAME.fullmatch(other_species):
        return Row(0, [names.get(place, "") for place in range(len(first.cells))])
    return None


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
