"""Run the partitioned suffix sort in as many passes over the text as the memory demands."""

from collections.abc import Iterator, Sequence

import numpy as np

from orthoduck.core.engine import SinkOpener
from orthoduck.core.partitioned import groups, seeds
from orthoduck.core.partitioned.layout import choose_layout
from orthoduck.core.partitioned.tree import sort_groups
from orthoduck.core.partitioned.workspace import MAX_MEMBERS, Workspace, new_workspace
from orthoduck.core.rules import Search
from orthoduck.core.text import Text
from orthoduck.errors import OrthoduckError
from orthoduck.runtime.threads import map_threads

_RECORD_BYTES, _MEMBER_BYTES, _THREAD_BYTES = 8, 16, 8 << 20
_MOST_PASSES = 64  # with less memory than this needs, rescanning the text would take nearly all the time
# Touching fresh memory costs about as much as a rescan, so a larger buffer would gain nothing.
_FEWEST_PASSES, _SMALL_BUFFER = 4, 1 << 22


class PartitionedEngine:
    def __init__(self, text: Text, search: Search, threads: int) -> None:
        """Count the seeds of each partition."""
        self.text, self.search = text, search
        self.layout = choose_layout(text.size, search.min_length)
        self.partition_count = 1 << self.layout.partition_bits
        chunks = range((text.size >> self.layout.chunk_bits) + 1)
        counts = np.array(map_threads(self._count, chunks, threads)).reshape(len(chunks), -1, 2)
        self.chunk_sizes = np.ascontiguousarray(counts.sum(axis=2).T)
        self.sizes = self.chunk_sizes.sum(axis=1)
        # A palindromic seed starts two suffixes of one group.
        self.member_counts = self.sizes + counts[:, :, 1].sum(axis=0)
        if self.member_counts.max() > MAX_MEMBERS:
            raise OrthoduckError(
                "One word occurs over 2 billion times. Raise --min-length, or leave sequences out."
            )

    def _count(self, chunk: int) -> np.ndarray:
        counts, batch = np.zeros(2 * self.partition_count, np.int64), np.empty(seeds.BATCH_WORDS, np.int64)
        seeds.count_seeds(self.text, self.layout, self.search.both_strands, chunk, counts, batch)
        return counts

    def least_memory(self) -> int:
        return self._least_buffer() * _RECORD_BYTES + self._thread_memory(1)

    def _least_buffer(self) -> int:
        return int(max(self.sizes.max(), self.sizes.sum() // _MOST_PASSES))

    def _thread_memory(self, threads: int) -> int:
        largest = np.sort(self.member_counts)[-threads:]
        return int(largest.sum()) * _MEMBER_BYTES + threads * _THREAD_BYTES + 3 * self.chunk_sizes.nbytes

    def buffer_size(self, threads: int, memory: int) -> int:
        """The records that one pass holds."""
        return (memory - self._thread_memory(threads)) // _RECORD_BYTES

    def run(self, partitions: Sequence[int], sink_for: SinkOpener, threads: int, memory: int) -> None:
        while threads > 1 and self.buffer_size(threads, memory) < self._least_buffer():
            threads -= 1
        passes = list(self._plan_passes(partitions, self._even_capacity(self.buffer_size(threads, memory))))
        records = np.empty(max((self.sizes[members].sum() for members in passes), default=0), np.int64)
        spare = [new_workspace(0) for _ in range(threads)]
        for members in passes:
            self._run_pass(members, records, sink_for, threads, spare)

    def _even_capacity(self, capacity: int) -> int:
        """The least buffer that needs no more passes than this one."""
        total, largest = int(self.sizes.sum()), int(self.sizes.max())
        passes = max(_FEWEST_PASSES, -(-total // max(capacity, 1)))
        return min(capacity, max(_SMALL_BUFFER, total // passes + largest))

    def _plan_passes(self, partitions: Sequence[int], capacity: int) -> Iterator[list[int]]:
        current: list[int] = []
        held = 0
        for partition in partitions:
            if current and held + self.sizes[partition] > capacity:
                yield current
                current, held = [], 0
            current.append(partition)
            held += self.sizes[partition]
        if current:
            yield current

    def _run_pass(
        self,
        partitions: list[int],
        records: np.ndarray,
        sink_for: SinkOpener,
        threads: int,
        spare: list[Workspace],
    ) -> None:
        wanted = np.zeros(self.partition_count, np.uint8)
        wanted[partitions] = 1
        sizes = self.chunk_sizes * wanted[:, None]
        starts = sizes.cumsum().reshape(sizes.shape) - sizes

        def scatter(chunk: int) -> None:
            batch, kept = np.empty((2, seeds.BATCH_WORDS), np.int64)
            cursors, both_strands = starts[:, chunk].copy(), self.search.both_strands
            seeds.scatter_seeds(
                self.text, self.layout, both_strands, chunk, wanted, cursors, records, batch, kept
            )

        def sort(partition: int) -> None:
            work = spare.pop()
            if len(work.keys) < self.member_counts[partition]:
                work = new_workspace(self.member_counts[partition])
            start = starts[partition, 0]
            with sink_for(partition) as sink:
                self._sort_partition(partition, records[start : start + self.sizes[partition]], work, sink)
            spare.append(work)

        map_threads(scatter, range(sizes.shape[1]), threads)
        # Giants go first, so that no thread ends alone. The rest keep their order, in which they are loaded.
        giant = 2 * int(np.median(self.sizes)) + 1
        map_threads(
            sort, sorted(partitions, key=lambda partition: -(self.sizes[partition] // giant)), threads
        )

    def _sort_partition(self, partition: int, records: np.ndarray, work: Workspace, sink: np.ndarray) -> None:
        live_size = groups.find_live_groups(
            records,
            self.chunk_sizes[partition],
            self.layout,
            self.text.genome2_start,
            groups.LIVE_LEFT | groups.LIVE_RIGHT if self.search.both_strands else groups.LIVE_LEFT,
            work.keys,
            np.empty(1 << self.layout.bucket_bits, np.int64),
            np.zeros(1 << groups.FILTER_BITS, np.uint16),
            np.empty(groups.TALLY_WORDS, np.int64),
        )
        sort_groups(self.text, self.search, work, sink, records[:live_size], self.layout.seed_length)
