"""Trees from distances. A tree is a list of joins: leaves are nodes 0 to n - 1, and join i makes n + i."""

from typing import NamedTuple

import numpy as np

from orthoduck.runtime.jit import kernel


class Joins(NamedTuple):
    left: np.ndarray
    right: np.ndarray
    left_length: np.ndarray
    right_length: np.ndarray

    def pairs(self) -> list[tuple[int, int]]:
        return list(zip(self.left.tolist(), self.right.tolist(), strict=True))


def neighbour_joining(distances: np.ndarray) -> Joins:
    """Saitou and Nei's. The tree is unrooted: its last join lies anywhere."""
    return _join(distances, rate_weight=1.0, by_size=False)


def relaxed_linkage(distances: np.ndarray, rate_weight: float) -> Joins:
    """Average linkage, with a share of neighbour joining's allowance for fast lineages. It has a root."""
    return _join(distances, rate_weight, by_size=True)


def _join(distances: np.ndarray, rate_weight: float, *, by_size: bool) -> Joins:
    count = len(distances)
    joins = Joins(*np.zeros((2, count - 1), np.int64), *np.zeros((2, count - 1)))
    work = np.arange(count), np.ones(count), np.zeros(count)
    _join_all(np.array(distances, np.float64), rate_weight, by_size, *work, joins)
    return joins


@kernel
def _join_all(
    distances: np.ndarray,
    rate_weight: float,
    by_size: bool,
    nodes: np.ndarray,
    sizes: np.ndarray,
    divergence: np.ndarray,
    joins: Joins,
) -> None:
    """The first `left` rows and columns are those of the nodes that are still to be joined."""
    count = len(nodes)
    for join in range(count - 1):
        left = count - join
        for one in range(left):
            total = 0.0
            for other in range(left):
                total += distances[one, other]
            divergence[one] = total / max(left - 2, 1)

        first, second, least = 0, 1, np.inf
        for one in range(left):
            for other in range(one + 1, left):
                criterion = distances[one, other] - rate_weight * (divergence[one] + divergence[other])
                if criterion < least - 1e-12:  # rounding must not break a tie
                    first, second, least = one, other, criterion

        between = distances[first, second]
        first_length = min(
            max((between + divergence[first] - divergence[second]) / 2, 0.0), max(between, 0.0)
        )
        joins.left[join], joins.left_length[join] = nodes[first], first_length
        joins.right[join], joins.right_length[join] = nodes[second], max(between - first_length, 0.0)

        share = sizes[first] / (sizes[first] + sizes[second]) if by_size else 0.5
        below = 0.0 if by_size else between / 2
        for other in range(left):
            distance = share * distances[first, other] + (1 - share) * distances[second, other] - below
            distances[first, other] = distances[other, first] = distance
        distances[first, first] = 0.0
        nodes[first] = count + join
        sizes[first] += sizes[second]

        last = left - 1
        for other in range(left):
            distances[second, other] = distances[other, second] = distances[last, other]
        distances[second, second] = 0.0
        nodes[second], sizes[second] = nodes[last], sizes[last]
