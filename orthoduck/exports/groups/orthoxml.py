"""The orthogroups as OrthoXML, nested by their trees, and the lineal groups as flat ones."""

import io
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from pathlib import Path

import numpy as np

from orthoduck.exports.destination import output_file
from orthoduck.exports.groups.forest import Forest, ancestors_among, nested_text
from orthoduck.exports.groups.genes import GeneList
from orthoduck.exports.orthoxml import OPENING, quoted, write_species

_MOST_INDENTED = 12  # levels; a deep tree would be mostly spaces
_INDENTS = np.array(["  " * (2 + level) for level in range(_MOST_INDENTED + 1)], object)


def write_orthoxml_files(genes: GeneList, groups_by_path: dict[Path, Iterable[str]]) -> None:
    """Each file lists every gene. OrthoXML cannot be empty, so without a group there is no file."""
    with ExitStack() as stack:
        files = []
        for path, groups in groups_by_path.items():
            texts = filter(None, groups)
            if first := next(texts, None):
                files.append((stack.enter_context(output_file(path)), chain([first], texts)))
        for text in _species_texts(genes):
            for file, _ in files:
                file.write(text)
        for file, rest in files:
            file.writelines(chain(["  <groups>\n"], rest, ["  </groups>\n</orthoXML>\n"]))


def _species_texts(genes: GeneList) -> Iterator[str]:
    yield OPENING
    bounds = genes.column.searchsorted(np.arange(len(genes.genomes) + 1)).tolist()
    for name, start, end in zip(genes.genomes, bounds, bounds[1:], strict=False):
        numbers = range(start + 1, end + 1)
        listed = zip(numbers, genes.gene_id[start:end], genes.protein_id[start:end], strict=True)
        write_species(text := io.StringIO(), name, list(listed))
        yield text.getvalue()


def flat_lineal_groups(genes: GeneList) -> Iterator[str]:
    groups = genes.lineal_groups()
    for number, members in zip(groups.numbers.tolist(), groups.each(), strict=True):
        references = "".join([f'      <geneRef id="{rank + 1}"/>\n' for rank in members.tolist()])
        yield f'    <orthologGroup id="{number}">\n{references}    </orthologGroup>\n'


def nested_orthogroups(forest: Forest, species: list[str], genes: GeneList) -> str:
    """OrthoXML cannot begin with a duplication. So each topmost speciation makes a group of its own."""
    is_leaf = forest.leaves == 1
    is_speciation = ~is_leaf & ~forest.is_duplication
    is_in_group = ancestors_among(forest.leaves, is_speciation) > 0
    # The duplications on one branch make one group.
    goes_on = forest.is_duplication[forest.parent] & (forest.species[forest.parent] == forest.species)
    is_paralog_group = forest.is_duplication & is_in_group & ~goes_on
    level = np.minimum(ancestors_among(forest.leaves, is_speciation | is_paralog_group), _MOST_INDENTED)

    openings, closings = np.full((2, len(is_leaf)), "", object)
    leaves = np.flatnonzero(is_leaf & is_in_group)
    ranks = genes.rank_of_leaf[forest.first_leaf[leaves]].tolist()
    openings[leaves] = _INDENTS[level[leaves]]
    closings[leaves] = [f'<geneRef id="{rank + 1}"/>\n' for rank in ranks]
    for tag, is_chosen in (("paralogGroup", is_paralog_group), ("orthologGroup", is_speciation)):
        openings[is_chosen] = (_INDENTS + f"<{tag}>\n")[level[is_chosen]]
        closings[is_chosen] = (_INDENTS + f"</{tag}>\n")[level[is_chosen]]
    for top in np.flatnonzero(is_speciation & ~is_in_group).tolist():
        openings[top] = _top_opening(int(forest.orthogroup[top]), int(forest.node[top]))
    ranges = np.array([f'  <property name="TaxRange" value={quoted(name)}/>\n' for name in species], object)
    range_lines = _INDENTS[:, None] + ranges
    openings[is_speciation] += range_lines[level[is_speciation], forest.species[is_speciation]]
    return nested_text(forest.leaves, openings, closings)


def _top_opening(orthogroup: int, node: int) -> str:
    identifier = f"{orthogroup + 1}" + (f".n{node}" if node else "")
    return (
        f'    <orthologGroup id="{identifier}">\n'
        f'      <property name="orthogroup" value="OG{orthogroup:07}"/>\n'
    )
