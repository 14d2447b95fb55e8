"""Orthogroups of many genomes, and the lineal groups within them."""

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.database.files import scratch
from orthoduck.orthology.components import label_components
from orthoduck.orthology.gene_sets import GeneSet, Links
from orthoduck.runtime.resources import Resources

UNASSIGNED = -1
# Gives the links of each of these pairs of genomes, the lower number first, as `compare_gene_sets` would.
Comparer = Callable[[list[tuple[int, int]]], list[Links]]


class Orthogroups(NamedTuple):
    """The first three have an entry for each gene, genome after genome."""

    orthogroup: np.ndarray  # from 0, the largest first; or UNASSIGNED
    lineal_group: np.ndarray  # likewise; it has at most one gene of a genome, and lies within an orthogroup
    is_fused: np.ndarray
    compared: list[tuple[int, int, int, float]]  # two genomes, their calls, and the median identity of those


def find_orthogroups(genomes: Sequence[GeneSet], compare: Comparer, resources: Resources) -> Orthogroups:
    """The genomes must come in an order that follows from their content alone."""
    pairs = list(itertools.combinations(range(len(genomes)), 2))
    firsts = np.cumsum([0, *(len(genome.letters) for genome in genomes)])
    parts, compared = [], []
    for pair, links in zip(pairs, compare(pairs), strict=True):
        ends = [firsts[np.array(pair)[links[key] % 2]] + links[key] // 2 for key in ("gene_key", "other_key")]
        parts.append(np.array([*ends, links["kind"]]))
        called = links["identity"][links["kind"] == 2]
        compared.append((*pair, len(called), float(np.median(called)) / 100 if len(called) else 0.0))
    node, other, kind = np.concatenate(parts, axis=1)
    labels = []
    with scratch(resources) as database:
        for chosen in ((kind == 1) | (kind == 2), kind == 2):
            with database.staged(edge={"node": node[chosen], "other": other[chosen]}):
                label_components(database)
            found = database.connection.table("node").fetchnumpy()
            labels.append(np.full(firsts[-1], UNASSIGNED))
            labels[-1][found["node"]] = np.unique(found["label"], return_inverse=True)[1]
    return Orthogroups(labels[0], labels[1], np.zeros(firsts[-1], bool), compared)
