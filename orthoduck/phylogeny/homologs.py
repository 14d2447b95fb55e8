"""One search among the representative proteins of all genomes.

Each round has a spaced seed of its own, and keeps a few targets for each query. Then close relatives leave
the search but for one, so that the next round sees past them to more distant homologs.
"""

import math
import threading
from typing import Any, NamedTuple

import numpy as np

from orthoduck.alignment import statistics
from orthoduck.alignment.protein_pairs import Alignments, Pairs
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.parameters.phylogeny import HOMOLOG_SEARCH
from orthoduck.parameters.search import PROTEIN_SEARCH, SEED_SHAPES, SEEDING
from orthoduck.phylogeny.aligning import align_pairs
from orthoduck.phylogeny.tasks import Runner, Stage, Work
from orthoduck.proteins import search
from orthoduck.proteins.hsps import Hits, ProteinText, best_targets
from orthoduck.proteins.seeds import SeedIndex, Shape, build_index
from orthoduck.runtime.jit import kernel

_QUERIES_PER_TASK = 1024
_INDEXING = threading.Lock()


class Homologs(NamedTuple):
    """Pairs of proteins with a significant alignment, each once, the lower number first."""

    one: np.ndarray
    other: np.ndarray
    score: np.ndarray  # as a share of the geometric mean of their self-scores
    diagonal: np.ndarray  # of the alignment's middle: its position in `one` less that in `other`

    def select(self, chosen: Any) -> "Homologs":
        return Homologs(*(column[chosen] for column in self))

    @staticmethod
    def of(pairs: Pairs, alignments: Alignments, self_scores: np.ndarray) -> "Homologs":
        score = alignments.plain_score / np.sqrt(self_scores[pairs.query] * self_scores[pairs.target])
        diagonal = (alignments.start1 + alignments.end1 - alignments.start2 - alignments.end2) // 2
        return Homologs(pairs.query, pairs.target, score, diagonal)

    @staticmethod
    def concatenate(parts: list["Homologs"]) -> "Homologs":
        return Homologs(*map(np.concatenate, zip(*parts, strict=True)))


class _Targets:
    """The proteins of one round. Their index is built where it is first needed, so it is never sent."""

    def __init__(self, text: ProteinText, members: np.ndarray, shape: Shape) -> None:
        self.text, self.members, self.shape = text, members, shape
        self._index: SeedIndex | None = None

    def index(self) -> SeedIndex:
        with _INDEXING:
            if self._index is None:
                proteins = ProteinSet(self.text.residues, self.text.starts)
                self._index = build_index(proteins, self.members, self.shape)
            return self._index


def find_homologs(
    proteins: ProteinSet, self_scores: np.ndarray, genomes: list[int], runner: Runner
) -> Homologs:
    """`genomes` has those of each protein, with a bit for each."""
    text = search.prepare_text(proteins, threads=1)
    aligned = np.empty(0, np.int64)
    parts = []
    first_patterns = SEED_SHAPES.sensitive_shape, SEED_SHAPES.fast_shape, SEED_SHAPES.extra_shapes[0]
    lighter_patterns = SEED_SHAPES.sensitive_shape, *SEED_SHAPES.extra_shapes
    step_count = 2 * (len(first_patterns) + len(lighter_patterns))  # a round seeds, and then aligns
    steps = (Stage("Searching proteins", step, step_count) for step in range(step_count))

    def search_among(members: np.ndarray, pattern: str, lighter_by: int = 0) -> Homologs:
        nonlocal aligned
        tasks = np.array_split(members, len(members) // _QUERIES_PER_TASK + 1) if len(members) else []
        residues = int(proteins.lengths[members].sum())
        weight = max(search.seed_weight(max(residues, 1)) - lighter_by, SEEDING.min_seed_weight)
        targets = _Targets(text, members, Shape.of(pattern, weight, 0))
        index_memory = search.BYTES_PER_RESIDUE * residues
        work = Work(next(steps), _search, targets, tasks, shared_memory=index_memory, kept_as=Hits)
        hits = Hits.concatenate(runner.run(work))
        del targets, work
        pairs = search.distinct_pairs(hits)
        keys = pairs.query * len(proteins) + pairs.target
        is_new = ~np.isin(keys, aligned)
        aligned = np.union1d(aligned, keys)
        parts.append(
            _significant(
                proteins, self_scores, Pairs(*(column[is_new] for column in pairs)), runner, next(steps)
            )
        )
        return Homologs.concatenate(parts)

    members = np.arange(len(proteins))
    for pattern in first_patterns:
        homologs = search_among(members, pattern)
        members = _without_close_relatives(members, homologs, len(proteins))
    # Fewer proteins allow a lighter seed, which finds fainter homologs.
    for pattern in lighter_patterns:
        homologs = search_among(members[_lack_genomes(homologs, genomes)[members]], pattern, lighter_by=1)
    return homologs


def _lack_genomes(homologs: Homologs, genomes: list[int]) -> np.ndarray:
    """Whether a protein, with its homologs and theirs, is missing from some genome."""
    reached = genomes
    for _ in range(2):
        nearer, reached = reached, list(reached)
        for one, other in zip(homologs.one.tolist(), homologs.other.tolist(), strict=True):
            reached[one] |= nearer[other]
            reached[other] |= nearer[one]
    genome_count = max(genomes).bit_length()
    return np.array([own.bit_count() < genome_count for own in reached])


def _search(targets: _Targets, queries: np.ndarray) -> Hits:
    hits = best_targets(targets.text, queries, targets.index(), HOMOLOG_SEARCH.max_targets)
    return hits.select(hits.ungapped_score >= PROTEIN_SEARCH.min_ungapped_score)


def _significant(
    proteins: ProteinSet, self_scores: np.ndarray, pairs: Pairs, runner: Runner, stage: Stage
) -> Homologs:
    alignments = align_pairs(proteins, pairs, runner, stage)
    shorter = np.minimum(proteins.lengths[pairs.query], proteins.lengths[pairs.target])
    bits = statistics.significance(alignments.score, shorter * len(proteins.residues))
    return Homologs.of(pairs, alignments, self_scores).select(bits >= -math.log2(HOMOLOG_SEARCH.max_evalue))


def _without_close_relatives(members: np.ndarray, homologs: Homologs, protein_count: int) -> np.ndarray:
    """A protein that has as many homologs as a round keeps is also hidden by them, however distant."""
    is_kept = np.zeros(protein_count, bool)
    is_kept[members] = True
    homologs = homologs.select(is_kept[homologs.one] & is_kept[homologs.other])
    counts = np.bincount(np.concatenate([homologs.one, homologs.other]), minlength=protein_count)
    is_saturated = counts >= HOMOLOG_SEARCH.max_targets
    is_close = homologs.score >= HOMOLOG_SEARCH.close_score
    homologs = homologs.select(is_close | (is_saturated[homologs.one] & is_saturated[homologs.other]))
    homologs = homologs.select(np.argsort(-homologs.score, kind="stable"))
    _cover(homologs.one, homologs.other, is_kept, np.zeros(protein_count, bool))
    return np.flatnonzero(is_kept)


@kernel
def _cover(
    longer: np.ndarray, shorter: np.ndarray, is_kept: np.ndarray, stands_for_others: np.ndarray
) -> None:
    """From the closest pair on, drop one protein of each, unless it already stands for another."""
    for pair in range(len(longer)):
        kept, dropped = longer[pair], shorter[pair]
        if stands_for_others[dropped]:
            kept, dropped = dropped, kept
        if is_kept[kept] and is_kept[dropped] and not stands_for_others[dropped]:
            is_kept[dropped] = False
            stands_for_others[kept] = True
