"""Gene orthologs, and the evidence behind them."""

import pandas as pd

from orthoduck.analyses.concordance import VIEW_OF_METHOD
from orthoduck.api.base import ComparisonFile, check_choice, require_genes


class OrthologMethods(ComparisonFile):
    def orthologs(self, method: str = "best") -> pd.DataFrame:
        """Orthologous gene pairs: "best" from all the evidence, or the paper's "rbh" with its ties."""
        view = VIEW_OF_METHOD[check_choice("method", method, list(VIEW_OF_METHOD))]
        with self._reading() as database:
            require_genes(database)
            return database.frame("genes/list_calls", view=view)
