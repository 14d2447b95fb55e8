"""Search proteins against proteins, and propose the pairs that are worth a gapped alignment.

Any search is `prepare_text`, then `choose_shape` and `seeds.build_index` for the targets, then `find_hits`.

Between two genomes, each pass takes only the proteins that the one before has left open:

1. In close genomes, a few long seeds *settle* each protein that has a near copy in the other genome, and find
   its own copies.
2. A fast pass with subsampled seeds finds the relatives of the others.
3. Those without a strong hit are searched with all seeds, and then against each other with more shapes.
"""

import math
from collections.abc import Sequence

import numpy as np

from orthoduck.alignment.profile import fill_self_corrections
from orthoduck.alignment.protein_pairs import Pairs
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.alignment.self_scores import self_scores
from orthoduck.parameters.search import CLOSE_PASS, PROTEIN_SEARCH, SEED_SHAPES, SEEDING
from orthoduck.proteins.hsps import Hits, ProteinText, best_targets
from orthoduck.proteins.seeds import SeedIndex, Shape, build_index
from orthoduck.runtime.threads import map_threads

BYTES_PER_RESIDUE = 20
_QUERIES_PER_TASK = 256
_RESIDUES_PER_TASK = 1 << 20
_SIDES = (0, 1)
_FEW_QUERIES = 0.2  # of an index's residues; with more, nearly every bucket is looked at


def prepare_text(proteins: ProteinSet, threads: int) -> ProteinText:
    """Work out each residue's correction for composition."""
    corrections = np.empty(len(proteins.residues), np.uint8)

    def fill(first: int) -> None:
        stop = min(first + _RESIDUES_PER_TASK, len(corrections))
        fill_self_corrections(proteins.residues, first, stop, corrections)

    map_threads(fill, range(0, len(corrections), _RESIDUES_PER_TASK), threads)
    return ProteinText.of(proteins, corrections)


def seed_weight(residues: int) -> int:
    """A larger index takes a heavier seed, so that a look-up costs about the same."""
    weight = math.ceil(math.log(residues / SEEDING.seeds_per_bucket, SEEDING.effective_classes))
    return min(max(weight, SEEDING.min_seed_weight), SEEDING.max_seed_weight)


def choose_shape(pattern: str, residues: int, subsampling_bits: int = 0) -> Shape:
    """The shape for an index of so many residues."""
    weight = seed_weight(max(residues, 1))
    if subsampling_bits > 0:
        weight += PROTEIN_SEARCH.fast_extra_weight
    return Shape.of(pattern, weight, subsampling_bits)


def find_hits(
    text: ProteinText, queries: np.ndarray, index: SeedIndex, max_targets: int, threads: int
) -> Hits:
    """The best `max_targets` of the indexed proteins for each of the distinct `queries`, but for itself.

    The hits are in the order of the queries, and then by falling ungapped score.
    """
    queries = np.ascontiguousarray(queries, np.int64)

    def search(first: int) -> Hits:
        return best_targets(text, queries[first : first + _QUERIES_PER_TASK], index, max_targets)

    return Hits.concatenate(map_threads(search, range(0, len(queries), _QUERIES_PER_TASK), threads))


def distinct_pairs(hits: Hits) -> Pairs:
    """Each pair once, the lower number first. Its best hit gives the diagonal."""
    lower = np.minimum(hits.query, hits.target)
    higher = np.maximum(hits.query, hits.target)
    diagonal = np.where(hits.query == lower, hits.diagonal, -hits.diagonal)
    pair_key = (lower << 32) | higher
    order = np.lexsort((diagonal, -hits.ungapped_score, pair_key))
    is_first_of_pair = np.diff(pair_key[order], prepend=-1) != 0
    best = order[is_first_of_pair]
    is_doubtful = hits.ungapped_score[best] < PROTEIN_SEARCH.trusted_ungapped_score
    return Pairs(lower[best], higher[best], diagonal[best], is_doubtful)


def propose_pairs(proteins: ProteinSet, members: Sequence[np.ndarray], threads: int) -> Pairs:
    """Pairs between two sets of members, and the pairs within each that are about as alike."""
    text = prepare_text(proteins, threads)
    of_settled, unsettled = _settle(proteins, text, members, threads)
    if sum(map(len, unsettled)) > (1 - CLOSE_PASS.min_settled_proteins) * sum(map(len, members)):
        of_settled, unsettled = Hits.allocate(0), list(members)
    of_others = _search_unsettled(proteins, text, members, unsettled, threads)
    return distinct_pairs(Hits.concatenate([of_settled, of_others]))


def _settle(
    proteins: ProteinSet, text: ProteinText, members: Sequence[np.ndarray], threads: int
) -> tuple[Hits, list[np.ndarray]]:
    """The hits of the proteins that a near copy settles, and the other members of each set."""

    def search(queries: np.ndarray, index: SeedIndex) -> Hits:
        return _trusted(find_hits(text, queries, index, PROTEIN_SEARCH.max_targets, threads))

    pattern = SEED_SHAPES.close_shape
    shape = Shape.of(pattern, pattern.count("1"), CLOSE_PASS.close_subsampling_bits)
    indexes = map_threads(lambda own: build_index(proteins, own, shape), members, threads)
    full_score = self_scores(proteins)
    kept, unsettled = [], []
    for side in _SIDES:
        own, others = members[side], members[1 - side]
        across = search(own, indexes[1 - side])
        best = _best_score_by_query(across, len(proteins))
        is_settled = best >= CLOSE_PASS.settled_share * full_score
        is_settled[_with_doubtful_hit(across, PROTEIN_SEARCH.min_share_of_best * best)] = False
        is_settled[others] = True  # a protein that both genomes have is its own near copy
        unsettled.append(own[~is_settled[own]])

        within = search(own[is_settled[own]], indexes[side])
        kept.append(_near_the_best(across.select(is_settled[across.query]), within, len(proteins)))
    return Hits.concatenate(kept), unsettled


def _with_doubtful_hit(hits: Hits, cutoffs: np.ndarray) -> np.ndarray:
    """The queries that have a hit just below their cutoff."""
    cutoff = cutoffs[hits.query]
    return hits.query[
        (CLOSE_PASS.doubtful_share * cutoff <= hits.ungapped_score) & (hits.ungapped_score < cutoff)
    ]


def _search_unsettled(
    proteins: ProteinSet,
    text: ProteinText,
    members: Sequence[np.ndarray],
    queries: Sequence[np.ndarray],
    threads: int,
) -> Hits:
    """The hits of some members of each set, in the other set and in their own."""

    def search(own: np.ndarray, index: SeedIndex) -> Hits:
        return find_hits(text, own, index, PROTEIN_SEARCH.max_targets, threads)

    shape = _shape_for_both(proteins, members, SEED_SHAPES.fast_shape, PROTEIN_SEARCH.fast_subsampling_bits)
    indexes = _index_both(proteins, members, shape, [np.concatenate(queries)] * 2, threads)
    across = [_trusted(search(queries[side], indexes[1 - side])) for side in _SIDES]
    within = [_trusted(search(queries[side], indexes[side])) for side in _SIDES]

    for pattern in (SEED_SHAPES.sensitive_shape, *SEED_SHAPES.extra_shapes):
        indexes.clear()  # to free their memory before the next are built
        queries = [
            _without_strong_hit(proteins, queries[side], members[1 - side], across[side]) for side in _SIDES
        ]
        if not any(map(len, queries)):
            break
        targets = members if pattern == SEED_SHAPES.sensitive_shape else queries
        indexes = _index_both(
            proteins, targets, _shape_for_both(proteins, targets, pattern), queries[::-1], threads
        )
        for side in _SIDES:
            across[side] = Hits.concatenate([across[side], search(queries[side], indexes[1 - side])])
    indexes.clear()

    return Hits.concatenate(_near_the_best(across[side], within[side], len(proteins)) for side in _SIDES)


def _shape_for_both(
    proteins: ProteinSet, sets: Sequence[np.ndarray], pattern: str, subsampling_bits: int = 0
) -> Shape:
    """The larger set chooses, so that neither genome is searched more closely."""
    residues = max(int(proteins.lengths[members].sum()) for members in sets)
    return choose_shape(pattern, residues, subsampling_bits)


def _index_both(
    proteins: ProteinSet,
    sets: Sequence[np.ndarray],
    shape: Shape,
    queries: Sequence[np.ndarray],
    threads: int,
) -> list[SeedIndex]:
    """`queries` has, for each set, all that will be sought in it."""

    def index(side: int) -> SeedIndex:
        are_few = proteins.lengths[queries[side]].sum() < _FEW_QUERIES * proteins.lengths[sets[side]].sum()
        return build_index(proteins, sets[side], shape, only_for=queries[side] if are_few else None)

    return map_threads(index, _SIDES, threads)


def _trusted(hits: Hits) -> Hits:
    return hits.select(hits.ungapped_score >= PROTEIN_SEARCH.trusted_ungapped_score)


def _best_score_by_query(hits: Hits, protein_count: int) -> np.ndarray:
    best = np.zeros(protein_count, np.int64)
    np.maximum.at(best, hits.query, hits.ungapped_score)
    return best


def _without_strong_hit(
    proteins: ProteinSet, members: np.ndarray, other_members: np.ndarray, across: Hits
) -> np.ndarray:
    """A protein that both genomes have is its own strong hit."""
    best = _best_score_by_query(across, len(proteins))[members]
    cutoff = np.maximum(
        PROTEIN_SEARCH.strong_hit_score,
        PROTEIN_SEARCH.strong_hit_score_per_residue * proteins.lengths[members],
    )
    return np.setdiff1d(members[best < cutoff], other_members)


def _near_the_best(across: Hits, within: Hits, protein_count: int) -> Hits:
    """The hits of one genome's queries that are not far below the query's best in the other genome."""
    best = _best_score_by_query(across, protein_count)
    cutoff = np.maximum(PROTEIN_SEARCH.min_ungapped_score, PROTEIN_SEARCH.min_share_of_best * best)
    paralog_cutoff = PROTEIN_SEARCH.min_paralog_share_of_best * best
    homologs = across.select(across.ungapped_score >= cutoff[across.query])
    paralogs = within.select(within.ungapped_score >= paralog_cutoff[within.query])
    return Hits.concatenate([homologs, paralogs])
