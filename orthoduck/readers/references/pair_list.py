"""Any table with a column of genes for each genome, with or without a header or a column of types."""

import logging
from collections.abc import Iterator

from orthoduck.readers.references.columns import (
    Columns,
    choose_columns,
    full_rows,
    ids_in,
    pairs_in,
    type_columns,
)
from orthoduck.readers.references.gene_ids import Annotations
from orthoduck.readers.references.pairs import Pair, Request
from orthoduck.readers.references.table import Row, Table

logger = logging.getLogger("orthoduck")
FORMAT = "list"
_OUR_HEADINGS = ["gene1", "gene2"]


def read_pair_list(table: Table, request: Request) -> Iterator[Pair]:
    header, first_line = _find_start(table, request.annotations)

    def rows() -> Iterator[Row]:
        return table.body(header, first_line)

    columns = choose_columns(table, header, rows, request)
    type_column = _type_column(type_columns(table, header), columns)
    within_a_genome = 0
    for pair in pairs_in(table, full_rows(table, rows(), columns), columns, request, type_column):
        if oriented := _oriented(pair, request.annotations):
            yield oriented
        else:
            within_a_genome += 1
    if within_a_genome:
        logger.info("%s: left out %s pairs within one genome.", table.path, f"{within_a_genome:,}")


def _find_start(table: Table, annotations: Annotations) -> tuple[Row | None, int]:
    """The data starts where ids do. Above them, the last row that is wide enough is the header."""
    start = next((row for row in table.head if _holds_genes(row, annotations)), None)
    if start is None:
        is_alone = len(table.head) == 1 and table.head[0].headings[:2] == _OUR_HEADINGS
        return (table.head[0] if is_alone else None), 0
    width = sum(map(bool, start.cells))
    above = [row for row in table.head if row.line < start.line and sum(map(bool, row.cells)) >= 2]
    header = table.aligned(above[-1]) if above else None
    return (header if header and len(header.cells) >= width else None), start.line


def _holds_genes(row: Row, annotations: Annotations) -> bool:
    # Our own headings stay headings, even where genes are numbered the same way.
    if row.is_comment or row.headings[:2] == _OUR_HEADINGS:
        return False
    ids = (gene for column in range(len(row.cells)) for gene in ids_in(row.cell(column), annotations))
    return any(genes.resembles(gene) for gene in ids for genes in annotations)


def _type_column(candidates: list[int], columns: Columns) -> int | None:
    """Of several, as in a BioMart export without its header, the one that follows the genes."""
    following = [column for column in candidates if column > max(columns)]
    return next(iter(candidates if len(candidates) == 1 else following), None)


def _oriented(pair: Pair, annotations: Annotations) -> Pair | None:
    """Some lists write each pair in whichever order, and mix in paralogs, for which this gives None."""
    left, right = ({side for side in (0, 1) if gene in annotations[side]} for gene in pair[:2])
    if len(left) == 1 and left == right:
        return None
    is_reversed = (1 in left) + (0 in right) > (0 in left) + (1 in right) and {0, 1} not in (left, right)
    return pair.swapped() if is_reversed else pair
