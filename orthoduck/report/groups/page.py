"""The report on a folder of genomes: gather its sections, and keep it under its size."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from orthoduck.database.group_queries import group_summary
from orthoduck.database.steps import Database
from orthoduck.exports.destination import output_file
from orthoduck.exports.groups.folder import REPORT
from orthoduck.parameters.groups import FREQUENCY_CLASSES
from orthoduck.report.destination import report_draft
from orthoduck.report.groups.matrix import ABSENT, PRESENT, STATUSES, Matrix, draw_matrix, load_matrix
from orthoduck.report.groups.packing import Packed, pack_bytes, pack_genes
from orthoduck.report.groups.plots import riparian_genomes
from orthoduck.report.groups.ribbons import load_riparian
from orthoduck.report.groups.riparian import draw_riparian
from orthoduck.report.groups.species import SpeciesTree, evenly_spaced
from orthoduck.report.groups.species_tree import MOST_TIPS, draw_species_tree
from orthoduck.report.groups.svg import PAPER_WIDTH, PHONE_WIDTH
from orthoduck.report.templates import pack, render_page
from orthoduck.synteny.gene_blocks import genomes_without_positions

MAX_BYTES = 30 * 10**6
MOST_GENES = 5_000_000  # a browser would run out of memory, however well they pack
MOST_MISSING = 300_000  # absent or unknown cells; their number grows with the square of the genomes
MOST_IN_HEAT_MAP = 100
CLASSES = {
    "single_copy": "Core, single copy",
    "other_core": "Core, with copies",
    "accessory": "Accessory",
    "unassigned": "Unassigned",
}
_TEMPLATE = "groups/page.html"
_GENES = "the genes and their trees"
_FLAWED = "the causes and positions of the unannotated, broken and partial genes"
_MISSING = "the causes and expected positions of the absent and unknown genes"
_NOTE_BYTES = 1_000  # for the note on what is left out


def write_groups_page(database: Database, path: Path) -> dict[str, Any]:
    """Gives the summary that the page shows."""
    page = groups_page(database, facts := group_summary(database))
    with output_file(path) as file:
        file.write(page)
    return facts


def rewrite_groups_page(database: Database, output: Path | None, force: bool) -> Path:
    """By default it takes the place of the run's own page, unless the database was renamed."""
    if output is None:
        is_renamed = database.path.name != "groups.duckdb"
        output = database.path.with_suffix(".html") if is_renamed else database.path.with_name(REPORT)
    with report_draft(output, database.rows("database/groups/inputs"), force) as draft:
        draft.write_bytes(groups_page(database, group_summary(database)).encode())
    return output


def groups_page(database: Database, facts: dict[str, Any]) -> str:
    tree = SpeciesTree(database)
    matrix = load_matrix(database, tree, range(len(tree.genomes)))
    in_heat_map = [tree.genomes[leaf] for leaf in evenly_spaced(range(len(tree.genomes)), MOST_IN_HEAT_MAP)]
    overview = {
        "genomes": tree.genomes,
        "nodes": [node._asdict() for node in tree.nodes],
        "orthogroups": _columns(database, "report/groups/orthogroups"),
        "matrix": {"statuses": list(STATUSES), "genomes": matrix.leaves, "drawn": matrix.drawn.tolist()},
        "heatMap": _heat_map(database, in_heat_map),
    }
    packed = {"overview": pack(overview), "statuses": pack_bytes(matrix.statuses.T.tobytes())}
    shown: dict[str, Any] = {
        "facts": facts,
        "classes": CLASSES,
        "least_shares": FREQUENCY_CLASSES,
        "genomes": _named_rows(database, "report/groups/genomes"),
        "spread": [count for (count,) in database.rows("report/groups/spread")],
        "in_heat_map": len(in_heat_map),
        "has_trees": bool(tree.nodes),
        "is_collapsed": len(tree.genomes) > MOST_TIPS,
        "has_columns": len(matrix.drawn) > 0,
        "can_zoom": not matrix.labels,
        "matrix": _at_both_widths(lambda width: draw_matrix(matrix, tree, width)),
        **(_tree_figures(database, tree) if tree.nodes else {}),
    }

    parts = _optional_parts(database, tree, matrix, facts["genes"])
    left_out = [name for name in (_GENES, _MISSING) if name not in parts]
    page = render_page(_TEMPLATE, packed | _joined(parts), left_out=left_out, **shown)
    excess = len(page.encode()) - MAX_BYTES
    if excess <= 0:
        return page
    kept = _parts_that_fit(parts, _size(_joined(parts)) - excess - _NOTE_BYTES)
    left_out += [name for name in parts if name not in kept]
    return render_page(_TEMPLATE, packed | _joined(kept), left_out=left_out, **shown)


def _optional_parts(database: Database, tree: SpeciesTree, matrix: Matrix, genes: int) -> dict[str, Packed]:
    """What the page can do without, the most useful first, under the names by which it would say so."""
    of_statuses = _findings(database, [tree.genomes[leaf] for leaf in matrix.leaves], matrix)
    if genes > MOST_GENES:
        return of_statuses
    packed = pack_genes(database, tree.genomes)
    return {
        _GENES: packed.genes,
        "the branch lengths of the gene trees": packed.branch_lengths,
        **of_statuses,
        "the descriptions of single genes": packed.descriptions,
        "the ids of the proteins": packed.protein_ids,
    }


def _findings(database: Database, genomes: list[str], matrix: Matrix) -> dict[str, Packed]:
    """The causes and positions of the cells that are not present."""
    with_missing = np.count_nonzero(matrix.statuses >= ABSENT) <= MOST_MISSING
    statuses = list(STATUSES)[PRESENT + 1 : None if with_missing else ABSENT]
    found = database.execute("report/groups/findings", genomes=genomes, statuses=statuses).fetchnumpy()
    is_missing = matrix.statuses[found["row"], found["orthogroup"]] >= ABSENT

    def packed(chosen: np.ndarray) -> str:
        return pack({name: column[chosen].tolist() for name, column in found.items()})

    parts = {_FLAWED: {"flawed": packed(~is_missing)}}
    if with_missing:
        parts[_MISSING] = {"missing": packed(is_missing)}
    return parts


def _parts_that_fit(parts: dict[str, Packed], room: int) -> dict[str, Packed]:
    kept: dict[str, Packed] = {}
    for name, part in parts.items():
        is_of_use = name in (_GENES, _FLAWED, _MISSING) or _GENES in kept
        if is_of_use and _size(part) <= room:
            kept[name] = part
            room -= _size(part)
    return kept


def _joined(parts: dict[str, Packed]) -> Packed:
    return {name: text for part in parts.values() for name, text in part.items()}


def _size(packed: Packed) -> int:
    return sum(map(len, packed.values()))


def _at_both_widths(draw: Callable[[int], str]) -> list[str]:
    """The style sheet shows one of them. Shrunk to a phone's width, the first could not be read."""
    return [draw(PAPER_WIDTH), draw(PHONE_WIDTH)]


def _tree_figures(database: Database, tree: SpeciesTree) -> dict[str, list[str] | None]:
    figures: dict[str, list[str] | None] = {"riparian": None}
    figures["species_tree"] = _at_both_widths(lambda width: draw_species_tree(tree, tree.nodes[0], width))
    genomes, note = riparian_genomes(tree, genomes_without_positions(database))
    if len(genomes) > 1:
        plot = load_riparian(database, genomes)
        figures["riparian"] = _at_both_widths(lambda width: draw_riparian(plot, width, note))
    return figures


def _named_rows(database: Database, step: str) -> list[dict[str, Any]]:
    result = database.execute(step)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def _columns(database: Database, step: str, **parameters: Any) -> dict[str, list[Any]]:
    columns = database.execute(step, **parameters).fetchnumpy()
    return {name: column.tolist() for name, column in columns.items()}


def _heat_map(database: Database, names: list[str]) -> dict[str, Any]:
    places = {name: place for place, name in enumerate(names)}
    matrices = {kind: [[0] * len(names) for _ in names] for kind in ("shared", "jaccard", "identity")}
    for one, two, *values in database.rows("report/groups/similarity", genomes=names):
        for matrix, value in zip(matrices.values(), values, strict=True):
            matrix[places[one]][places[two]] = round(value or 0, 3)
    return {"names": names, **matrices}
