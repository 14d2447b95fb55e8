"""Measure the ortholog calls against published ortholog sets."""

import os
from pathlib import Path

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna, require_genes
from orthoduck.api.choices import check_choice
from orthoduck.database.steps import Database
from orthoduck.errors import OrthoduckError
from orthoduck.evaluation.references.changes import Release, follow, load_release
from orthoduck.evaluation.references.concordance import (
    list_discrepancies,
    measure,
    stage_calls,
)
from orthoduck.evaluation.references.storing import annotation_ids, store_reference
from orthoduck.orthology.methods import VIEW_OF_METHOD
from orthoduck.readers.references.detect import read_reference
from orthoduck.readers.references.pairs import Request
from orthoduck.readers.streams import PathLike


class ReferenceMethods(ComparisonFile):
    def add_reference(
        self,
        *paths: PathLike,
        name: str | None = None,
        species1: str | None = None,
        species2: str | None = None,
        column1: str | int | None = None,
        column2: str | int | None = None,
    ) -> pd.DataFrame:
        """Import an ortholog set, in place of any of the same name, and count its pairs by type.

        A path is a Compara dump's folder, Ensembl's homology TSV, a BioMart export, an OrthoFinder table
        or a list of pairs. The name defaults to that of the first path. Species and columns (a heading,
        or a number from 1) are told from the annotations' gene ids, unless they are named.
        """
        if not all(isinstance(path, str | os.PathLike) for path in paths):
            raise OrthoduckError("Give each path as an argument of its own, as in add_reference(*paths).")
        if not paths:
            raise OrthoduckError("No reference was given. Name at least one file or folder.")
        with self._reading() as database:
            require_genes(database)
            request = Request(annotation_ids(database), (species1, species2), (column1, column2))
        reference = read_reference(paths, request)
        with self._writing() as database:
            return store_reference(database, name, reference)

    def concordance(self, reference: str | None = None, *, method: str = "best") -> pd.DataFrame:
        """Selectivity and sensitivity by ortholog type, then the pairs found, missed and contradicted.

        The reference need not be named if there is only one. `method` is "best", "all" or "rbh".
        """
        with self._reading() as database:
            return measure(database, reference, _checked(database, method))

    def discrepancies(self, reference: str | None = None, *, method: str = "best") -> pd.DataFrame:
        """Each call that the reference lacks, and each of its pairs that was missed, with the kind."""
        with self._reading() as database:
            return list_discrepancies(database, reference, _checked(database, method))

    def changes(
        self,
        new: ComparisonFile | PathLike | None = None,
        *,
        old_reference: str | None = None,
        new_reference: str | None = None,
        method: str = "best",
        summary: bool = False,
    ) -> pd.DataFrame:
        """Follow the calls to a newer database, from one reference to another, or both at once.

        A call is gained, lost or surviving, and the new reference may have confirmed or retracted it.
        Each reference is looked up in its own database. `summary` gives counts in place of pairs.
        """
        if new is None and None in (old_reference, new_reference):
            raise OrthoduckError(
                "There is nothing to compare. "
                "Give a second database, or both --old-reference and --new-reference."
            )
        if not isinstance(new, ComparisonFile):
            new = self if new is None else ComparisonFile(Path(new), self._resources)
        earlier = _release(self, method, old_reference, "--old-reference")
        later = _release(new, method, new_reference, "--new-reference")
        with self._reading() as database:
            return follow(database, earlier, later, summary=summary)


def _checked(database: Database, method: str) -> str:
    require_genes(database)
    if method == "rbh":
        require_dna(database)
    return check_choice("method", method, list(VIEW_OF_METHOD))


def _release(comparison: ComparisonFile, method: str, reference: str | None, option: str) -> Release:
    with comparison._reading() as database:
        stage_calls(database, _checked(database, method))
        return load_release(database, reference, option)
