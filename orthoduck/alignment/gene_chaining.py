"""Chain the anchors of genes into candidate loci.

`chaining` joins matches into blocks, where any drift between diagonals counts against a link. Here a chain
may drift by as much as introns differ in length. In return it may not pass over a nearer copy of what it
joins, or it would string together the exons of neighbouring paralogs.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.chaining import UNCHAINED
from orthoduck.parameters.lifting import LIFT_CHAINING
from orthoduck.runtime.jit import inline, kernel, leading_zeros

_NO_LINK = -(1 << 62)


class GeneAnchors(NamedTuple):
    """Ungapped matches of genes to strands of the target. Both starts count in the gene's direction."""

    gene: np.ndarray
    strand_id: np.ndarray
    gene_start: np.ndarray
    target_start: np.ndarray
    length: np.ndarray
    score: np.ndarray
    is_nem: np.ndarray

    @staticmethod
    def empty(count: int) -> "GeneAnchors":
        return GeneAnchors(*np.empty((len(GeneAnchors._fields), count), np.int64))

    @staticmethod
    def of_rows(rows: Sequence[Sequence[int]] | np.ndarray) -> "GeneAnchors":
        table = np.array(rows, np.int64).reshape(-1, len(GeneAnchors._fields))
        return GeneAnchors(*table.T.copy())

    @staticmethod
    def join(parts: "Sequence[GeneAnchors]") -> "GeneAnchors":
        return GeneAnchors(*map(np.concatenate, zip(GeneAnchors.empty(0), *parts, strict=True)))

    def take(self, chosen: np.ndarray | slice) -> "GeneAnchors":
        return GeneAnchors(*(column[chosen] for column in self))


class GeneChains(NamedTuple):
    """In the order of their genes, each gene's best first."""

    anchors: GeneAnchors
    bounds: np.ndarray  # chain n has the anchors from bounds[n] to bounds[n + 1]

    def sum_by_chain(self, values: np.ndarray) -> np.ndarray:
        running_sum = np.concatenate([[0], values.cumsum()])
        return np.diff(running_sum[self.bounds])


def chain_genes(
    anchors: GeneAnchors,
    gene_lengths: np.ndarray,
    exon_scores: np.ndarray,
    strand_lengths: np.ndarray,
    max_chains: int,
) -> GeneChains:
    """Up to `max_chains` good chains of each gene, and as many more that run off the end of a sequence.

    `exon_scores` are what each gene's exons can score. Its best chain may score more, by its introns and
    flanks, and that surplus does not raise the cutoff for its other chains.
    """
    gene_and_strand = (anchors.gene << 32) | anchors.strand_id
    order = np.lexsort((anchors.length, anchors.gene_start, anchors.target_start, gene_and_strand))
    anchors = anchors.take(order)
    scores, previous, chain_end = np.empty((3, len(order)), np.int64)
    _link_anchors(anchors, scores, previous)
    _cut_chains(anchors, scores, previous, np.argsort(-scores, kind="stable"), chain_end)

    # A chain is known by its last anchor. One that lies wholly in a flank is no locus.
    gene_end = anchors.gene_start + anchors.length
    is_in_gene = (gene_end > 0) & (anchors.gene_start < gene_lengths[anchors.gene])
    ends = np.unique(chain_end[is_in_gene])
    ends = ends[scores[ends] >= LIFT_CHAINING.min_score]
    ends = ends[np.lexsort((-scores[ends], anchors.gene[ends]))]

    gene = anchors.gene[ends]
    best_of_gene = np.searchsorted(gene, gene)
    rank = np.arange(len(ends)) - best_of_gene
    cutoff = LIFT_CHAINING.min_score_ratio * np.minimum(scores[ends[best_of_gene]], exon_scores[gene])
    is_good = (rank < max_chains) & (scores[ends] >= cutoff)
    locus_start = anchors.target_start[ends] - anchors.gene_start[ends]
    locus_end = locus_start + gene_lengths[gene]
    runs_off = (locus_start < 0) | (locus_end > strand_lengths[anchors.strand_id[ends]])
    is_kept = np.where(runs_off, rank < 2 * max_chains, is_good)
    return _gather_chains(anchors, chain_end, ends[is_kept])


def _gather_chains(anchors: GeneAnchors, chain_end: np.ndarray, kept_ends: np.ndarray) -> GeneChains:
    number_of_end = np.full(len(chain_end), UNCHAINED)
    number_of_end[kept_ends] = np.arange(len(kept_ends))
    chain = number_of_end[chain_end]
    members = np.flatnonzero(chain != UNCHAINED)
    members = members[np.argsort(chain[members], kind="stable")]
    bounds = np.searchsorted(chain[members], np.arange(len(kept_ends) + 1))
    return GeneChains(anchors.take(members), bounds)


@inline
def _drift(anchors: GeneAnchors, one: int, other: int) -> int:
    """The difference between the diagonals of two anchors."""
    diagonal = anchors.target_start[one] - anchors.gene_start[one]
    other_diagonal = anchors.target_start[other] - anchors.gene_start[other]
    return abs(other_diagonal - diagonal)


@inline
def _link_score(anchors: GeneAnchors, earlier: int, later: int) -> int:
    """What `later` adds to a chain that ends in `earlier`, less the cost of the drift between them."""
    gene_advance = anchors.gene_start[later] - anchors.gene_start[earlier]
    advance = min(gene_advance, anchors.target_start[later] - anchors.target_start[earlier])
    length = anchors.length[later]
    new_bases = min(length, advance + length - anchors.length[earlier])
    gap = max(0, gene_advance - anchors.length[earlier])
    drift = _drift(anchors, earlier, later)
    max_drift = LIFT_CHAINING.max_drift + LIFT_CHAINING.max_drift_per_base * gap
    if advance < 0 or new_bases <= 0 or drift > max_drift:
        return _NO_LINK
    doublings = 64 - leading_zeros(drift)
    cost = LIFT_CHAINING.link_cost + LIFT_CHAINING.log_drift_cost * doublings
    cost += LIFT_CHAINING.relative_drift_cost * drift // (gap + LIFT_CHAINING.small_drift)
    return anchors.score[later] * new_bases // length - cost


@inline
def _match_same_bases(anchors: GeneAnchors, one: int, other: int) -> bool:
    """Whether two anchors share half of the shorter one in the gene."""
    start = max(anchors.gene_start[one], anchors.gene_start[other])
    end = min(
        anchors.gene_start[one] + anchors.length[one], anchors.gene_start[other] + anchors.length[other]
    )
    return 2 * (end - start) >= min(anchors.length[one], anchors.length[other])


@inline
def _is_nearer_copy(anchors: GeneAnchors, origin: int, copy: int, far: int, far_drift: int) -> bool:
    """Whether, seen from `origin`, `copy` repeats `far` at less drift, or leads straight on beyond it."""
    drift = _drift(anchors, origin, copy)
    if drift + LIFT_CHAINING.small_drift >= far_drift:
        return False
    if _match_same_bases(anchors, copy, far):
        return True
    looks_forward = far > origin
    is_beyond = (anchors.gene_start[copy] > anchors.gene_start[far]) == looks_forward
    return is_beyond and drift <= LIFT_CHAINING.small_drift


@inline
def _passes_a_copy(anchors: GeneAnchors, earlier: int, later: int) -> bool:
    drift = _drift(anchors, earlier, later)
    if drift <= LIFT_CHAINING.small_drift:
        return False
    for between in range(earlier + 1, later):
        if anchors.score[between] < LIFT_CHAINING.min_score:
            continue
        if _is_nearer_copy(anchors, earlier, between, later, drift):
            return True
        if _is_nearer_copy(anchors, later, between, earlier, drift):
            return True
    return False


@kernel
def _link_anchors(anchors: GeneAnchors, scores: np.ndarray, previous: np.ndarray) -> None:
    """The best chain that ends in each anchor. Of equally good links, the nearest wins."""
    first = 0  # of this gene on this strand
    for later in range(len(scores)):
        if anchors.gene[later] != anchors.gene[first] or anchors.strand_id[later] != anchors.strand_id[first]:
            first = later
        scores[later] = anchors.score[later]
        previous[later] = UNCHAINED
        farthest = max(first, later - LIFT_CHAINING.look_back)
        for earlier in range(later - 1, farthest - 1, -1):
            if scores[earlier] + anchors.score[later] <= scores[later]:
                continue  # not even a free link would do better
            score = scores[earlier] + _link_score(anchors, earlier, later)
            if score > scores[later] and not _passes_a_copy(anchors, earlier, later):
                scores[later] = score
                previous[later] = earlier


@kernel
def _cut_chains(
    anchors: GeneAnchors, scores: np.ndarray, previous: np.ndarray, order: np.ndarray, chain_end: np.ndarray
) -> None:
    """From the best end down, give each anchor the end of its chain, and that end the chain's own score."""
    chain_end[:] = UNCHAINED
    for end in order:
        if chain_end[end] != UNCHAINED:
            continue
        anchor = end
        while anchor != UNCHAINED and chain_end[anchor] == UNCHAINED:
            chain_end[anchor] = end
            anchor = previous[anchor]
        if anchor == UNCHAINED:
            continue
        # This chain branches off a better one at `anchor`.
        if _drift(anchors, anchor, end) <= LIFT_CHAINING.small_drift:
            scores[end] = 0  # a second reading of the same locus
        elif chain_end[anchor] != anchor:
            scores[end] -= scores[anchor]
