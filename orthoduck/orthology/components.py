"""Connected components, in SQL."""

from orthoduck.database.steps import Database


def label_components(database: Database) -> None:
    """From the temporary table edge(node, other) to node(node, label): the least node of its component."""
    database.apply("orthology/start_components")
    while database.value("orthology/spread_labels"):
        pass
