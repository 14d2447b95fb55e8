"""A multiple alignment of the proteins of one group, with every residue of each.

1. Alleles, which need no gap, are stacked.
2. The stacks are joined along a guide tree of their shared k-mers.
3. They are joined anew along the tree of that alignment's identities.
4. Across each branch of that tree, the two sides are aligned to each other once more, unless that takes long.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.profile_pairs import FIRST_ONLY, GAP, SECOND_ONLY, Profile, best_path
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.parameters.exports import MULTIPLE_ALIGNMENT
from orthoduck.phylogeny.joining import Joins, relaxed_linkage

KERNELS = ["alignment.profile_pairs", "phylogeny.joining"]
_LEAST_WEIGHT = 1e-3  # for proteins at no distance from one another


class _Alignment(NamedTuple):
    members: np.ndarray
    rows: np.ndarray  # codes of residues, and GAP


def align_proteins(proteins: Sequence[str]) -> np.ndarray:
    """A row for each protein, which is true in the columns of its residues. Their order changes no row."""
    distinct, numbers = ProteinSet.distinct(proteins)
    leaders, stack_of = _stack_alleles(distinct)
    return np.asarray(_align_leaders(leaders) != GAP)[stack_of[numbers]]


def _stack_alleles(proteins: ProteinSet) -> tuple[list[np.ndarray], np.ndarray]:
    """The protein that leads each stack, and the stack of each protein."""
    leaders: list[np.ndarray] = []
    stack_of = np.empty(len(proteins), np.int64)
    for length in np.unique(proteins.lengths)[::-1]:
        waiting = np.flatnonzero(proteins.lengths == length)
        rows = proteins.residues[proteins.starts[waiting, None] + np.arange(length)]
        window = min(MULTIPLE_ALIGNMENT.allele_window, length)
        while len(waiting):
            differences = np.zeros((len(rows), length + 1), np.int32)
            np.cumsum(rows != rows[0], axis=1, out=differences[:, 1:])
            in_windows = differences[:, window:] - differences[:, : length + 1 - window]
            is_allele = in_windows.max(axis=1) <= MULTIPLE_ALIGNMENT.max_allele_differences
            stack_of[waiting[is_allele]] = len(leaders)
            leaders.append(rows[0].copy())
            waiting, rows = waiting[~is_allele], rows[~is_allele]
    return leaders, stack_of


def _align_leaders(proteins: list[np.ndarray]) -> np.ndarray:
    if len(proteins) == 1:
        return proteins[0][None]
    rows = _join_along(relaxed_linkage(_kmer_distances(proteins), 0.0), proteins)
    if len(proteins) == 2:
        return rows
    tree = relaxed_linkage(_aligned_distances(rows), 0.0)
    rows = _join_along(tree, proteins)
    cells = len(rows) * rows.shape[1] ** 2
    if len(rows) > MULTIPLE_ALIGNMENT.max_refined or cells > MULTIPLE_ALIGNMENT.max_refined_cells:
        return rows
    return _refine(rows, tree)


def _kmer_distances(proteins: list[np.ndarray]) -> np.ndarray:
    """The share of two proteins' k-mers that they do not have in common."""
    size = MULTIPLE_ALIGNMENT.kmer_length
    has_kmer = np.zeros((len(proteins), GAP**size), np.float32)
    for number, protein in enumerate(proteins):
        if len(protein) >= size:
            has_kmer[number, np.convolve(protein, GAP ** np.arange(size), "valid")] = 1
    counts = np.maximum(has_kmer.sum(axis=1), 1)
    distances = 1 - 2 * (has_kmer @ has_kmer.T) / np.add.outer(counts, counts)
    np.fill_diagonal(distances, 0)
    return np.asarray(distances)


def _aligned_distances(rows: np.ndarray) -> np.ndarray:
    """The share of two proteins' residues that are not aligned to their like."""
    identical = np.zeros((len(rows), len(rows)), np.float32)
    for residue in range(GAP):
        has_residue = (rows == residue).astype(np.float32)
        identical += has_residue @ has_residue.T
    lengths = np.maximum(identical.diagonal(), 1)
    return np.asarray(1 - 2 * identical / np.add.outer(lengths, lengths))


def _clades(tree: Joins) -> list[list[int]]:
    clades = [[leaf] for leaf in range(len(tree.left) + 1)]
    for left, right in tree.pairs():
        clades.append(clades[left] + clades[right])
    return clades


def _weights(tree: Joins) -> np.ndarray:
    """Each branch is shared among the leaves below it, so that close relatives count together as one."""
    clades = _clades(tree)
    weights = np.full(len(tree.left) + 1, _LEAST_WEIGHT)
    for children, lengths in ((tree.left, tree.left_length), (tree.right, tree.right_length)):
        for child, length in zip(children.tolist(), lengths.tolist(), strict=True):
            weights[clades[child]] += length / len(clades[child])
    return weights


def _join_along(tree: Joins, proteins: list[np.ndarray]) -> np.ndarray:
    weights = _weights(tree)
    unjoined = {leaf: _Alignment(np.array([leaf]), protein[None]) for leaf, protein in enumerate(proteins)}
    for node, (left, right) in enumerate(tree.pairs(), len(proteins)):
        unjoined[node] = _join(unjoined.pop(left), unjoined.pop(right), weights)
    (whole,) = unjoined.values()
    return np.asarray(whole.rows[np.argsort(whole.members)])


def _refine(rows: np.ndarray, tree: Joins) -> np.ndarray:
    def part(members: np.ndarray) -> _Alignment:
        own = rows[members]
        return _Alignment(members, own[:, (own != GAP).any(axis=0)])

    weights = _weights(tree)
    for clade in _clades(tree)[:-1]:
        others = np.delete(np.arange(len(rows)), clade)
        whole = _join(part(np.array(clade)), part(others), weights)
        rows = whole.rows[np.argsort(whole.members)]
    return rows


def _join(first: _Alignment, second: _Alignment, weights: np.ndarray) -> _Alignment:
    path = best_path(*(Profile.of(own.rows, weights[own.members]) for own in (first, second)))
    rows = np.full((len(first.members) + len(second.members), len(path)), GAP, np.uint8)
    rows[: len(first.members), path != SECOND_ONLY] = first.rows
    rows[len(first.members) :, path != FIRST_ONLY] = second.rows
    return _Alignment(np.concatenate([first.members, second.members]), rows)
