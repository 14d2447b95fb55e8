"""What a dot plot of genes draws: the orthologs, and their synteny blocks."""

from dataclasses import dataclass

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.orthology.methods import prepared_view
from orthoduck.report.layout import Axis, window_of
from orthoduck.synteny.gene_blocks import stage_gene_blocks

PIECE_STEPS = 8  # from pair to pair, in each straight piece of a block's band


@dataclass(frozen=True)
class GeneDots:
    pairs: pd.DataFrame
    blocks: pd.DataFrame


def choose_pairs(database: Database) -> int:
    """Fill the tables drawn_pair and gene_block. Returns the number of orthologs that have positions."""
    if database.value("report/annotated_genomes") < 2:
        return 0
    prepared_view(database, "all")
    stage_gene_blocks(database)
    return int(database.value("report/genes/choose_pairs"))


def load_gene_dots(database: Database, axes: list[Axis]) -> GeneDots:
    window = window_of(axes)
    return GeneDots(
        pairs=database.frame("report/genes/pairs", **window),
        blocks=database.frame("report/genes/blocks", piece_steps=PIECE_STEPS, **window),
    )
