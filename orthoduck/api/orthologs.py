"""Gene orthologs, and the evidence behind them."""

from collections.abc import Iterable

import pandas as pd

from orthoduck.api.base import ComparisonFile, check_choice, require_dna, require_genes
from orthoduck.database.text import as_text
from orthoduck.errors import InputError
from orthoduck.evaluation.references.concordance import VIEW_OF_METHOD


class OrthologMethods(ComparisonFile):
    def orthologs(self, method: str = "best") -> pd.DataFrame:
        """Orthologous gene pairs: "best" from all the evidence, or the paper's "rbh" with its ties."""
        view = VIEW_OF_METHOD[check_choice("method", method, list(VIEW_OF_METHOD))]
        with self._reading() as database:
            require_genes(database)
            if method == "rbh":
                require_dna(database)
            return database.frame("orthology/hits/list_calls", view=view)

    def why(self, genes: str | Iterable[str] = (), *, method: str = "best") -> pd.DataFrame:
        """The best partner of each gene, given by id or name, and why the pair was called or not.

        With no gene given, it lists every gene that has no ortholog.
        """
        check_choice("method", method, list(VIEW_OF_METHOD))
        with self._reading() as database:
            require_genes(database)
            if method == "rbh":
                require_dna(database)
            asked = [genes] if isinstance(genes, str) else list(map(str, genes))
            if (
                unknown := database.value("orthology/why/find_genes", genes=list(map(as_text, asked)))
            ) is not None:
                problem = f"no gene has the id or name {unknown!r}. `orthoduck genes` lists them."
                raise InputError(self.path, problem)
            database.execute(f"orthology/why/take_{method}")
            return database.frame("orthology/why/explain")

    def copies(self) -> pd.DataFrame:
        """The co-orthologs of each duplicated gene: lineal, collateral or undecided, with the evidence."""
        from orthoduck.orthology.copies import list_copies

        with self._reading() as database:
            require_genes(database)
            require_dna(database)
            return list_copies(database)
