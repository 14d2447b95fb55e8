"""The genes of a set of genomes, held once for all the files that list them."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.exports.spreadsheet import guarded_cell

_GENES_PER_BATCH = 1 << 17


class Groups(NamedTuple):
    """Group i has the members from bounds[i] to bounds[i + 1]: ranks of genes, in rising order."""

    numbers: np.ndarray
    bounds: np.ndarray
    members: np.ndarray

    def labels(self) -> list[str]:
        return [f"OG{number:07}" for number in self.numbers.tolist()]

    def each(self) -> Iterator[np.ndarray]:
        return (self.members[start:end] for start, end in pairwise(self.bounds.tolist()))

    def batches(self) -> Iterator["Groups"]:
        for first, end in batch_bounds(self.bounds):
            bounds = self.bounds[first : end + 1]
            yield Groups(self.numbers[first:end], bounds - bounds[0], self.members[bounds[0] : bounds[-1]])


def batch_bounds(bounds: np.ndarray) -> Iterator[tuple[int, int]]:
    """Ranges of consecutive items, each small enough to be turned into text at once."""
    firsts = np.unique(bounds[:-1] // _GENES_PER_BATCH, return_index=True)[1]
    return pairwise([*firsts.tolist(), len(bounds) - 1])


def joined(pieces: np.ndarray) -> str:
    """An array of texts, row by row."""
    return "".join(pieces.ravel().tolist())


class GeneList:
    """Genes go by their ranks in the order of the tables: by the genome's name, and then by id."""

    def __init__(self, database: Database) -> None:
        self.genomes = [name for (name,) in database.rows("database/groups/names")]
        columns = database.execute("exports/groups/genes").fetchnumpy()
        self._columns = {name: np.asarray(column) for name, column in columns.items()}
        self.column = self._columns["column"]  # of its genome
        self.gene_id = self._columns["gene_id"]
        self.protein_id = self._columns["protein_id"]
        self.length = self._columns["length"]
        self.is_sound = self._columns["is_sound"]
        self.whole_gene = self._columns["whole_gene"]  # a number that the pieces of one gene share
        self.has_plain_id = self._columns["has_plain_id"]  # no format needs to quote or guard it
        leaf = self._columns["leaf"]
        self.rank_of_leaf = np.argsort(leaf)[np.count_nonzero(leaf < 0) :]
        self._tabs = np.array(["\t" * count for count in range(len(self.genomes) + 1)], object)

    def orthogroups(self) -> Groups:
        return _grouped_by(self._columns["orthogroup"])

    def unassigned(self) -> Groups:
        return _grouped_by(self._columns["label"])

    def pangenome(self) -> Groups:
        """The orthogroups and the unassigned genes."""
        return _grouped_by(np.maximum(self._columns["orthogroup"], self._columns["label"]))

    def lineal_groups(self) -> Groups:
        return _grouped_by(self._columns["lineal_group"])

    def clades(self, first_leaf: np.ndarray, end_leaf: np.ndarray) -> Groups:
        sizes = end_leaf - first_leaf
        bounds = np.append(0, np.cumsum(sizes))
        leaves = np.arange(bounds[-1]) + np.repeat(first_leaf - bounds[:-1], sizes)
        clade_offsets = np.repeat(np.arange(len(sizes)) * len(self.column), sizes)
        members = np.sort(clade_offsets + self.rank_of_leaf[leaves]) - clade_offsets
        return Groups(np.arange(len(sizes)), bounds, members)

    def cells(self, members: np.ndarray, separator: str = ", ") -> list[str]:
        """A cell for each genome, with the ids of its members."""
        row = np.full(len(self.genomes), "", object)
        columns = self.column[members]
        row[columns] = self.gene_id[members]
        for column in set(columns[1:][columns[1:] == columns[:-1]].tolist()):
            start, end = columns.searchsorted([column, column + 1])
            row[column] = separator.join(self.gene_id[members[start:end]])
        return list(row.tolist())

    def lines(self, openings: list[str], groups: Groups) -> Iterator[str]:
        """For each group its opening and its guarded `cells`, parted by tabs. Many lines come as one text."""
        done = 0
        for batch in groups.batches():
            yield self._lines(np.array(openings[done : done + len(batch.numbers)], object), batch)
            done += len(batch.numbers)

    def _lines(self, openings: np.ndarray, groups: Groups) -> str:
        """Most cells may be empty, so only the members are visited: each follows its tabs, or a comma."""
        columns, firsts, lasts = self.column[groups.members], groups.bounds[:-1], groups.bounds[1:] - 1
        steps = np.diff(columns, prepend=0)
        steps[firsts] = columns[firsts] + 1
        before = np.where(steps > 0, self._tabs[steps], ", ")
        ids = self.gene_id[groups.members]
        cell_bounds = np.append(np.flatnonzero(steps), len(steps))
        odd_members = np.flatnonzero(~self.has_plain_id[groups.members])
        for cell in np.unique(cell_bounds.searchsorted(odd_members, "right") - 1).tolist():
            start, end = cell_bounds[cell : cell + 2]
            ids[start] = guarded_cell(", ".join(ids[start:end]))
            ids[start + 1 : end] = before[start + 1 : end] = ""
        before[firsts] = openings + before[firsts]
        ids[lasts] += self._tabs[len(self.genomes) - 1 - columns[lasts]] + "\n"
        return joined(np.column_stack([before, ids]))


def _grouped_by(numbers: np.ndarray) -> Groups:
    ranks = np.argsort(numbers, kind="stable")[np.count_nonzero(numbers < 0) :]
    distinct, starts = np.unique(numbers[ranks], return_index=True)
    return Groups(distinct, np.append(starts, len(ranks)), ranks)
