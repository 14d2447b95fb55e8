"""The gene trees as columns, from which millions of nodes become text without a loop over them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.exports.groups.genes import batch_bounds


class Forest(NamedTuple):
    """Binary trees, one after another, each in preorder. So the first child of a node is the next row."""

    orthogroup: np.ndarray
    node: np.ndarray  # its number in the database
    parent: np.ndarray  # a row; -1 at a root
    is_duplication: np.ndarray
    species: np.ndarray  # the node of the species tree, in preorder
    length: np.ndarray  # NaN if it has none
    first_leaf: np.ndarray
    leaves: np.ndarray  # how many lie below it; 1 for a leaf

    def pruned(self, is_kept_leaf: np.ndarray) -> "Forest":
        """Without the other leaves, and without the nodes that no longer part any."""
        is_kept = self.leaves == 1
        is_kept[is_kept] = is_kept_leaf[self.first_leaf[is_kept]]
        kept_before = np.append(0, np.cumsum(is_kept))
        leaves = kept_before[subtree_ends(self.leaves)] - kept_before[:-1]
        inner = np.flatnonzero(self.leaves > 1)
        is_kept[inner] = (leaves[inner + 1] > 0) & (leaves[inner + 1] < leaves[inner])

        parent, length = self.parent.copy(), self.length.copy()
        while len(orphans := np.flatnonzero((parent >= 0) & ~is_kept[parent])):
            length[orphans] += length[parent[orphans]]
            parent[orphans] = parent[parent[orphans]]
        length[parent < 0] = np.nan
        new_row = np.cumsum(is_kept) - 1
        whole = self._replace(parent=np.where(parent < 0, -1, new_row[parent]), length=length, leaves=leaves)
        return Forest(*(column[is_kept] for column in whole))


def read_forests(database: Database) -> Iterator[Forest]:
    """The trees of all orthogroups in order, a batch at a time."""
    columns = database.execute("exports/groups/gene_tree_nodes").fetchnumpy()
    whole = Forest(**{name: np.asarray(column) for name, column in columns.items()})
    bounds = np.append(np.flatnonzero(whole.parent < 0), len(whole.parent))
    for first, end in batch_bounds(bounds):
        own = Forest(*(column[bounds[first] : bounds[end]] for column in whole))
        root = np.arange(len(own.node)) - own.node
        yield own._replace(parent=np.where(own.parent < 0, -1, root + own.parent))


def subtree_ends(leaves: np.ndarray) -> np.ndarray:
    """The row after each node's last descendant."""
    return np.asarray(np.arange(len(leaves)) + 2 * leaves - 1)


def ancestors_among(leaves: np.ndarray, is_counted: np.ndarray) -> np.ndarray:
    """How many of the counted nodes lie above each node."""
    ended = np.bincount(subtree_ends(leaves)[is_counted], minlength=len(leaves) + 1)[:-1]
    return np.asarray(np.cumsum(is_counted) - is_counted - np.cumsum(ended))


def nested_text(leaves: np.ndarray, openings: np.ndarray, closings: np.ndarray) -> str:
    """Each node's opening, the text of its children, and its closing."""
    opens_at = 2 * np.arange(len(leaves)) - ancestors_among(leaves, leaves > 1)
    nodes_below = 2 * (leaves - 1)
    pieces = np.empty(2 * len(leaves), object)
    pieces[opens_at] = openings
    pieces[opens_at + 2 * nodes_below + 1] = closings
    return "".join(pieces.tolist())
