"""Make the user's species tree fit for dating duplications: binary, and with lengths from the markers."""

import itertools
import math

import numpy as np

from orthoduck.parameters.phylogeny import SPECIES_TREE
from orthoduck.phylogeny.gene_order import evenly_sampled
from orthoduck.phylogeny.joining import relaxed_linkage
from orthoduck.phylogeny.markers import Markers
from orthoduck.phylogeny.results import NONE, SpeciesTree
from orthoduck.phylogeny.rooting import split_root_branch
from orthoduck.phylogeny.unrooted import branches_from, build_unrooted


def fit_given_tree(given: SpeciesTree, markers: Markers) -> SpeciesTree:
    children: list[list[int]] = [[] for _ in given.parent]
    for node, parent in enumerate(given.parent.tolist()):
        if parent != NONE:
            children[parent].append(node)
    samples = [[genome] for genome in given.genome.tolist()]  # a few genomes below each node

    def between(one: int, other: int) -> float:
        genomes, others = np.meshgrid(samples[one], samples[other])
        return float(markers.distances(genomes.ravel(), others.ravel()).mean())

    for node in reversed(range(len(given.parent))):
        if len(children[node]) > 2:
            nodes = children[node]
            if len(nodes) <= SPECIES_TREE.max_joined_genomes:
                distances = np.zeros((len(nodes), len(nodes)))
                for one, other in itertools.combinations(range(len(nodes)), 2):
                    distances[one, other] = distances[other, one] = between(nodes[one], nodes[other])
                joins = relaxed_linkage(distances, rate_weight=0.0).pairs()
            else:
                joins = _join_many([samples[own][0] for own in nodes], _outgroup(given, node), markers)
            *inner, (left, right) = joins
            for one, other in inner:
                children.append([nodes[one], nodes[other]])
                samples.append(evenly_sampled(samples[nodes[one]] + samples[nodes[other]]))
                nodes.append(len(children) - 1)
            children[node] = [nodes[left], nodes[right]]
        if children[node]:
            samples[node] = evenly_sampled([genome for child in children[node] for genome in samples[child]])

    order, parent_of = [], {0: NONE}
    waiting = [0]
    while waiting:
        order.append(waiting.pop())
        parent_of |= dict.fromkeys(children[order[-1]], order[-1])
        waiting += reversed(children[order[-1]])

    # From each node to its genomes, the mean length is its `height`. Three-point formulas give the branches.
    height, length = dict.fromkeys(order, 0.0), {0: math.nan}
    for node in reversed(order):
        if not children[node]:
            continue
        left, right = children[node]
        across = between(left, right)
        both_branches = max(across - height[left] - height[right], 0)
        if node == 0:
            length[left] = split_root_branch(both_branches, height[left], height[right])
        else:
            (sister,) = (other for other in children[parent_of[node]] if other != node)
            to_left = (across + between(left, sister) - between(right, sister)) / 2
            length[left] = min(max(to_left - height[left], 0), both_branches)
        length[right] = both_branches - length[left]
        height[node] = (height[left] + height[right] + both_branches) / 2

    number = {NONE: NONE} | {node: at for at, node in enumerate(order)}
    is_given = [node < len(given.parent) for node in order]
    return SpeciesTree(
        parent=np.array([number[parent_of[node]] for node in order]),
        genome=np.array(
            [given.genome[node] if own else NONE for node, own in zip(order, is_given, strict=True)]
        ),
        length=np.array([length[node] for node in order]),
        support=np.array(
            [given.support[node] if own else math.nan for node, own in zip(order, is_given, strict=True)]
        ),
    )


def _outgroup(tree: SpeciesTree, node: int) -> int:
    """A genome of the node's sister. The root, which has none, has only two children."""
    sister = next(other for other in np.flatnonzero(tree.parent == tree.parent[node]) if other != node)
    return int(next(genome for genome in tree.genome[sister:] if genome != NONE))


def _join_many(genomes: list[int], outgroup: int, markers: Markers) -> list[tuple[int, int]]:
    """Joins as `joining` gives them, without the distances of all pairs."""
    tree = build_unrooted(markers._replace(starts=markers.starts[[*genomes, outgroup]]))
    (top,) = tree[len(genomes)]  # the outgroup's one neighbour
    downward = branches_from(tree, (top, len(genomes)))
    number = {leaf: leaf for leaf in range(len(genomes))}
    joins: list[tuple[int, int]] = []
    for node, parent in reversed(downward):
        if node not in number:
            left, right = (number[child] for child in tree[node] if child != parent)
            number[node] = len(genomes) + len(joins)
            joins.append((left, right))
    return joins
