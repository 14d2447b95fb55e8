"""Recompute all that follows from the genes."""

from orthoduck.analyses.hits import score_hits
from orthoduck.database.steps import Database


def call_orthologs(database: Database) -> None:
    score_hits(database)
