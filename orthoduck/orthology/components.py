"""Connected components, in SQL."""

from orthoduck.database.steps import Database
from orthoduck.orthology import steps


def label_components(database: Database) -> None:
    """From the temporary table edge(node, other) to component(node, label): the least node connected."""
    steps.START_COMPONENTS.run(database)
    while steps.SPREAD_LABELS.run(database):
        pass
