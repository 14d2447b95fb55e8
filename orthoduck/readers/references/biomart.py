"""A BioMart export: the user's choice of columns, for one species and its homologs in others."""

import logging
import re
from collections.abc import Iterator

from orthoduck.errors import InputError
from orthoduck.readers.references.columns import Columns, choose_columns, pairs_in, type_columns
from orthoduck.readers.references.pairs import Pair, Request
from orthoduck.readers.references.table import Row, Table

logger = logging.getLogger("orthoduck")
FORMAT = "BioMart"
# The group is the species, which is empty for the one that the export starts from.
_ID_HEADING = re.compile(
    r"(.*?) ?(?:(?:gene|transcript|protein|protein or transcript) stable id"
    r"|(?:homolog )?ensembl (?:gene|transcript|protein|peptide)(?: id)?)(?: version)?"
)
_COMPLETION_STAMP = "[success]"


def find_header(table: Table) -> Row | None:
    return table.header(lambda headings: sum(_species(name) is not None for name in headings) >= 2)


def read_biomart(table: Table, header: Row, request: Request) -> Iterator[Pair]:
    def rows() -> Iterator[Row]:
        for row in table.body(header):
            if row.cells[0].startswith("Query ERROR"):
                raise InputError(table.path, "BioMart broke off with an error. Export it again.", row.line)
            if row.cells[0] != _COMPLETION_STAMP:
                yield row

    ignored = [i for i, name in enumerate(header.headings) if "paralog" in name or _species(name) is None]
    columns = choose_columns(table, header, rows, request, ignored)
    yield from pairs_in(
        table,
        _checked(table, header, rows(), request),
        columns,
        request,
        _type_column(table, header, columns),
    )


def _checked(table: Table, header: Row, rows: Iterator[Row], request: Request) -> Iterator[Row]:
    """Editors trim the empty cells that follow a gene without an ortholog; any other short row is broken."""
    for row in rows:
        if len(row.cells) < len(header.cells):
            is_gene = (genes.resembles(cell) for genes in request.annotations for cell in row.cells)
            if table.delimiter != "\t" or not any(is_gene):
                raise table.misshapen(row, len(header.cells))
        yield row


def _species(name: str) -> str | None:
    found = _ID_HEADING.fullmatch(name)
    return found[1].removeprefix("query") if found else None


def _type_column(table: Table, header: Row, columns: Columns) -> int | None:
    headings = header.headings
    homologs = [column for column in columns if _species(headings[column])]
    if len(homologs) == 2:
        logger.warning(
            "%s: both columns list the homologs of a third species, so the pairs are only inferred.",
            table.path,
        )
    if len(homologs) != 1:
        return None
    species = _species(headings[homologs[0]])
    candidates = [column for column in type_columns(table, header) if "paralog" not in headings[column]]
    for column in candidates:
        if re.fullmatch(rf"{species} (homology|homolog orthology) type", headings[column]):
            return column
    # Old exports repeat a bare "Homology Type" after the ids of each species.
    unnamed = [column for column in candidates if headings[column].startswith("homology type")]
    for column in range(homologs[0], len(headings)):
        if column in unnamed:
            return column
        if _species(headings[column]) not in (None, "", species):
            return None
    return unnamed[0] if unnamed and {*map(_species, headings)} <= {None, "", species} else None
