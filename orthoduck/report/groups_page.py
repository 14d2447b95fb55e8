"""The report on a set of genomes. It draws without Vega, whose import takes longer than all the rest."""

import base64
import json
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from isal import igzip

from orthoduck.database.steps import Database
from orthoduck.exports.destination import output_file
from orthoduck.version import __version__

CLASSES = {
    "single_copy": "Core, single copy",
    "other_core": "Core, with copies",
    "accessory": "Accessory",
    "unassigned": "Unassigned",
}


def write_groups_page(database: Database, path: Path) -> None:
    genomes = named_rows(database, "report/groups/genomes")
    places = {genome["genome"]: place for place, genome in enumerate(genomes)}
    shared, jaccard, identity = (np.zeros((len(places), len(places))) for _ in range(3))
    for one, two, *values in database.rows("report/groups/similarity"):
        for matrix, value in zip((shared, jaccard, identity), values, strict=True):
            matrix[places[one], places[two]] = round(value or 0, 3)
    order = neighbourly_order(jaccard)
    overview = {
        "names": list(places),
        "order": order,
        "shared": shared.astype(int).tolist(),
        "jaccard": jaccard.tolist(),
        "identity": identity.tolist(),
        "orthogroups": database.rows("report/groups/orthogroups"),
    }
    packed = igzip.compress(
        f"[{json.dumps(overview)},{database.value('report/groups/genes')}]".encode(), mtime=0
    )
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "assets"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["count"] = "{:,}".format
    page = templates.get_template("groups.html").render(
        version=__version__,
        facts=named_rows(database, "database/groups/summary")[0],
        classes=CLASSES,
        genomes=[genomes[place] for place in order],
        spread=[count for (count,) in database.rows("report/groups/spread")],
        packed=base64.b64encode(packed).decode(),
    )
    with output_file(path) as file:
        file.write(page)


def named_rows(database: Database, step: str) -> list[dict[str, Any]]:
    result = database.execute(step)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def neighbourly_order(similarity: np.ndarray) -> list[int]:
    """The leaves of the tree that average linkage gives, so that relatives stand together."""
    between, clusters = similarity.astype(float), [[place] for place in range(len(similarity))]
    np.fill_diagonal(between, -np.inf)
    one = 0
    for _ in range(len(clusters) - 1):
        one, two = sorted(divmod(int(between.argmax()), len(clusters)))
        weights = len(clusters[one]), len(clusters[two])
        between[one] = between[:, one] = np.average(between[[one, two]], axis=0, weights=weights)
        between[two] = between[:, two] = -np.inf
        clusters[one] += clusters[two]
    return clusters[one]
