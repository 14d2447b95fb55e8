"""A family as its tree sees it: its leaves, the genes of each, and the distances between them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orthoduck.alignment import statistics
from orthoduck.alignment.protein_pairs import Alignments
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.parameters.phylogeny import DISTANCES
from orthoduck.phylogeny.aligning import align_pairs, unseeded
from orthoduck.phylogeny.diagonals import Diagonals
from orthoduck.phylogeny.tasks import Runner, Stage

_PAIRS_AT_ONCE = 1_000_000


class Family(NamedTuple):
    genes: list[np.ndarray]  # of each leaf
    genomes: list[int]  # of each leaf, a bit for each
    distance: np.ndarray  # between each two leaves, in about substitutions per site
    bits: np.ndarray  # the significance of their alignment
    is_fragment: np.ndarray
    is_fused: np.ndarray


class Leaves(NamedTuple):
    """Those of all families. A leaf is known by the number of its protein."""

    proteins: ProteinSet
    self_scores: np.ndarray
    genes: list[np.ndarray]
    genomes: list[int]
    is_broken: np.ndarray  # whether all its genes are pseudogenes or partial


def measure_families(
    leaves: Leaves, members: list[np.ndarray], diagonals: Diagonals, runner: Runner
) -> Iterator[Family]:
    """`members` has the leaves of each family. All their pairs are aligned."""
    pair_counts = np.array([len(own) * (len(own) - 1) // 2 for own in members])
    cuts = np.flatnonzero(np.diff(pair_counts.cumsum() // _PAIRS_AT_ONCE)) + 1
    for step, numbers in enumerate(np.split(np.arange(len(members)), cuts)):
        batch = [(members[number], np.triu_indices(len(members[number]), 1)) for number in numbers]
        query = np.concatenate([own[one] for own, (one, _) in batch])
        target = np.concatenate([own[other] for own, (_, other) in batch])
        lengths = leaves.proteins.lengths
        diagonal = np.clip(diagonals.between(query, target), -lengths[target], lengths[query])
        banded = unseeded(query, target)._replace(diagonal=diagonal)
        alignments = align_pairs(
            leaves.proteins, banded, runner, Stage("Comparing pairs", step, len(cuts) + 1)
        )
        distances = _distances(leaves, query, target, alignments)
        bits = statistics.significance(alignments.score, np.maximum(lengths[query] * lengths[target], 1))
        first = 0
        for own, cells in batch:
            pairs = slice(first, first + len(cells[0]))
            first = pairs.stop
            aligned = Alignments(*(column[pairs] for column in alignments))
            yield _family(leaves, own, cells, distances[pairs], bits[pairs], aligned)


def _distances(leaves: Leaves, query: np.ndarray, target: np.ndarray, alignments: Alignments) -> np.ndarray:
    """Scoredist (Sonnhammer and Hollich 2005): -ln of the score, on a scale from chance to identity.

    What the shorter protein leaves unaligned counts as chance: a shared domain is far, a fragment near.
    """
    lengths = np.maximum(leaves.proteins.lengths, 1)
    per_residue = leaves.self_scores / lengths
    identical = (per_residue[query] + per_residue[target]) / 2 - DISTANCES.chance_score
    found = (
        np.maximum(alignments.plain_score, DISTANCES.min_score) - DISTANCES.chance_score * alignments.columns
    )
    shorter = np.minimum(lengths[query], lengths[target])
    return np.maximum(-np.log(found / (identical * shorter)), 0)


def _family(
    leaves: Leaves,
    members: np.ndarray,
    cells: tuple[np.ndarray, ...],
    distances: np.ndarray,
    bits: np.ndarray,
    aligned: Alignments,
) -> Family:
    def square(upper: np.ndarray, lower: np.ndarray, diagonal: float = 0) -> np.ndarray:
        matrix = np.full((len(members), len(members)), diagonal, np.float32)
        matrix[cells], matrix[cells[::-1]] = upper, lower
        return matrix

    family = Family(
        genes=[leaves.genes[leaf] for leaf in members],
        genomes=[leaves.genomes[leaf] for leaf in members],
        distance=square(distances, distances),
        bits=square(bits, bits, np.inf),
        is_fragment=np.zeros(len(members), bool),
        is_fused=np.zeros(len(members), bool),
    )
    lengths = leaves.proteins.lengths[members]
    if lengths.min() < DISTANCES.partial_length * lengths.max():
        starts, ends = square(aligned.start1, aligned.start2), square(aligned.end1, aligned.end2)
        _mark_broken_models(family, lengths, starts, ends, leaves.is_broken[members])
    return family


def _mark_broken_models(
    family: Family, lengths: np.ndarray, starts: np.ndarray, ends: np.ndarray, is_broken: np.ndarray
) -> None:
    """A leaf is judged by its nearest homologs in other genomes: the length that more genomes have is right.

    `starts[one, other]` and `ends[one, other]` bound the part of `one` that aligns with `other`.
    """
    for leaf, own_genomes in enumerate(family.genomes):
        homologs = np.flatnonzero(family.bits[leaf] >= DISTANCES.min_homolog_bits)
        homologs = homologs[[bool(family.genomes[other] & ~own_genomes) for other in homologs]]
        if not len(homologs):
            continue
        distances = family.distance[leaf, homologs]
        nearest = homologs[distances <= distances.min() + DISTANCES.nearest_margin]
        is_longer = DISTANCES.partial_length * lengths[nearest] > lengths[leaf]
        is_shorter = lengths[nearest] < DISTANCES.partial_length * lengths[leaf]
        alike = _count_genomes(family, [leaf, *nearest[~is_longer & ~is_shorter]])
        family.is_fragment[leaf] = _count_genomes(family, nearest[is_longer].tolist()) >= alike
        if _count_genomes(family, nearest[is_shorter].tolist()) > alike:
            parts = homologs[(lengths[homologs] < lengths[leaf]) & ~is_broken[homologs]]
            middles = (starts[leaf, parts] + ends[leaf, parts]) / 2
            lies_before = (ends[leaf, parts][:, None] < middles) & (middles[:, None] < starts[leaf, parts])
            are_unrelated = family.bits[np.ix_(parts, parts)] < DISTANCES.min_homolog_bits
            is_common = np.array([_is_common(family, part, alike) for part in parts], bool)
            family.is_fused[leaf] = (lies_before & are_unrelated & is_common & is_common[:, None]).any()


def _is_common(family: Family, leaf: int, genomes: int) -> bool:
    """Whether more than so many genomes have a homolog of it that has no homolog that it lacks."""
    is_homolog = family.bits >= DISTANCES.min_homolog_bits
    its_kind = np.flatnonzero(is_homolog[leaf] & ~(is_homolog & ~is_homolog[leaf]).any(axis=1))
    return _count_genomes(family, its_kind.tolist()) > genomes


def _count_genomes(family: Family, members: list[int]) -> int:
    genomes = 0
    for leaf in members:
        genomes |= family.genomes[leaf]
    return genomes.bit_count()
