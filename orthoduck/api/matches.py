"""Matches, the summary, and the user's own SQL."""

import logging
from collections.abc import Iterator
from typing import Any

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna, require_ems
from orthoduck.database.files import reading_any
from orthoduck.database.queries import Parameters, checked_query, stream_rows
from orthoduck.database.schema import holds_groups
from orthoduck.errors import OrthoduckError
from orthoduck.runtime import limits
from orthoduck.runtime.resources import format_size

_FRAME_BYTES_PER_MATCH = 300


class MatchMethods(ComparisonFile):
    def nems(self, *, min_length: int = 0) -> pd.DataFrame:
        """The non-embedded matches, in the order of genome 1."""
        return self._matches("nem", range(1, 5), min_length)

    def mums(self, *, min_length: int = 0) -> pd.DataFrame:
        """The nems whose string is unique in both genomes."""
        return self._matches("mum", range(1, 2), min_length)

    def ems(self, *, min_length: int = 0) -> pd.DataFrame:
        """The embedded matches. The comparison must have kept "all"."""
        return self._matches("em", range(5, 7), min_length)

    def _matches(self, view: str, categories: range, min_length: int) -> pd.DataFrame:
        with self._reading() as database:
            require_dna(database)
            if view == "em":
                require_ems(database)
            database.execute("database/summary/stage_categories", min_length=min_length)
            count = database.value("database/summary/count_matches", categories=list(categories))
            size = count * _FRAME_BYTES_PER_MATCH
            if size > self._resources.memory:
                raise OrthoduckError(
                    f"The {count:,} {view}s would take about {format_size(size)} as a DataFrame. "
                    "Raise min_length or the memory, or select some with sql()."
                )
            if count >= limits.MANY_ROWS:
                logging.getLogger("orthoduck").warning(
                    f"Listing {count:,} {view}s, in about {format_size(size)}."
                )
            return database.frame("database/matches/list", view=view, min_length=min_length)

    def sequences(self) -> pd.DataFrame:
        """The sequences of both genomes, in the order of their files."""
        with self._reading() as database:
            return database.frame("database/genomes/sequences")

    def summary(self) -> pd.DataFrame:
        """One row: the inputs, the parameters, and the counts of matches, genes and orthologs.

        For a set of genomes: the counts of genes, groups and events, and how the species tree was rooted.
        """
        with self._reading_any() as database:
            if holds_groups(database):
                return database.frame("database/groups/summary")
            database.execute("database/summary/stage_categories", min_length=0)
            return database.frame("database/summary/summary")

    def sql(self, query: str, parameters: Parameters = None) -> pd.DataFrame:
        """The result of a query, with `?` or `$name` bound to `parameters`. The database is read-only."""
        with reading_any(self.path, self._resources) as database:
            return database.connection.execute(checked_query(query), parameters).df()

    def rows(self, query: str, parameters: Parameters = None) -> Iterator[tuple[Any, ...]]:
        """Like `sql`, for results of any size: yields the column names, and then one row at a time."""
        return stream_rows(self.path, self._resources, query, parameters)
