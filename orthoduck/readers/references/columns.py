"""Tell which columns of a table hold the genes of each genome, and list the pairs in them."""

import itertools
import logging
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator

from orthoduck.errors import InputError
from orthoduck.readers.references.gene_ids import EXACT, Annotations, GeneIds, listed
from orthoduck.readers.references.pairs import (
    NOT_ORTHOLOGS,
    Pair,
    Request,
    checked_type,
    homology_type,
    no_shared_ids,
)
from orthoduck.readers.references.table import Row, Table, heading

logger = logging.getLogger("orthoduck")
Rows = Callable[[], Iterable[Row]]
Columns = tuple[int, int]


def ids_in(cell: str, annotations: Annotations) -> list[str]:
    """A cell holds one id, or a list of them."""
    if not ("," in cell or ";" in cell) or any(cell in genes for genes in annotations):
        return [cell] if cell else []
    return [part.strip() for part in re.split("[,;]", cell) if part.strip()]


def choose_columns(
    table: Table, header: Row | None, rows: Rows, request: Request, ignored: Collection[int] = ()
) -> Columns:
    """The columns named, or else the two that hold the most genes of genomes 1 and 2."""
    cells = _distinct_cells(rows())
    if not cells:
        raise InputError(table.path, "the table has no rows. Download or export it again.")
    if len(cells) < 2:
        raise InputError(table.path, "only one column has values. Give two, split by tabs or commas.")
    fits = []
    for side in (0, 1):
        named = _named_column(table, header, request, side, max(cells) + 1)
        allowed = [column for column in cells if column not in ignored] if named is None else [named]
        fit = {column: _fit(cells[column], request.annotations[side], request) for column in allowed}
        fits.append({column: value for column, value in fit.items() if value})
        if not fits[side]:
            seen = itertools.chain(*itertools.zip_longest(*(cells[i] for i in allowed), fillvalue=""))
            raise no_shared_ids(table.path, side + 1, seen, request.annotations)
    best = _best_fitting(fits)
    if not best:
        raise InputError(
            table.path, "both annotations fit the same one column. Give a column for each genome's genes."
        )
    chosen = _break_tie(table, header, rows, best, request)
    if len(cells) > 2 or chosen != (0, 1):
        names = [_label(header, column) for column in chosen]
        logger.info("%s: genome 1 is in column %s, and genome 2 in column %s.", table.path, *names)
    return chosen


def type_columns(table: Table, header: Row | None) -> list[int]:
    """The columns that are headed as homology types, or hold mostly such types."""
    found = []
    body = [row for row in table.head if not row.is_comment and (not header or row.line > header.line)]
    headings = dict(enumerate(header.headings if header else []))
    for column in range(max(len(row.cells) for row in table.head)):
        values = [value for row in body if (value := row.cell(column))]
        is_headed = re.search(r"(homology|orthology) type( \d+)?$", headings.get(column, ""))
        if is_headed or 2 * sum(homology_type(value) is not None for value in values) > len(values):
            found.append(column)
    return found


def pairs_in(
    table: Table, rows: Iterable[Row], columns: Columns, request: Request, type_column: int | None = None
) -> Iterator[Pair]:
    """Every left and right id of each row. A gene without an ortholog, or a paralog, gives none."""
    for row in rows:
        left, right = (ids_in(row.cell(column), request.annotations) for column in columns)
        text = row.cell(type_column) if type_column is not None and left and right else ""
        kind = checked_type(text, table.path, row.line) if text else None
        if kind != NOT_ORTHOLOGS:
            yield from (Pair(one, two, kind) for one, two in itertools.product(left, right))


def full_rows(table: Table, rows: Iterable[Row], columns: Columns) -> Iterator[Row]:
    for row in rows:
        if len(row.cells) <= max(columns):
            raise table.misshapen(row, max(columns) + 1)
        yield row


def _distinct_cells(rows: Iterable[Row]) -> dict[int, dict[str, None]]:
    cells: dict[int, dict[str, None]] = defaultdict(dict)
    for row in rows:
        for column in range(len(row.cells)):
            if value := row.cell(column):
                cells[column][value] = None
    return cells


def _named_column(table: Table, header: Row | None, request: Request, side: int, width: int) -> int | None:
    headings = header.headings if header else []
    named, species = request.columns[side], request.species[side]
    if named is None and species is None:
        return None
    wanted = heading(str(species if named is None else named))
    if isinstance(named, int) or (named and wanted.isdecimal() and wanted not in headings):
        if 1 <= int(named) <= width:
            return int(named) - 1
    elif headings.count(wanted) == 1:
        return headings.index(wanted)
    known = f"one of {listed(header.cells, 20)}, or " if header else ""
    raise InputError(
        table.path,
        f"no single column is called {species if named is None else named!r}. "
        f"Give --column{side + 1} {known}a number from 1 to {width}.",
    )


def _fit(cells: Iterable[str], genes: GeneIds, request: Request) -> Counter[str]:
    """How many genes the cells name, and how many of them exactly; empty for none."""
    found = {genes.find(gene) for cell in cells for gene in ids_in(cell, request.annotations)}
    matches = [match for match in found if match]
    return +Counter(genes=len({m.gene_id for m in matches}), exact=sum(m.how == EXACT for m in matches))


def _best_fitting(fits: list[dict[int, Counter[str]]]) -> list[Columns]:
    sums = {(one, two): fits[0][one] + fits[1][two] for one, two in itertools.product(*fits) if one != two}
    ranks = {columns: (total["genes"], total["exact"]) for columns, total in sums.items()}
    return sorted(columns for columns in ranks if ranks[columns] == max(ranks.values()))


def _break_tie(
    table: Table, header: Row | None, rows: Rows, best: list[Columns], request: Request
) -> Columns:
    def annotated_pairs(columns: Columns) -> frozenset[tuple[str, str]]:
        one, two = request.annotations
        pairs = pairs_in(table, rows(), columns, request)
        return frozenset((one.spelling(a), two.spelling(b)) for a, b, _ in pairs if a in one and b in two)

    if len(best) == 1 or len({annotated_pairs(columns) for columns in best}) == 1:
        return best[0]
    if best == [best[0], best[0][::-1]]:
        logger.warning(
            "%s: the ids fit both genomes, so the left column is taken as genome 1. "
            "If it is not, name the columns with --column1 and --column2.",
            table.path,
        )
        return best[0]
    labels = listed((_label(header, column) for column in sorted({*itertools.chain(*best)})), 8)
    raise InputError(table.path, f"the columns {labels} fit equally. Choose with --column1 and --column2.")


def _label(header: Row | None, column: int) -> str:
    return f"{column + 1} ({header.cell(column)})" if header and header.cell(column) else str(column + 1)
