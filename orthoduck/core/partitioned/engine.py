"""Run the partitioned suffix sort in as many passes over the text as the memory demands."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

import numpy as np

from orthoduck.core.engine import SinkOpener
from orthoduck.core.partitioned import groups, seeds
from orthoduck.core.partitioned.layout import choose_layout
from orthoduck.core.partitioned.tree import sort_groups
from orthoduck.core.partitioned.workspace import MAX_MEMBERS, Workspace, new_workspace, workspace_bytes
from orthoduck.core.rules import Search
from orthoduck.core.text import Text
from orthoduck.errors import OrthoduckError
from orthoduck.runtime.threads import map_threads

_RECORD_BYTES, _THREAD_BYTES = 8, 8 << 20
_MOST_PASSES = 64  # with less memory than this needs, rescanning the text would take nearly all the time
# A rescan costs little, and a small buffer is quicker to fill, so more memory than this gains nothing.
_USUAL_PASSES, _SMALL_BUFFER = 16, 1 << 22
_TASKS_PER_THREAD = 8  # in a pass, so that threads end together
_LEAST_SCAN = 1 << 22  # positions; a shorter task would cost more in Python than in its kernel


class PartitionedEngine:
    def __init__(self, text: Text, search: Search, threads: int) -> None:
        """Count the seeds of each partition."""
        self.text, self.search = text, search
        self.layout = choose_layout(text.size, search.min_length)
        self.partition_count = 1 << self.layout.partition_bits
        self.chunk_sizes = np.zeros(
            (self.partition_count, (text.size >> self.layout.chunk_bits) + 1), np.int64
        )
        map_threads(self._count, range(self.chunk_sizes.shape[1]), threads)
        self.sizes = self.chunk_sizes.sum(axis=1)
        self.member_counts = self.sizes.copy()
        self.member_counts[0] *= 2  # it has all the palindromes, and each starts two suffixes of one group
        if self.member_counts.max() > MAX_MEMBERS:
            raise OrthoduckError(
                "One word occurs over 2 billion times. Raise --min-length, or leave sequences out."
            )

    def _stretch(self, first_chunk: int, chunks: int) -> tuple[int, int]:
        bits = self.layout.chunk_bits
        return first_chunk << bits, min(first_chunk + chunks << bits, self.text.size)

    def _count(self, chunk: int) -> None:
        counts, batch = np.zeros(self.partition_count, np.int64), seeds.new_batch()
        seeds.count_seeds(self.text, self.layout, *self._stretch(chunk, 1), counts, batch)
        self.chunk_sizes[:, chunk] = counts

    def least_memory(self) -> int:
        return self._least_buffer() * _RECORD_BYTES + self._thread_memory(1)

    def _least_buffer(self) -> int:
        return int(max(self.sizes.max(), self.sizes.sum() // _MOST_PASSES))

    def _thread_memory(self, threads: int) -> int:
        largest = np.sort(self.member_counts)[-threads:]
        return (
            sum(map(workspace_bytes, largest.tolist()))
            + threads * _THREAD_BYTES
            + 3 * self.chunk_sizes.nbytes
        )

    def buffer_size(self, threads: int, memory: int) -> int:
        """The records that one pass holds."""
        return (memory - self._thread_memory(threads)) // _RECORD_BYTES

    def run(self, partitions: Sequence[int], sink_for: SinkOpener, threads: int, memory: int) -> None:
        while threads > 1 and self.buffer_size(threads, memory) < self._least_buffer():
            threads -= 1
        passes = list(self._plan_passes(sorted(partitions), self._capacity(threads, memory)))
        records = np.empty(max((self.sizes[members].sum() for members in passes), default=0), np.int64)
        spare = [new_workspace(0) for _ in range(threads)]
        for members in passes:
            self._run_pass(members, records, sink_for, threads, spare)

    def _capacity(self, threads: int, memory: int) -> int:
        passes = max(1, min(_USUAL_PASSES, self.partition_count // (threads * _TASKS_PER_THREAD // 2)))
        usual = int(self.sizes.sum()) // passes * 5 // 4 + int(self.sizes.max())  # blocks differ a little
        return min(self.buffer_size(threads, memory), max(_SMALL_BUFFER, usual))

    def _plan_passes(self, partitions: list[int], capacity: int) -> Iterator[list[int]]:
        """Halve until each pass fits. A pass finds its seeds by the leading bits of its partitions."""
        block = _varying_bits(partitions) + 1 if partitions else 0
        is_sparse = block > max(4 * len(partitions), self.partition_count // _USUAL_PASSES)  # as in a cluster
        if len(partitions) > 1 and (is_sparse or self.sizes[partitions].sum() > capacity):
            cut = bisect_right(partitions, partitions[0] | block // 2 - 1)
            yield from self._plan_passes(partitions[:cut], capacity)
            yield from self._plan_passes(partitions[cut:], capacity)
        elif partitions:
            yield partitions

    def _run_pass(
        self,
        partitions: list[int],
        records: np.ndarray,
        sink_for: SinkOpener,
        threads: int,
        spare: list[Workspace],
    ) -> None:
        sizes = self.chunk_sizes[partitions]
        starts = np.full(self.chunk_sizes.shape, -1)
        starts[partitions] = sizes.cumsum().reshape(sizes.shape) - sizes
        block = partitions[0], _varying_bits(partitions)
        tasks = threads * min(_TASKS_PER_THREAD, 1 + self.text.size // (threads * _LEAST_SCAN))
        chunks = -(-sizes.shape[1] // tasks)

        def scatter(first: int) -> None:
            stretch, cursors = self._stretch(first, chunks), starts[:, first].copy()
            seeds.scatter_seeds(
                self.text,
                self.layout,
                self.search.both_strands,
                block,
                stretch,
                cursors,
                records,
                seeds.new_batch(),
            )

        def sort(partition: int) -> None:
            work = spare.pop()
            if len(work.keys) < self.member_counts[partition]:
                work = new_workspace(self.member_counts[partition])
            start = starts[partition, 0]
            with sink_for(partition) as sink:
                self._sort_partition(partition, records[start : start + self.sizes[partition]], work, sink)
            spare.append(work)

        map_threads(scatter, range(0, sizes.shape[1], chunks), threads)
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
            groups.LIVE_LEFT | groups.LIVE_RIGHT if self.search.both_strands else groups.LIVE_LEFT,
            work.keys,
            groups.new_tables(self.layout),
        )
        sort_groups(self.text, self.search, work, sink, records[:live_size], self.layout.seed_length)


def _varying_bits(ordered: list[int]) -> int:
    return (1 << (ordered[0] ^ ordered[-1]).bit_length()) - 1
