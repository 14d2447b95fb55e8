"""Time the sort alone, and the least time in which this machine's memory could carry its traffic.

The traffic is each pass's reading of the packed text, one write and one read of every 8-byte record, and one
random fetch from the text for each seed that is not dropped. The rates are those of numpy's copy and gather.
"""

import argparse
import time
from collections.abc import Callable
from typing import Any
from unittest import mock

import numpy as np

from orthoduck.core.partitioned import engine
from orthoduck.core.rows import open_sink
from orthoduck.core.rules import KEEP_NEM, Search
from orthoduck.core.text import Text, join_text
from orthoduck.readers.genomes.genome_file import read_genome
from orthoduck.runtime.resources import Resources
from orthoduck.runtime.threads import map_threads

WORDS, FETCHES, TRIES = 1 << 25, 1 << 23, 5  # for each thread; far more than its caches hold


def best_seconds(work: Callable[[int], object], threads: int) -> float:
    def once() -> float:
        began = time.perf_counter()
        map_threads(work, range(threads), threads)
        return time.perf_counter() - began

    return min(once() for _ in range(TRIES))


def memory_rates(threads: int) -> tuple[float, float]:
    """Bytes read or written in order, and random fetches, in a second."""
    sources, targets = np.ones((2, threads, WORDS), np.int64)
    places = np.random.default_rng(1).integers(0, WORDS, (threads, FETCHES))
    copying = best_seconds(lambda own: np.copyto(targets[own], sources[own]), threads)
    fetching = best_seconds(
        lambda own: np.take(sources[own], places[own], out=targets[own, :FETCHES], mode="clip"), threads
    )
    return 2 * sources.nbytes / copying, places.size / fetching


def time_sort(text: Text, resources: Resources) -> tuple[float, int, int]:
    """The seconds, the bytes in order, and the random fetches."""
    sort_groups, scatter_seeds = engine.sort_groups, engine.seeds.scatter_seeds
    kept, scanned = [], []

    def sort(*arguments: Any) -> None:
        kept.append(len(arguments[4]))
        sort_groups(*arguments)

    def scatter(*arguments: Any) -> None:
        scanned.append(len(range(*arguments[4])))
        scatter_seeds(*arguments)

    with (
        mock.patch.object(engine, "sort_groups", sort),
        mock.patch.object(engine.seeds, "scatter_seeds", scatter),
    ):
        began = time.perf_counter()
        sorter = engine.PartitionedEngine(text, Search(20, KEEP_NEM, True), resources.threads)
        sorter.run(
            range(sorter.partition_count), lambda _: open_sink(len), resources.threads, resources.memory
        )
        seconds = time.perf_counter() - began
    return seconds, (text.size + sum(scanned)) // 4 + 16 * int(sorter.sizes.sum()), sum(kept)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("genomes", nargs=2, help="two genomes that `orthoduck compare` has been run on")
    parser.add_argument("--threads", type=int, default=2, help="(default: 2)")
    options = parser.parse_args()
    byte_rate, fetch_rate = memory_rates(options.threads)
    genomes = [read_genome(path) for path in options.genomes]
    text = join_text([g.packed for g in genomes], [g.segments.end - g.segments.start for g in genomes])
    seconds, traffic, fetches = time_sort(text, Resources.choose(options.threads))
    least = traffic / byte_rate + fetches / fetch_rate
    print(
        f"Memory: {byte_rate / 1e9:.1f} GB/s in order, {fetch_rate / 1e6:.0f} million random fetches a second"
    )
    print(f"Traffic: {traffic / text.size:.1f} bytes and {fetches / text.size:.2f} fetches a base")
    print(f"Sort: {seconds:.2f} s, {seconds / least:.1f} times the {least:.2f} s that its traffic takes")


if __name__ == "__main__":
    main()
