"""The genes of a set of genomes, held once for all the files that list them."""

from collections.abc import Iterator

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.exports.spreadsheet import guarded_cell


class GeneList:
    """Genes go by their ranks in the order of the tables: by the genome's name, and then by id.

    The members of a group are an array of ranks, in rising order.
    """

    def __init__(self, database: Database) -> None:
        self.genomes = [name for (name,) in database.rows("database/groups/names")]
        columns = database.execute("exports/groups/genes").fetchnumpy()
        self._columns = {name: np.asarray(column) for name, column in columns.items()}
        self.column = self._columns["column"]  # of its genome
        self.gene_id = self._columns["gene_id"]
        self.protein_id = self._columns["protein_id"]
        self.rank_of_key = np.argsort(self._columns["gene_key"])
        leaf = self._columns["leaf"]
        self._rank_of_leaf = np.argsort(leaf)[np.count_nonzero(leaf < 0) :]
        self.guarded_id = np.array(list(map(guarded_cell, self.gene_id.tolist())), object)

    def orthogroups(self) -> Iterator[tuple[str, np.ndarray]]:
        return ((f"OG{number:07}", members) for number, members in self._grouped_by("orthogroup"))

    def unassigned(self) -> Iterator[tuple[str, np.ndarray]]:
        return ((f"OG{number:07}", members) for number, members in self._grouped_by("label"))

    def lineal_groups(self) -> Iterator[tuple[int, np.ndarray]]:
        return self._grouped_by("lineal_group")

    def clade(self, first_leaf: int, end_leaf: int) -> np.ndarray:
        return np.sort(self._rank_of_leaf[first_leaf:end_leaf])

    def cells(self, members: np.ndarray, *, guarded: bool = True) -> list[str]:
        """A cell for each genome, with its members joined by commas."""
        row = np.full(len(self.genomes), "", object)
        columns = self.column[members]
        row[columns] = (self.guarded_id if guarded else self.gene_id)[members]
        for column in set(columns[1:][columns[1:] == columns[:-1]].tolist()):
            start, end = columns.searchsorted([column, column + 1])
            joined = ", ".join(self.gene_id[members[start:end]])
            row[column] = guarded_cell(joined) if guarded else joined
        return list(row.tolist())

    def _grouped_by(self, kind: str) -> Iterator[tuple[int, np.ndarray]]:
        numbers = self._columns[kind]
        ranks = np.argsort(numbers, kind="stable")[np.count_nonzero(numbers < 0) :]
        groups, starts, sizes = np.unique(numbers[ranks], return_index=True, return_counts=True)
        for number, start, size in zip(groups.tolist(), starts.tolist(), sizes.tolist(), strict=True):
            yield number, ranks[start : start + size]
