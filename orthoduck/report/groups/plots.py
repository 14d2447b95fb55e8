"""The figures that `plot` saves from the database of a folder."""

import logging
import re
from collections.abc import Sequence
from pathlib import Path

from orthoduck.database.group_queries import GET_TREES, NO_TREES, known_genome
from orthoduck.database.steps import Database
from orthoduck.database.text import as_text
from orthoduck.errors import InputError
from orthoduck.exports.destination import output_draft
from orthoduck.exports.inputs import Inputs
from orthoduck.readers.streams import PathLike
from orthoduck.report.groups import riparian, species_tree
from orthoduck.report.groups.gene_tree import TreeNode, draw_gene_tree
from orthoduck.report.groups.matrix import draw_matrix, load_matrix
from orthoduck.report.groups.ribbons import load_riparian
from orthoduck.report.groups.species import SpeciesTree, evenly_spaced
from orthoduck.synteny.gene_block_listing import listed, without_positions
from orthoduck.synteny.gene_blocks import genomes_without_positions

_FORMATS = (".svg", ".png", ".pdf")
_SIZE = re.compile(r'width="(\d+)" height="(\d+)" viewBox')
_POINTS_PER_PIXEL = 72 / 96
_DOTS_PER_INCH, _LEAST_DOTS_PER_INCH = 300, 96
_MOST_PNG_HEIGHT = 32_000  # pixels; many viewers open no more
_logger = logging.getLogger("orthoduck")


class Figure:
    """`svg` is the figure's text, and `name` its kind, or the orthogroup of a gene tree."""

    def __init__(self, name: str, svg: str, inputs: Inputs = ()) -> None:
        self.name, self.svg, self._inputs = name, svg, inputs

    def save(self, output: PathLike) -> Path:
        """Write SVG, PNG or PDF, as the name ends. A file of that name is replaced, unless it is an input."""
        path = Path(output)
        with output_draft(path, self._inputs) as draft:
            if (ending := path.suffix.lower()) not in _FORMATS:
                raise InputError(path, f"a plot's name must end in one of {', '.join(_FORMATS)}.")
            draft.write_bytes(self._render(ending, path))
        return path

    def _render(self, ending: str, path: Path) -> bytes:
        import vl_convert

        if ending == ".svg":
            return self.svg.encode()
        # The converter takes a pixel for a point, which is a third larger.
        width, height = (_POINTS_PER_PIXEL * int(side) for side in _SIZE.findall(self.svg)[0])
        in_points = _SIZE.sub(f'width="{width}" height="{height}" viewBox', self.svg, count=1)
        if ending == ".pdf":
            return vl_convert.svg_to_pdf(in_points)
        dots_per_inch = min(_DOTS_PER_INCH, 72 * _MOST_PNG_HEIGHT / height)
        if dots_per_inch < _LEAST_DOTS_PER_INCH:
            raise InputError(path, "this figure is too tall for a PNG. Name an .svg or a .pdf file.")
        return vl_convert.svg_to_png(in_points, ppi=dots_per_inch)

    def _repr_svg_(self) -> str:
        return self.svg


def draw(database: Database, kind: str, genomes: Sequence[str], group: str | None) -> Figure:
    tree = SpeciesTree(database)
    if not tree.nodes and kind != "presence":
        raise InputError(database.path, f"{NO_TREES}, so it has only the plot `presence`. {GET_TREES}")
    leaves, name = _chosen_leaves(database, tree, genomes), kind
    if kind == "species-tree":
        top = tree.common_ancestor(leaves or range(len(tree.genomes)))
        if top.leaves > species_tree.MOST_TIPS:
            _logger.info("Some clades are collapsed. To open one, give its name with --genome.")
        svg = species_tree.draw_species_tree(tree, top)
    elif kind == "presence":
        svg = draw_matrix(load_matrix(database, tree, leaves or range(len(tree.genomes))), tree)
    elif kind == "riparian":
        svg = _riparian(database, tree, [tree.genomes[leaf] for leaf in leaves])
    else:
        name, symbol, description = _find_orthogroup(database, as_text(group or ""))
        nodes = [TreeNode(*row) for row in database.rows("report/groups/gene_tree", orthogroup=name)]
        title = name + (f" ({symbol})" if symbol else "") + (f": {description}" if description else "")
        svg = draw_gene_tree(title, nodes)
    return Figure(name, svg, database.rows("database/groups/inputs"))


def riparian_genomes(tree: SpeciesTree, unplaced: Sequence[str]) -> tuple[list[str], str]:
    """Those that are drawn unless others are named, and a note on the rest."""
    placed = [leaf for leaf, genome in enumerate(tree.genomes) if genome not in unplaced]
    drawn = [tree.genomes[leaf] for leaf in evenly_spaced(placed, riparian.MOST_GENOMES)]
    notes = []
    if len(drawn) < len(placed):
        notes.append(f"These are {len(drawn)} of {len(placed):,} genomes, evenly spaced along the tree.")
    if unplaced:
        notes.append(f"Without positions, and so left out: {listed(unplaced)}.")
    return drawn, " ".join(notes)


def _chosen_leaves(database: Database, tree: SpeciesTree, names: Sequence[str]) -> list[int]:
    """In the order given. An inner node stands for its genomes."""
    leaves_of = {genome: range(leaf, leaf + 1) for leaf, genome in enumerate(tree.genomes)}
    leaves_of |= {node.name: range(node.first_leaf, node.end_leaf) for node in tree.nodes}
    for name in map(as_text, names):
        if name not in leaves_of:
            known_genome(database, name, tree.genomes)
    return list(dict.fromkeys(leaf for name in names for leaf in leaves_of[as_text(name)]))


def _riparian(database: Database, tree: SpeciesTree, named: list[str]) -> str:
    unplaced = genomes_without_positions(database)
    genomes, note = (named, "") if named else riparian_genomes(tree, unplaced)
    if len(named) == 1:
        raise InputError(database.path, "a riparian plot needs two genomes or more. Give --genome for each.")
    if len(genomes) < 2 or set(genomes) & set(unplaced):
        missed = [genome for genome in named if genome in unplaced] or unplaced
        raise without_positions(database, missed)
    if note:
        _logger.info(f"{note} To choose, give --genome for each.")
    return riparian.draw_riparian(load_riparian(database, genomes, 0 if named else None), note=note)


def _find_orthogroup(database: Database, asked: str) -> tuple[str, str | None, str | None]:
    """Its id, its symbol and its description."""
    found = database.rows("report/groups/find_orthogroup", orthogroup=asked)
    if not found:
        if database.value("database/groups/queries/find_genes", genes=[asked]) is not None:
            problem = f"no orthogroup or gene is called {asked!r}. `orthoduck genes` lists them."
            raise InputError(database.path, problem)
        found = database.rows("report/groups/orthogroups_of_asked")
    if not found:
        problem = f"the gene {asked!r} is in no orthogroup, so it has no tree. `orthoduck why` tells why."
        raise InputError(database.path, problem)
    if len(found) > 1:
        problem = f"genes called {asked!r} are in {listed([orthogroup for orthogroup, *_ in found])}."
        raise InputError(database.path, f"{problem} Name one of these orthogroups.")
    return found[0]
