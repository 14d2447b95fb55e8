"""The species tree and the gene trees in Newick format."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

from orthoduck.database.steps import Database
from orthoduck.exports.destination import output_file
from orthoduck.exports.groups.genes import GeneList
from orthoduck.exports.spreadsheet import guarded_cell

_NEEDS_NO_QUOTES = re.compile(r"\w[\w.|+#/-]*")
_NOT_IN_A_TAG = re.compile(r"[^\w.|-]")
_ROWS_PER_FETCH = 10_000
Node = tuple[str, bool, int]  # its label and length as text, whether it is a leaf, and the end of its leaves


def write_species_tree(database: Database, path: Path) -> None:
    nodes = (
        (_quoted(name) + _branch(length), is_leaf, end_leaf)
        for name, length, is_leaf, end_leaf in database.rows("exports/groups/species_nodes")
    )
    with output_file(path) as file:
        file.write(_newick(nodes) + "\n")


def write_gene_trees(database: Database, genes: GeneList, path: Path) -> None:
    """A leaf is named genome_gene, as in OrthoFinder's trees. A duplication has NHX tags."""
    column, gene_id = genes.column[genes.rank_of_key].tolist(), genes.gene_id[genes.rank_of_key].tolist()

    def node(row: tuple[Any, ...]) -> Node:
        _, number, event, species_node, length, end_leaf, key = row
        if event == "gene":
            label = f"{genes.genomes[column[key]]}_{gene_id[key]}"
            if not _NEEDS_NO_QUOTES.fullmatch(label):
                label = _quoted(guarded_cell(label))
            return label + _branch(length), True, end_leaf
        tags = f"[&&NHX:S={_NOT_IN_A_TAG.sub('_', species_node)}:D=Y]" if event == "duplication" else ""
        return f"n{number}{_branch(length)}{tags}", False, end_leaf

    with output_file(path) as file:
        file.write("Orthogroup\tTree\n")
        for orthogroup, rows in gene_trees(database):
            file.write(f"{orthogroup}\t{_newick(map(node, rows))}\n")


def gene_trees(database: Database) -> Iterator[tuple[str, Iterator[tuple[Any, ...]]]]:
    """Each orthogroup, with its rows of the step exports/groups/gene_tree_nodes."""

    def rows() -> Iterator[tuple[Any, ...]]:
        result = database.execute("exports/groups/gene_tree_nodes")
        while batch := result.fetchmany(_ROWS_PER_FETCH):
            yield from batch

    return groupby(rows(), lambda row: row[0])


def _newick(preorder: Iterable[Node]) -> str:
    pieces: list[str] = []
    unclosed: list[tuple[str, int]] = []
    for text, is_leaf, end_leaf in preorder:
        if not is_leaf:
            pieces.append("(")
            unclosed.append((text, end_leaf))
            continue
        pieces.append(text)
        while unclosed and unclosed[-1][1] == end_leaf:
            pieces.append(")" + unclosed.pop()[0])
        pieces.append("," if unclosed else ";")
    return "".join(pieces)


def _quoted(name: str) -> str:
    return name if _NEEDS_NO_QUOTES.fullmatch(name) else "'" + name.replace("'", "''") + "'"


def _branch(length: float | None) -> str:
    return "" if length is None else f":{abs(length):.5g}"  # a length of 0 may come as -0
