"""Matched regions, hit scores and reciprocal best hits, as the paper defines them.

Kernels join the nems with the genes, once, and add up their regions. SQL ranks the pairs.
"""

import itertools
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.orthology import steps
from orthoduck.orthology.coverage import CoveredPairs, count_covered, mark_covered
from orthoduck.orthology.region_sums import Weights, sum_regions
from orthoduck.orthology.regions import Regions, match_regions
from orthoduck.orthology.slices import GeneBins, GenicSlices, Occurrences, add_digests, cut_slices
from orthoduck.runtime.resources import RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY
from orthoduck.runtime.threads import map_threads

BATCH_OCCURRENCES, BATCH_REGIONS, BATCH_SUMS = 500_000, 1 << 15, 1_000_000
NARROWEST_BIN, WIDEST_BIN = 256, 8192
SLICE_SHARE, COVERAGE_SHARE = 0.3, 0.25  # of the memory that DuckDB can spare
_BYTES_PER_OCCURRENCE, _BYTES_PER_SUM = 500, 500
_SLICE_BYTES_PER_OCCURRENCE = 30
_SLICE_BYTES_PER_GENE = 1000  # for the slices of long maxmers
LEAST_COVERAGE_BYTES = 1 << 23

Batch = tuple[int, int]  # the maxmers from one id to before another


def occurrences_in_genes(database: Database, *, with_nested: bool) -> Iterator[Batch]:
    """Make the view occurrence_in_gene show one batch of maxmers after another, which bounds the memory.

    It is slower than `NemHits`, but has each occurrence's class and context, which the control needs.
    """
    width = _slice_width(database)
    steps.BIN_GENES.run(database)
    for first, stop in _batches(database):
        steps.CUT_OCCURRENCES.run(database, first=first, stop=stop, width=width, with_nested=with_nested)
        yield first, stop


@contextmanager
def nem_hits(database: Database) -> Iterator["NemHits"]:
    """Within this block, the genic slices have a share of the memory."""
    occurrences, key_count = database.rows("orthology/hits/sizes")[0]
    wanted = _SLICE_BYTES_PER_OCCURRENCE * occurrences + _SLICE_BYTES_PER_GENE * key_count
    memory = min(wanted, int(SLICE_SHARE * _spare_memory(database)))
    with database.sparing(memory, "for the genes"):
        yield NemHits(database, key_count, memory)


class NemHits:
    """The genic slices are kept as far as the memory goes. The others are cut again at each use."""

    def __init__(self, database: Database, key_count: int, memory: int) -> None:
        self._database = database
        self._memory_left = memory
        self._batches = _batches(database)
        self._kept: dict[Batch, list[GenicSlices]] = {}
        self._is_paired = np.ones(key_count, bool)  # by gene key
        spans = database.execute("orthology/hits/gene_spans").fetchnumpy()
        lengths = database.execute("orthology/hits/sequence_lengths").fetchnumpy()["length"]
        self._bins = GeneBins.of(spans, lengths, _slice_width(database))

    def score(self) -> None:
        """Fill the tables identical_gene and class_hit, and the temporary table nucleotide_hit."""
        database = self._database
        steps.START_HITS.run(database)
        self._find_identical()
        most_sums = min(BATCH_SUMS, database.memory // _BYTES_PER_SUM, 100 * len(self._is_paired))
        for sums in sum_regions(self._regions(), self._weights(), most_sums):
            with database.staged(new_sum=sums._asdict()):
                steps.KEEP_SUMS.run(database)
        steps.SCORE_HITS.run(database)
        steps.RANK_HITS.run(database)
        steps.STORE_HITS.run(database)
        steps.WEIGH_NUCLEOTIDES.run(database)

    def cover(self) -> None:
        """Fill the table class_coverage, for as many pairs at a time as the memory holds."""
        database = self._database
        steps.START_COVERAGE.run(database)
        pairs = database.execute("orthology/hits/list_best_pairs").fetchnumpy()
        memory = int(COVERAGE_SHARE * _spare_memory(database))
        part_of_pair = (pairs["end"] - pairs["start"]).cumsum() // (8 * max(memory, LEAST_COVERAGE_BYTES))
        covered = np.zeros(len(part_of_pair), np.int64)
        with database.sparing(memory, "for the genes"):
            for part in np.unique(part_of_pair):
                is_in_part = part_of_pair == part
                covered[is_in_part] = self._covered_bases({name: pairs[name][is_in_part] for name in pairs})
        with database.staged(covered=pairs | {"bases": covered}):
            steps.STORE_COVERAGE.run(database)
        self._kept.clear()

    def _find_identical(self) -> None:
        """Only the genes that share a digest are compared in full. The first of a class stands for all."""
        database = self._database
        digests = np.zeros(len(self._is_paired), np.int64)
        for first_slice, slices in self._numbered_slices():
            add_digests(slices, first_slice, digests)
        digest_in_genome = 2 * digests + np.arange(len(digests)) % 2
        _, digest_number, counts = np.unique(digest_in_genome, return_inverse=True, return_counts=True)
        is_suspect = (counts[digest_number] > 1) & (digests > 0)
        if is_suspect.any():
            for first_slice, slices in self._numbered_slices():
                with database.staged(new_slice=slices.columns_of(is_suspect, first_slice)):
                    steps.KEEP_SLICES.run(database)
        steps.FIND_IDENTICAL.run(database)
        self._is_paired[database.execute("orthology/hits/later_copies").fetchnumpy()["gene_key"]] = False

    def _weights(self) -> Weights:
        genes = self._database.execute("orthology/hits/position_bits").fetchnumpy()
        position_bits = np.zeros(len(self._is_paired))
        position_bits[genes["gene_key"]] = genes["bits"]
        return Weights(steps.WEIGH_BASES.run(self._database) if self._batches else 0.0, position_bits)

    def _covered_bases(self, pairs: dict[str, np.ndarray]) -> np.ndarray:
        covered = CoveredPairs.of(pairs, len(self._is_paired))
        for regions in self._regions():
            mark_covered(regions, covered, np.empty_like(regions.start))
        bases = np.empty(len(covered.other_key), np.int64)
        count_covered(covered, bases)
        return bases

    def _regions(self) -> Iterator[Regions]:
        buffer = Regions.allocate(BATCH_REGIONS)
        for _, slices in self._numbered_slices():
            yield from match_regions(slices, self._is_paired, buffer)

    def _numbered_slices(self) -> Iterator[tuple[int, GenicSlices]]:
        """Each part, after the number of its first slice."""
        first_slice = 0
        for batch in self._batches:
            for slices in self._kept.get(batch) or self._cut(batch):
                yield first_slice, slices
                first_slice += slices.slice_count

    def _cut(self, batch: Batch) -> list[GenicSlices]:
        """A part for each thread."""
        database = self._database
        first, stop = batch
        columns = database.execute("orthology/hits/list_occurrences", first=first, stop=stop).fetchnumpy()
        parts = _split_between_maxmers(Occurrences(**columns), database.threads)
        cut = map_threads(lambda part: cut_slices(part, self._bins), parts, database.threads)
        memory = sum(slices.memory for slices in cut)
        if memory <= self._memory_left:
            self._memory_left -= memory
            self._kept[batch] = cut
        return cut


def _split_between_maxmers(occurrences: Occurrences, part_count: int) -> list[Occurrences]:
    ids = occurrences.maxmer_id
    if not len(ids):
        return []
    if np.any(ids[1:] < ids[:-1]):  # `compare` stores them in order, but a table promises none
        order = np.argsort(ids, kind="stable")
        occurrences = Occurrences(*(column[order] for column in occurrences))
        ids = occurrences.maxmer_id
    cuts = np.searchsorted(ids, ids[np.arange(part_count) * len(ids) // part_count])
    return [
        Occurrences(*(column[first:stop] for column in occurrences))
        for first, stop in itertools.pairwise([*np.unique(cuts), len(ids)])
    ]


def _slice_width(database: Database) -> int:
    steps.DEFINE_MACROS.run(database)
    return int(steps.SIZE_BINS.run(database, narrowest=NARROWEST_BIN, widest=WIDEST_BIN))


def _batches(database: Database) -> list[Batch]:
    rows = min(BATCH_OCCURRENCES, database.memory // _BYTES_PER_OCCURRENCE)
    return database.rows("orthology/hits/batches", rows=rows)


def _spare_memory(database: Database) -> int:
    return max(0, database.resources.memory - RUNTIME_MEMORY - SMALLEST_DATABASE_MEMORY)
