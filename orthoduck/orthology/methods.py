"""The three sets of orthologs that a database offers."""

from orthoduck.database.steps import Database

VIEW_OF_METHOD = {"best": "ortholog", "all": "ortholog_pair", "rbh": "rbh"}


def prepared_view(database: Database, method: str) -> str:
    if method == "all":
        from orthoduck.orthology.comparison import supply_families

        supply_families(database)
    return VIEW_OF_METHOD[method]
