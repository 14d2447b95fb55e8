"""Place genomes on the branches of a backbone tree, by their distances to its leaves.

A genome goes where it lengthens the tree least, as in balanced minimum evolution (Desper and Gascuel 2002).
If the distances fit a tree, that is its true branch, with or without a clock.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np


class End(NamedTuple):
    """One end of a branch."""

    node: int
    anchor: int  # the nearest leaf on its side
    to_anchor: float


class Placement(NamedTuple):
    ends: tuple[End, End]
    genomes: list[int]


def place_genomes(
    backbone: Mapping[int, Mapping[int, float]],
    genomes: list[int],
    leaves: list[int],
    distances: np.ndarray,
    tolerance: float,
) -> Iterator[Placement]:
    """`backbone` has each node's neighbours with their branch lengths, and `distances` a row for each of its
    `leaves` and a column for each of the `genomes`, which include them. Branches within `tolerance` tie."""
    column = {genome: at for at, genome in enumerate(genomes)}
    leaf_columns = [column[leaf] for leaf in leaves]

    @cache
    def weights(node: int, away: int) -> np.ndarray:
        """Of the leaves behind a node. Both children count alike, whatever their sizes."""
        behind = [weights(child, node) for child in backbone[node] if child != away]
        return np.asarray(np.mean(behind, axis=0) if behind else np.equal(leaves, node), float)

    @cache
    def nearest(node: int, away: int) -> tuple[float, int]:
        behind = [(length, nearest(own, node)) for own, length in backbone[node].items() if own != away]
        return min(((length + further, leaf) for length, (further, leaf) in behind), default=(0.0, node))

    def end(node: int, away: int) -> End:
        length, leaf = nearest(node, away)
        return End(node, leaf, length)

    branches = [(one, other) for one in backbone for other in backbone[one] if one < other]
    one_side = np.array([weights(one, other) for one, other in branches])
    other_side = np.array([weights(other, one) for one, other in branches])
    across = ((one_side @ distances[:, leaf_columns]) * other_side).sum(axis=1)
    costs = (one_side + other_side) @ distances - across[:, None]

    placed: list[list[int]] = [[] for _ in branches]
    for turn, at in enumerate(np.setdiff1d(np.arange(len(genomes)), leaf_columns).tolist()):
        # Clones, and the rays of a star, are dealt out in turn. Otherwise one branch would get them all.
        tied = np.flatnonzero(costs[:, at] <= costs[:, at].min() + tolerance)
        placed[tied[turn % len(tied)]].append(genomes[at])
    for (one, other), own in zip(branches, placed, strict=True):
        if own:
            yield Placement((end(one, other), end(other, one)), own)
