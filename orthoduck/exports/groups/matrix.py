"""The presence/absence matrix in Roary's layouts: gene_presence_absence.csv and .Rtab."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.exports.destination import output_file
from orthoduck.exports.groups.genes import GeneList
from orthoduck.exports.groups.names import without_spaces
from orthoduck.exports.spreadsheet import plain_cell, spreadsheet_line, without_formulas

# Scoary takes the genomes to begin at column 15.
ROARY_COLUMNS = [
    "Gene",
    "Non-unique Gene name",
    "Annotation",
    "No. isolates",
    "No. sequences",
    "Avg sequences per isolate",
    "Genome Fragment",
    "Order within Fragment",
    "Accessory Fragment",
    "Accessory Order with Fragment",
    "QC",
    "Min group size nuc",
    "Max group size nuc",
    "Avg group size nuc",
]
_OF_ROARYS_GRAPH = [""] * 5  # the fragments, the orders and QC
_ABSENT_TO_SCOARY = ("0", "-")


class _Row(NamedTuple):
    label: str
    name: str
    description: str
    sound: np.ndarray  # its sound annotated genes
    others: dict[int, str]  # by column: a gene that is partial, or unannotated
    holders: int


class MatrixNotes(NamedTuple):
    """What the matrix has besides the sound annotated genes."""

    labels: list[tuple[str, str | None, str | None]]  # the id, symbol and description of each row
    other_holders: list[tuple[str, str, str]]  # the id of the row, the genome, and the text of the cell


def read_matrix_notes(database: Database) -> MatrixNotes:
    return MatrixNotes(database.rows("exports/groups/labels"), database.rows("exports/groups/other_holders"))


def write_matrices(notes: MatrixNotes, genes: GeneList, csv_path: Path, rtab_path: Path) -> None:
    rows = sorted(_rows(notes, genes), key=lambda row: -row.holders)  # as in Roary
    with output_file(csv_path) as csv, output_file(rtab_path) as rtab:
        csv.write(_csv_line([*ROARY_COLUMNS, *map(_text, genes.genomes)]))
        rtab.write(spreadsheet_line(["Gene", *without_spaces(genes.genomes)]))  # pyseer splits at any
        for row in rows:
            cells = _cells(row, genes)
            csv.write(_csv_line([row.label, row.name, row.description, *_figures(row, genes), *cells]))
            rtab.write(row.label + "".join(["\t1" if cell else "\t0" for cell in cells]) + "\n")


def _rows(notes: MatrixNotes, genes: GeneList) -> Iterator[_Row]:
    column_of = {genome: column for column, genome in enumerate(genes.genomes)}
    others: defaultdict[str, dict[int, str]] = defaultdict(dict)
    for label, genome, gene in notes.other_holders:
        others[label][column_of[genome]] = gene
    groups = genes.pangenome()
    members_of = dict(zip(groups.labels(), groups.each(), strict=True))
    for label, name, description in notes.labels:
        members = members_of[label]
        sound = members[genes.is_sound[members]]
        holders = len({*genes.column[sound].tolist(), *others[label]})
        yield _Row(label, _text(name), _text(description), sound, others[label], holders)


def _cells(row: _Row, genes: GeneList) -> list[str]:
    cells = genes.cells(row.sound, "\t")
    columns = genes.column[row.sound]
    for column in set(columns[~genes.has_plain_id[row.sound]].tolist()):
        cells[column] = "\t".join(map(_id_text, genes.gene_id[row.sound[columns == column]]))
    for column, gene in row.others.items():
        cells[column] = _id_text(gene)
    return cells


def _figures(row: _Row, genes: GeneList) -> list[str]:
    """The sizes are of the sound annotated genes, with their stop codons."""
    sequences = len(row.sound) + len(row.others)
    counts = [str(row.holders), str(sequences), f"{round(sequences / max(row.holders, 1), 2):g}"]
    sizes = (3 * (genes.length[row.sound] + 1)).tolist()
    spread = [min(sizes), max(sizes), sum(sizes) // len(sizes)] if sizes else [""] * 3
    return [*counts, *_OF_ROARYS_GRAPH, *map(str, spread)]


def _id_text(gene_id: str) -> str:
    return f"gene:{gene_id}" if gene_id in _ABSENT_TO_SCOARY else _text(gene_id)


def _text(value: str | None) -> str:
    return without_formulas(plain_cell(value)).replace('"', '""')


def _csv_line(cells: Iterable[str]) -> str:
    """Every cell is quoted, as in Roary. The quotes within them are doubled already."""
    return '"' + '","'.join(cells) + '"\n'
