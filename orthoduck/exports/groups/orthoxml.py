"""The orthogroups as OrthoXML, nested by their trees, and the lineal groups as flat ones."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.exports.destination import output_file
from orthoduck.exports.groups.genes import GeneList
from orthoduck.exports.groups.trees import gene_trees
from orthoduck.exports.orthoxml import OPENING, quoted, write_species

_MOST_INDENTED = 12  # levels; a deep tree would be mostly spaces


def write_nested_orthogroups(database: Database, genes: GeneList, path: Path) -> None:
    number_of_key = (genes.rank_of_key + 1).tolist()
    _write(path, genes, (_nested(name, nodes, number_of_key) for name, nodes in gene_trees(database)))


def write_flat_lineal_groups(genes: GeneList, path: Path) -> None:
    def lines(number: int, members: np.ndarray) -> Iterator[str]:
        yield f'    <orthologGroup id="{number}">\n'
        yield from (f'      <geneRef id="{rank + 1}"/>\n' for rank in members.tolist())
        yield "    </orthologGroup>\n"

    _write(path, genes, (lines(*group) for group in genes.lineal_groups()))


def _nested(orthogroup: str, nodes: Iterable[tuple[Any, ...]], number_of_key: list[int]) -> Iterator[str]:
    """OrthoXML cannot begin with a duplication. So each topmost speciation makes a group of its own."""
    unclosed: list[tuple[str, str, int]] = []  # the tag, the species node, and the end of the leaves
    for _, node, event, species_node, _, end_leaf, key in nodes:
        indent = _indent(len(unclosed))
        if event == "speciation":
            if unclosed:
                yield f"{indent}<orthologGroup>\n"
            else:
                identifier = f"{int(orthogroup[2:]) + 1}" + (f".n{node}" if node else "")
                yield f'{indent}<orthologGroup id="{identifier}">\n'
                yield f'{indent}  <property name="orthogroup" value="{orthogroup}"/>\n'
            yield f'{indent}  <property name="TaxRange" value={quoted(species_node)}/>\n'
            unclosed.append(("orthologGroup", species_node, end_leaf))
        elif not unclosed:
            continue
        elif event == "gene":
            yield f'{indent}<geneRef id="{number_of_key[key]}"/>\n'
            while unclosed and unclosed[-1][2] == end_leaf:
                tag, _, _ = unclosed.pop()
                yield f"{_indent(len(unclosed))}</{tag}>\n"
        elif unclosed[-1][:2] != ("paralogGroup", species_node):  # duplications on one branch make one group
            yield f"{indent}<paralogGroup>\n"
            unclosed.append(("paralogGroup", species_node, end_leaf))


def _indent(level: int) -> str:
    return "  " * (2 + min(level, _MOST_INDENTED))


def _write(path: Path, genes: GeneList, groups: Iterator[Iterator[str]]) -> None:
    """OrthoXML cannot be empty, so without a group there is no file. Every gene is listed."""
    texts = filter(None, map("".join, groups))
    if (first := next(texts, None)) is None:
        return
    bounds = genes.column.searchsorted(np.arange(len(genes.genomes) + 1)).tolist()
    with output_file(path) as file:
        file.write(OPENING)
        for name, start, end in zip(genes.genomes, bounds, bounds[1:], strict=False):
            numbers = range(start + 1, end + 1)
            listed = zip(numbers, genes.gene_id[start:end], genes.protein_id[start:end], strict=True)
            write_species(file, name, list(listed))
        file.write("  <groups>\n")
        file.writelines(chain([first], texts))
        file.write("  </groups>\n</orthoXML>\n")
