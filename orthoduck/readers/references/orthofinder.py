"""OrthoFinder's orthologues: each row stands for every pair of its left and right lists."""

import logging
from collections.abc import Iterator

from orthoduck.readers.references.columns import choose_columns, full_rows, ids_in, pairs_in, type_columns
from orthoduck.readers.references.pairs import Pair, Request
from orthoduck.readers.references.species import choose_species
from orthoduck.readers.references.table import Row, Table

logger = logging.getLogger("orthoduck")
FORMAT = "OrthoFinder"


def find_header(table: Table) -> Row | None:
    header = table.header(lambda headings: "orthogroup" in headings[:2] and sum(map(bool, headings)) >= 3)
    # Types, or our own headings, mark a list that only notes each pair's group.
    return None if not header or "gene1" in header.headings or type_columns(table, header) else header


def read_orthofinder(table: Table, header: Row, request: Request) -> Iterator[Pair]:
    if {"species", "orthologs"} <= set(header.headings):
        yield from _read_one_against_all(table, header, request)
        return
    if sum(map(bool, header.headings)) > 3:
        logger.warning(
            "%s lists whole orthogroups, which hold paralogs too. The orthologs are in Orthologues/.",
            table.path,
        )
    columns = choose_columns(table, header, lambda: table.body(header), request)
    yield from pairs_in(table, full_rows(table, table.body(header), columns), columns, request)


def _read_one_against_all(table: Table, header: Row, request: Request) -> Iterator[Pair]:
    """The layout Orthogroup, Species, OWN SPECIES, Orthologs, which mixes all the other species."""
    species, other = header.headings.index("species"), header.headings.index("orthologs")
    own = other - 1

    def rows() -> Iterator[Row]:
        return full_rows(table, table.body(header), (own, other))

    members = (
        (name, gene)
        for row in rows()
        for name, column in ((header.cells[own], own), (row.cell(species), other))
        for gene in ids_in(row.cell(column), request.annotations)
    )
    chosen = choose_species(table.path, members, request)
    for columns, (first, second) in (((own, other), chosen), ((other, own), chosen[::-1])):
        if first == header.cells[own]:
            yield from pairs_in(
                table, (row for row in rows() if row.cell(species) == second), columns, request
            )
