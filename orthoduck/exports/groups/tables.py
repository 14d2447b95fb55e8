"""The groups of a set of genomes as tables: in OrthoFinder's layouts, and as groups.tsv."""

import logging
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.exports.destination import output_file
from orthoduck.exports.groups.genes import GeneList
from orthoduck.exports.spreadsheet import spreadsheet_line

LINEAL_COLUMNS = ["group", "genomes", "transitive", "problem"]
MOST_HIERARCHICAL_TABLES = 64  # each has a column for every genome, so all together would be quadratic


def write_orthogroups(genes: GeneList, path: Path) -> None:
    groups = genes.orthogroups()
    _write_table(path, ["Orthogroup", *genes.genomes], genes.lines(groups.labels(), groups))


def write_gene_counts(genes: GeneList, path: Path) -> None:
    """The pieces of one gene count once."""

    def line(label: str, members: np.ndarray) -> str:
        whole = members[np.unique(genes.whole_gene[members], return_index=True)[1]]
        counts = np.bincount(genes.column[whole], minlength=len(genes.genomes))
        return "\t".join([label, *map(str, counts.tolist()), f"{len(whole)}\n"])

    groups = genes.orthogroups()
    _write_table(path, ["Orthogroup", *genes.genomes, "Total"], map(line, groups.labels(), groups.each()))


def write_unassigned(genes: GeneList, path: Path) -> None:
    groups = genes.unassigned()
    _write_table(path, ["Orthogroup", *genes.genomes], genes.lines(groups.labels(), groups))


def write_lineal_groups(genes: GeneList, path: Path) -> None:
    """Speciations alone part the genes of a lineal group, so every two of them are orthologs."""
    groups = genes.lineal_groups()
    sizes = zip(groups.numbers.tolist(), np.diff(groups.bounds).tolist(), strict=True)
    openings = [f"{number}\t{size}\ttrue\t" for number, size in sizes]
    _write_table(path, [*LINEAL_COLUMNS, *genes.genomes], genes.lines(openings, groups))


class Hierarchy(NamedTuple):
    nodes: list[str]  # the inner nodes that get a table
    columns: list[np.ndarray]  # of the step exports/groups/hierarchical_groups


def read_hierarchy(database: Database) -> Hierarchy:
    nodes = [node for (node,) in database.rows("exports/groups/inner_nodes")]
    if len(nodes) > MOST_HIERARCHICAL_TABLES:
        logging.getLogger("orthoduck").info(
            f"hierarchical_groups has tables for the {MOST_HIERARCHICAL_TABLES} largest of {len(nodes):,} "
            "clades. The view hierarchical_group of the database has all."
        )
    chosen = nodes[:MOST_HIERARCHICAL_TABLES]
    columns = database.execute("exports/groups/hierarchical_groups", nodes=chosen).fetchnumpy()
    return Hierarchy(chosen, list(map(np.asarray, columns.values())))


def write_hierarchical_groups(hierarchy: Hierarchy, genes: GeneList, folder: Path) -> None:
    folder.mkdir()
    chosen, (place, orthogroup, tree_node, first_leaf, end_leaf) = hierarchy
    bounds = place.searchsorted(np.arange(len(chosen) + 1))
    for node, own in zip(chosen, map(slice, bounds, bounds[1:]), strict=True):
        clades = genes.clades(first_leaf[own], end_leaf[own])
        rows = zip(orthogroup[own].tolist(), tree_node[own].tolist(), np.diff(clades.bounds) > 1, strict=True)
        openings = [
            f"{node}.HOG{hog:07}\tOG{number:07}\t" + (f"n{top}" if has_several else "-")
            for hog, (number, top, has_several) in enumerate(rows)
        ]
        headings = ["HOG", "OG", "Gene Tree Parent Clade", *genes.genomes]
        _write_table(folder / f"{node}.tsv", headings, genes.lines(openings, clades))


def _write_table(path: Path, headings: list[str], lines: Iterable[str]) -> None:
    with output_file(path) as file:
        file.write(spreadsheet_line(headings))
        file.writelines(lines)
