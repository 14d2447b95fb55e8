"""The groups of a set of genomes as tables: in OrthoFinder's layouts, and as groups.tsv."""

import logging
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.exports.destination import output_file
from orthoduck.exports.groups.genes import GeneList
from orthoduck.exports.spreadsheet import spreadsheet_line

LINEAL_COLUMNS = ["group", "genomes", "transitive", "problem"]
MOST_HIERARCHICAL_TABLES = 64  # each has a column for every genome, so all together would be quadratic


def write_orthogroups(genes: GeneList, path: Path) -> None:
    rows = ([name, *genes.cells(members)] for name, members in genes.orthogroups())
    _write_table(path, ["Orthogroup", *genes.genomes], rows)


def write_gene_counts(genes: GeneList, path: Path) -> None:
    def row(name: str, members: np.ndarray) -> list[str]:
        counts = np.bincount(genes.column[members], minlength=len(genes.genomes))
        return [name, *map(str, counts.tolist()), str(len(members))]

    _write_table(path, ["Orthogroup", *genes.genomes, "Total"], (row(*own) for own in genes.orthogroups()))


def write_unassigned(genes: GeneList, path: Path) -> None:
    rows = ([name, *genes.cells(members)] for name, members in genes.unassigned())
    _write_table(path, ["Orthogroup", *genes.genomes], rows)


def write_lineal_groups(genes: GeneList, path: Path) -> None:
    """Speciations alone part the genes of a lineal group, so every two of them are orthologs."""
    rows = (
        [str(number), str(len(members)), "true", "", *genes.cells(members)]
        for number, members in genes.lineal_groups()
    )
    _write_table(path, [*LINEAL_COLUMNS, *genes.genomes], rows)


def write_hierarchical_groups(database: Database, genes: GeneList, folder: Path) -> None:
    def row(hog: str, orthogroup: str, tree_node: int, first_leaf: int, end_leaf: int) -> list[str]:
        members = genes.clade(first_leaf, end_leaf)
        return [hog, orthogroup, f"n{tree_node}" if len(members) > 1 else "-", *genes.cells(members)]

    folder.mkdir()
    nodes = [node for (node,) in database.rows("exports/groups/inner_nodes")]
    for node in nodes[:MOST_HIERARCHICAL_TABLES]:
        rows = (row(*group) for group in database.rows("exports/groups/groups_at", node=node))
        _write_table(folder / f"{node}.tsv", ["HOG", "OG", "Gene Tree Parent Clade", *genes.genomes], rows)
    if len(nodes) > MOST_HIERARCHICAL_TABLES:
        logging.getLogger("orthoduck").info(
            f"{folder.name} has tables for the {MOST_HIERARCHICAL_TABLES} largest of {len(nodes):,} clades. "
            "The view hierarchical_group of the database has all."
        )


def _write_table(path: Path, headings: list[str], rows: Iterable[list[str]]) -> None:
    with output_file(path) as file:
        file.write(spreadsheet_line(headings))
        file.writelines("\t".join(row) + "\n" for row in rows)
