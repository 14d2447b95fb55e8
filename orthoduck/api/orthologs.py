"""Gene orthologs, and the evidence behind them."""

from collections.abc import Iterable

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna, require_genes
from orthoduck.api.choices import check_choice
from orthoduck.database.group_queries import explain_genes, ortholog_results
from orthoduck.database.schema import holds_groups
from orthoduck.database.text import as_text
from orthoduck.errors import InputError
from orthoduck.orthology.methods import VIEW_OF_METHOD, prepared_view


class OrthologMethods(ComparisonFile):
    def orthologs(self, method: str = "best", *, genomes: str | Iterable[str] = ()) -> pd.DataFrame:
        """Orthologous gene pairs: "best" one-to-one, "all" with co-orthologs, or the paper's "rbh".

        In a set of genomes, each two come once, and "best" gives the pairs that are lineal or one-to-one.

        Args:
            genomes: for a set: one name gives its pairs with all others, and several those among them.
        """
        check_choice("method", method, list(VIEW_OF_METHOD))
        chosen = [genomes] if isinstance(genomes, str) else list(map(str, genomes))
        with self._reading_any() as database:
            if holds_groups(database):
                frames = [result.df() for result in ortholog_results(database, method, chosen)]
                pairs = pd.concat([own for own in frames if len(own)] or frames[:1], ignore_index=True)
                return pairs.astype({"is_lineal": "boolean"})
            if chosen:
                raise InputError(
                    self.path, "--genome chooses among many genomes, and this is a pair. Omit it."
                )
            require_genes(database)
            if method == "rbh":
                require_dna(database)
            return database.frame("orthology/hits/list_calls", view=prepared_view(database, method))

    def why(self, genes: str | Iterable[str] = (), *, method: str = "best") -> pd.DataFrame:
        """The best partner of each gene, given by id or name, and why the pair was called or not.

        With no gene given, it lists every gene that has no ortholog. The columns `expected_*` tell where a
        missing partner should lie. After `lift`, two more are its verdict.

        In a set of genomes it tells the gene's groups, how many genomes have an ortholog, and the branch and
        the role of its latest duplication; or why it is unassigned, with its nearest homolog.
        """
        check_choice("method", method, list(VIEW_OF_METHOD))
        asked = [genes] if isinstance(genes, str) else list(map(str, genes))
        with self._reading_any() as database:
            if holds_groups(database):
                return explain_genes(database, method, asked).df()
            require_genes(database)
            if method == "rbh":
                require_dna(database)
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
