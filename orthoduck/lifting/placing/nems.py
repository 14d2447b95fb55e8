"""Anchors from the nems in and beside each gene."""

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.database.steps import Database
from orthoduck.parameters.lifting import LIFT_ANCHORS, LIFT_LOCI


def count_nem_anchors(database: Database) -> int:
    """Of the whole comparison, within genes or not."""
    return database.value("lifting/count_anchors", max_nems=LIFT_ANCHORS.max_nems)


def find_nem_anchors(database: Database) -> GeneAnchors:
    """Of the genes in the table `source_gene`."""
    database.apply(
        "lifting/placing/find_nem_anchors",
        match_score=LIFT_LOCI.match_score,
        **LIFT_ANCHORS._asdict(),
    )
    columns = database.execute("lifting/placing/list_nem_anchors").fetchnumpy()
    database.execute("lifting/placing/drop_nem_anchors")
    return GeneAnchors(**{name: np.asarray(column, np.int64) for name, column in columns.items()})
