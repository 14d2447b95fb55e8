"""Gene orthologs, and the evidence behind them."""

from collections.abc import Iterable

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna, require_genes
from orthoduck.api.choices import check_choice
from orthoduck.database.text import as_text
from orthoduck.errors import InputError
from orthoduck.orthology.methods import VIEW_OF_METHOD, prepared_view


class OrthologMethods(ComparisonFile):
    def orthologs(self, method: str = "best") -> pd.DataFrame:
        """Orthologous gene pairs: "best" one-to-one, "all" with co-orthologs, or the paper's "rbh"."""
        check_choice("method", method, list(VIEW_OF_METHOD))
        with self._reading() as database:
            require_genes(database)
            if method == "rbh":
                require_dna(database)
            return database.frame("orthology/hits/list_calls", view=prepared_view(database, method))

    def why(self, genes: str | Iterable[str] = (), *, method: str = "best") -> pd.DataFrame:
        """The best partner of each gene, given by id or name, and why the pair was called or not.

        With no gene given, it lists every gene that has no ortholog. The columns `expected_*` tell where a
        missing partner should lie. After `lift`, two more are its verdict.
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
            prepared_view(database, "rbh" if method == "rbh" else "all")
            database.execute(f"orthology/why/take_{'rbh' if method == 'rbh' else 'best'}")
            frame = database.frame("orthology/why/explain", method=method)
            return (
                frame
                if database.value("lifting/has_fates")
                else frame.drop(columns=["lift_status", "lift_cause"])
            )

    def copies(self) -> pd.DataFrame:
        """The co-orthologs of each duplicated gene: lineal, collateral or undecided, with the evidence."""
        with self._reading() as database:
            require_genes(database)
            prepared_view(database, "all")
            return database.frame("orthology/families/list_copies")
