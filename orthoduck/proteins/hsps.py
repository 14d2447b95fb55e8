"""From seed hits to each query's best targets: prefilter the hits, and extend them without gaps.

An *HSP* is the best-scoring ungapped segment around a seed hit. A target's *ungapped score* is the sum of its
HSPs, in which a residue of the query counts once and each further HSP pays for the gap before it.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.parameters.scoring import COMPOSITION
from orthoduck.parameters.search import SEEDING
from orthoduck.proteins.seeds import (
    FLANK,
    LOOK_AHEAD,
    LOW_HALF,
    SeedIndex,
    Seeds,
    differing_classes,
    entries_to_try,
    list_seeds,
)
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, widen

_RECENT_DIAGONALS = 1 << 12
_PENDING_HITS = 1 << 11
_POSITIONS_PER_HINT_BITS = 5
_DENSITY_BITS = 4  # a score per residue is held in sixteenths
_FLANKS_PER_CACHE_LINE = 8
_CACHE_LINE = 64  # bytes, and so residues

_SCORE_ROW = 32
_BARRIER_SCORE = -100  # ends any extension
_SCORES = np.full((len(BLOSUM62) + 1, _SCORE_ROW), _BARRIER_SCORE, np.int8)
_SCORES[: len(BLOSUM62), : len(BLOSUM62)] = BLOSUM62
# By correction, residue and other residue. Only a match loses points.
_CORRECTED_SCORES = np.concatenate(
    [_SCORES - (_SCORES > 0) * np.int8(points) for points in range(COMPOSITION.max_correction + 1)]
).ravel()
_RESIDUE_CODES = len(_SCORES)


class ProteinText(NamedTuple):
    """A protein set as the search reads it; see `search.prepare_text`."""

    residues: np.ndarray
    corrections: np.ndarray  # the points that a match of each residue loses for the composition around it
    starts: np.ndarray
    hints: np.ndarray  # the protein at every 32nd position

    @staticmethod
    def of(proteins: ProteinSet, corrections: np.ndarray) -> "ProteinText":
        positions = np.arange(0, len(proteins.residues), 1 << _POSITIONS_PER_HINT_BITS)
        hints = np.maximum(np.searchsorted(proteins.starts, positions, "right") - 1, 0)
        return ProteinText(proteins.residues, corrections, proteins.starts, hints.astype(np.int32))


class Hits(NamedTuple):
    """Pairs of proteins that have HSPs."""

    query: np.ndarray
    target: np.ndarray
    ungapped_score: np.ndarray
    diagonal: np.ndarray  # of the best HSP: its start in the query less its start in the target

    @staticmethod
    def allocate(size: int) -> "Hits":
        return Hits(*np.empty((len(Hits._fields), size), np.int64))

    @staticmethod
    def concatenate(parts: Iterable["Hits"]) -> "Hits":
        return Hits(*map(np.concatenate, zip(Hits.allocate(0), *parts, strict=True)))

    def select(self, chosen: Any) -> "Hits":
        """`chosen` is a slice, a mask or an array of indexes."""
        return Hits(*(column[chosen] for column in self))


class _Tallies(NamedTuple):
    """By target, the sum of its HSPs with one query."""

    query: np.ndarray  # from 1; a tally of another query is stale
    ungapped_score: np.ndarray
    covered_to: np.ndarray  # the end in the query of the HSPs that were counted
    density: np.ndarray  # the score per residue of the last that was counted
    best_hsp_score: np.ndarray
    diagonal: np.ndarray  # of the best HSP


class _Work(NamedTuple):
    seeds: Seeds
    pending: np.ndarray  # seed hits that passed the prefilter; see `prefilter_seeds`
    recent_diagonal: np.ndarray  # a small hash table of the diagonals with an HSP, ...
    recent_end: np.ndarray  # ... and the end of that HSP in the query
    tallies: _Tallies
    targets: np.ndarray  # those with a tally for the query at hand


def best_targets(text: ProteinText, queries: np.ndarray, index: SeedIndex, max_targets: int) -> Hits:
    """On the caller's thread, for at least one query. `search.find_hits` tells the rest."""
    longest = int((text.starts[queries + 1] - text.starts[queries]).max())
    protein_count = len(text.starts) - 1
    work = _Work(
        seeds=Seeds.allocate(longest),
        pending=np.zeros(_PENDING_HITS, np.int64),
        recent_diagonal=np.zeros(_RECENT_DIAGONALS, np.int32),
        recent_end=np.zeros(_RECENT_DIAGONALS, np.int32),
        tallies=_Tallies(*np.zeros((len(_Tallies._fields), protein_count), np.int32)),
        targets=np.empty(protein_count, np.int64),
    )
    hits = Hits.allocate(len(queries) * max_targets)
    count = _search_queries(text, queries, index, max_targets, work, hits)
    return hits.select(slice(count))


@inline
def prefilter_seeds(
    index: SeedIndex, seeds: Seeds, seed: int, count: int, pending: np.ndarray
) -> tuple[int, int]:
    """Look seeds up from `seed` on, and keep the hits with similar flanks, until `pending` is half full.

    A hit holds the seed's position in its high half, and the indexed position in its low half.
    Returns the next seed, and the number of hits.
    """
    max_differing = 2 * FLANK - SEEDING.min_matching_flanks
    bucket_mask = (1 << index.bucket_bits) - 1  # past `count`, a bucket may be of another index
    hit_count = 0
    while seed < count and 2 * hit_count < len(pending):
        prefetch(index.bounds, get(seeds.bucket, seed + LOOK_AHEAD))
        coming_bucket = get(seeds.bucket, seed + LOOK_AHEAD // 2) & bucket_mask
        coming_entry = widen(get(index.bounds, coming_bucket))
        prefetch(index.flanks, coming_entry)
        prefetch(index.flanks, coming_entry + _FLANKS_PER_CACHE_LINE)
        prefetch(index.position, coming_entry)

        flanks = get(seeds.flanks, seed)
        position = get(seeds.position, seed)
        first, stop = entries_to_try(index, get(seeds.bucket, seed), flanks)
        for entry in range(first, stop):
            # Every hit is written, and the failed are overwritten: a branch could not be predicted.
            put(pending, hit_count, (position << 32) | widen(get(index.position, entry)))
            hit_count += differing_classes(flanks, get(index.flanks, entry)) <= max_differing
        seed += 1
    return seed, hit_count


@inline
def extend_ungapped(
    text: ProteinText, position: int, others: np.ndarray, other_position: int, step: int
) -> tuple[int, int]:
    """X-drop extension of the text against the residues `others`, in the direction `step` (1 or -1).

    Returns the best score, and the number of residues that reach it.
    """
    score = best_score = offset = best_offset = 0
    while score >= best_score - SEEDING.x_drop:
        residue = widen(get(text.residues, position + offset))
        other = widen(get(others, other_position + offset))
        correction = widen(get(text.corrections, position + offset))
        score += widen(get(_CORRECTED_SCORES, (correction * _RESIDUE_CODES + residue) * _SCORE_ROW + other))
        offset += step
        best_offset = offset if score > best_score else best_offset
        best_score = max(best_score, score)
    return best_score, best_offset * step


@inline
def protein_at(text: ProteinText, position: int) -> int:
    protein = widen(get(text.hints, position >> _POSITIONS_PER_HINT_BITS))
    while get(text.starts, protein + 1) <= position:
        protein += 1
    return protein


@inline
def _open_tally(tallies: _Tallies, target: int, query: int) -> None:
    put(tallies.query, target, query + 1)
    put(tallies.ungapped_score, target, 0)
    put(tallies.covered_to, target, 0)
    put(tallies.density, target, 0)
    put(tallies.best_hsp_score, target, 0)


@inline
def _add_hsp(tallies: _Tallies, target: int, start: int, end: int, score: int, diagonal: int) -> None:
    """The HSP lies from `start` to `end` of the query."""
    total = widen(get(tallies.ungapped_score, target))
    covered_to = widen(get(tallies.covered_to, target))
    overlap = max(0, min(covered_to, end) - start)
    gain = score - ((overlap * get(tallies.density, target)) >> _DENSITY_BITS)
    if total > 0:
        gain -= SEEDING.hsp_join_cost
    if gain > 0:
        total += gain
        put(tallies.covered_to, target, max(covered_to, end))
        put(tallies.density, target, (score << _DENSITY_BITS) // (end - start))
    if score > get(tallies.best_hsp_score, target):
        total = max(total, score)
        put(tallies.best_hsp_score, target, score)
        put(tallies.diagonal, target, diagonal)
    put(tallies.ungapped_score, target, total)


@inline
def _prefetch_target(text: ProteinText, position: int) -> None:
    for line in range(-1, 3):
        prefetch(text.residues, position + line * _CACHE_LINE)
    prefetch(text.hints, position >> _POSITIONS_PER_HINT_BITS)


@inline
def _extend_hits(text: ProteinText, query: int, work: _Work, hit_count: int, target_count: int) -> int:
    """Extend the pending hits, and tally their HSPs. Returns the new number of targets."""
    query_start = text.starts[query]
    query_stop = text.starts[query + 1]
    for hit in range(min(hit_count, LOOK_AHEAD)):
        _prefetch_target(text, get(work.pending, hit) & LOW_HALF)
    for hit in range(hit_count):
        _prefetch_target(text, get(work.pending, hit + LOOK_AHEAD) & LOW_HALF)
        in_query = get(work.pending, hit) >> 32
        in_target = get(work.pending, hit) & LOW_HALF
        text_diagonal = in_target - in_query
        if text_diagonal == 0:
            continue
        slot = text_diagonal & (_RECENT_DIAGONALS - 1)
        is_recent = get(work.recent_diagonal, slot) == text_diagonal
        if is_recent and in_query < get(work.recent_end, slot) <= query_stop:
            continue  # the hit lies in an HSP that is known

        right_score, right_length = extend_ungapped(text, in_query, text.residues, in_target, 1)
        left_score, left_length = extend_ungapped(text, in_query - 1, text.residues, in_target - 1, -1)
        score = left_score + right_score
        if score < SEEDING.min_hsp_score:
            continue
        put(work.recent_diagonal, slot, text_diagonal)
        put(work.recent_end, slot, in_query + right_length)

        target = protein_at(text, in_target)
        if target == query:
            continue
        if get(work.tallies.query, target) != query + 1:
            _open_tally(work.tallies, target, query)
            work.targets[target_count] = target
            target_count += 1
        offset = in_query - query_start
        diagonal = offset - (in_target - text.starts[target])
        _add_hsp(work.tallies, target, offset - left_length, offset + right_length, score, diagonal)
    return target_count


@inline
def _tally_targets(text: ProteinText, query: int, index: SeedIndex, work: _Work) -> int:
    """Returns the number of targets that have an HSP with the query."""
    start, end = text.starts[query], text.starts[query + 1] - 1
    seed_count = list_seeds(text.residues, start, end, index, work.seeds, 0)
    seed = target_count = 0
    while seed < seed_count:
        seed, hit_count = prefilter_seeds(index, work.seeds, seed, seed_count, work.pending)
        target_count = _extend_hits(text, query, work, hit_count, target_count)
    return target_count


@inline
def _take_best_target(work: _Work, target_count: int) -> int:
    """Remove the best-scoring target from the list, and return it. Of equals, the lowest number wins."""
    best_slot = best_target = best_score = 0
    for slot in range(target_count):
        target = get(work.targets, slot)
        score = widen(get(work.tallies.ungapped_score, target))
        if score > best_score or (score == best_score and target < best_target):
            best_slot, best_target, best_score = slot, target, score
    work.targets[best_slot] = work.targets[target_count - 1]
    return best_target


@kernel
def _search_queries(
    text: ProteinText, queries: np.ndarray, index: SeedIndex, max_targets: int, work: _Work, hits: Hits
) -> int:
    """Returns the number of hits."""
    count = 0
    for query in queries:
        target_count = _tally_targets(text, query, index, work)
        for rank in range(min(max_targets, target_count)):
            target = _take_best_target(work, target_count - rank)
            hits.query[count] = query
            hits.target[count] = target
            hits.ungapped_score[count] = work.tallies.ungapped_score[target]
            hits.diagonal[count] = work.tallies.diagonal[target]
            count += 1
    return count
