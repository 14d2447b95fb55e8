"""The report on a set of genomes. It draws without Vega, whose import takes longer than all the rest."""

import json
from pathlib import Path
from typing import Any

from orthoduck.database.group_queries import group_summary
from orthoduck.database.steps import Database
from orthoduck.exports.destination import output_file
from orthoduck.report.templates import pack_json, render_page

MOST_IN_HEAT_MAP = 100
CLASSES = {
    "single_copy": "Core, single copy",
    "other_core": "Core, with copies",
    "accessory": "Accessory",
    "unassigned": "Unassigned",
}


def write_groups_page(database: Database, path: Path) -> None:
    genomes = _named_rows(database, "report/groups/genomes")
    shown = _evenly_spaced([genome["genome"] for genome in genomes], MOST_IN_HEAT_MAP)
    overview = {
        "names": sorted(genome["genome"] for genome in genomes),
        "heatmap": _heat_map(database, shown),
        "orthogroups": {number: facts for number, *facts in database.rows("report/groups/orthogroups")},
    }
    page = render_page(
        "groups.html",
        {"groups": pack_json(f"[{json.dumps(overview)},{_genes_as_json(database)}]")},
        facts=group_summary(database),
        classes=CLASSES,
        genomes=genomes,
        in_heat_map=len(shown),
        spread=[count for (count,) in database.rows("report/groups/spread")],
    )
    with output_file(path) as file:
        file.write(page)


def _named_rows(database: Database, step: str) -> list[dict[str, Any]]:
    result = database.execute(step)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def _genes_as_json(database: Database) -> str:
    """A column at a time, since a large set has millions of genes."""
    columns = database.execute("report/groups/genes").fetchnumpy()
    members = (f'"{name}":{json.dumps(own.tolist(), separators=(",", ":"))}' for name, own in columns.items())
    return "{" + ",".join(members) + "}"


def _evenly_spaced(names: list[str], most: int) -> list[str]:
    count = min(len(names), most)
    return [names[number * len(names) // count] for number in range(count)]


def _heat_map(database: Database, names: list[str]) -> dict[str, Any]:
    places = {name: place for place, name in enumerate(names)}
    matrices = {kind: [[0] * len(names) for _ in names] for kind in ("shared", "jaccard", "identity")}
    for one, two, *values in database.rows("report/groups/similarity", genomes=names):
        for matrix, value in zip(matrices.values(), values, strict=True):
            matrix[places[one]][places[two]] = round(value or 0, 3)
    return {"names": names, **matrices}
