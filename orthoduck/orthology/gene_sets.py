"""Compare two sets of coding genes by their proteins and their order, without a database file."""

from typing import NamedTuple

import numpy as np

from orthoduck.database.files import scratch
from orthoduck.database.schema import PAIR
from orthoduck.orthology.comparison import GeneComparison
from orthoduck.runtime.resources import Resources

Links = dict[str, np.ndarray]  # the columns of the step orthology/orthogroups/list_links


class GeneSet(NamedTuple):
    """The genes of one genome that have a protein, in order of position."""

    sequence: np.ndarray  # numbered from 0; a gene without a place has one of its own
    start: np.ndarray
    end: np.ndarray
    strand: np.ndarray  # 1, -1, or 0 if unknown
    letters: list[str]


def compare_gene_sets(one: GeneSet, two: GeneSet, resources: Resources) -> Links:
    keys = np.concatenate([2 * np.arange(len(own.letters)) + side for side, own in enumerate((one, two))])
    columns = {name: np.concatenate([getattr(one, name), getattr(two, name)]) for name in GeneSet._fields[:4]}
    columns |= {"gene_key": keys, "letters": np.array(one.letters + two.letters, object)}
    with scratch(resources) as database:
        PAIR.create(database)
        with database.staged(given_gene=columns):
            database.execute("orthology/orthogroups/take_genes")
        GeneComparison(database).run()
        links = database.execute("orthology/orthogroups/list_links").fetchnumpy()
    return {name: np.asarray(column) for name, column in links.items()}
