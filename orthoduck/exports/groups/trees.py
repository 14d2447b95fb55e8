"""The species tree and the gene trees in Newick format."""

import math
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.exports.destination import output_file
from orthoduck.exports.groups.forest import Forest, nested_text, subtree_ends
from orthoduck.exports.groups.genes import GeneList
from orthoduck.exports.spreadsheet import guarded_cell

_NEEDS_NO_QUOTES = re.compile(r"\w[\w.|+#/-]*")
_NOT_IN_A_TAG = re.compile(r"[^\w.|-]")


def write_species_tree(database: Database, path: Path) -> None:
    names, lengths, leaves = zip(*database.rows("exports/groups/species_nodes"), strict=True)
    labels = [_quoted(name) + _branch(length) for name, length in zip(names, lengths, strict=True)]
    with output_file(path) as file:
        file.write(_newick(np.array(leaves), np.array(labels, object), {0: ""}))


def write_gene_trees(forests: Iterable[Forest], species: list[str], genes: GeneList, path: Path) -> None:
    """Only sound genes are leaves, named genome_gene as in OrthoFinder. A duplication has NHX tags."""
    tags = np.array([f"[&&NHX:S={_NOT_IN_A_TAG.sub('_', name)}:D=Y]" for name in species], object)
    is_sound_leaf = genes.is_sound[genes.rank_of_leaf]
    with output_file(path) as file:
        file.write("Orthogroup\tTree\n")
        for whole in forests:
            forest = whole.pruned(is_sound_leaf)
            is_leaf = forest.leaves == 1
            labels = _texts("n{}".format, forest.node)
            labels[is_leaf] = _leaf_names(genes, genes.rank_of_leaf[forest.first_leaf[is_leaf]])
            labels += _texts(_branch, forest.length)
            labels[forest.is_duplication] += tags[forest.species[forest.is_duplication]]
            roots = np.flatnonzero(forest.parent < 0).tolist()
            headings = {root: f"OG{forest.orthogroup[root]:07}\t" for root in roots}
            file.write(_newick(forest.leaves, labels, headings))


def _leaf_names(genes: GeneList, ranks: np.ndarray) -> list[str]:
    prefixes = np.array([f"{genome}_" for genome in genes.genomes], object)
    names = (prefixes[genes.column[ranks]] + genes.gene_id[ranks]).tolist()
    if all(map(_NEEDS_NO_QUOTES.fullmatch, [*prefixes, "".join(names)])):
        return list(names)
    return [name if _NEEDS_NO_QUOTES.fullmatch(name) else _quoted(guarded_cell(name)) for name in names]


def _texts(as_text: Callable[[Any], str], values: np.ndarray) -> np.ndarray:
    """Each distinct value is formatted once."""
    distinct, places = np.unique(values, return_inverse=True)
    return np.array(list(map(as_text, distinct.tolist())), object)[places]


def _newick(leaves: np.ndarray, labels: np.ndarray, heading_of_root: dict[int, str]) -> str:
    """A line for each tree."""
    inner = np.flatnonzero(leaves > 1)
    openings, closings = np.full(len(leaves), "", object), labels.copy()
    openings[inner] = "("
    closings[inner] = ")" + labels[inner]
    second_children = subtree_ends(leaves)[inner + 1]
    openings[second_children] = "," + openings[second_children]
    for root, heading in heading_of_root.items():
        openings[root] = heading + openings[root]
        closings[root] += ";\n"
    return nested_text(leaves, openings, closings)


def _quoted(name: str) -> str:
    return name if _NEEDS_NO_QUOTES.fullmatch(name) else "'" + name.replace("'", "''") + "'"


def _branch(length: float) -> str:
    return "" if math.isnan(length) else f":{abs(length):.5g}"  # a length of 0 may come as -0
