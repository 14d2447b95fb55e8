"""Compare the pairs of genomes that the cache lacks, side by side: here, or on a Dask cluster."""

import logging
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from orthoduck.database.method import cache_key
from orthoduck.jobs import cluster
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.reading import ReadGenome
from orthoduck.orthology.gene_sets import GeneSet, Links, compare_gene_sets
from orthoduck.proteins import search
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.processes import Helpers
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import MB, RUNTIME_MEMORY, Resources
from orthoduck.runtime.threads import map_threads
from orthoduck.version import __version__

Pair = tuple[int, int]
KERNELS = ["proteins", "alignment.protein_pairs", "alignment.profile", "orthology"]
_LEAST_MEMORY, _BYTES_PER_RESIDUE = 200 * MB, search.BYTES_PER_RESIDUE + 5  # of one comparison
# A comparison holds the GIL for a quarter of its time, and a process takes a second to start.
_MOST_THREADS, _FEWEST_PER_PROCESS = 3, 2
_DIGITS = 24  # of a genome's digest, in the key of a pair


class PairRunner:
    def __init__(self, genomes: Sequence[ReadGenome], job: FolderJob, cache: Cache, client: Any) -> None:
        self.genomes, self.job, self.cache, self.client = genomes, job, cache, client
        self.compared = self.reused = 0
        self._method = f"links{cache_key()}"
        self._held = sum(genome.memory() for genome in genomes)
        self._prefixes = {genome.digest[:_DIGITS] for genome in genomes}

    def resources(self) -> Resources:
        """What is left beside the genes and the links that are held."""
        return self.job.resources.holding(self._held)

    def require_memory(self) -> None:
        """Refuse at once a budget in which the two largest genomes could not be compared."""
        *_, one, two = sorted(range(len(self.genomes)), key=lambda at: self.genomes[at].residues)
        needed = _LEAST_MEMORY if self.client else self._memory((one, two))
        self.job.resources.require(RUNTIME_MEMORY + self._held + needed, "for these genomes")

    def is_current(self, key: str) -> bool:
        """Whether a pair of the cache may yet be asked for, though this run did not."""
        version, *digests = key.split("-")
        return version == self._method and set(digests) <= self._prefixes

    def __call__(self, pairs: list[Pair]) -> list[Links]:
        by_key = {self._key(pair): pair for pair in pairs}
        found = {key: links for key in by_key if (links := self.cache.load(key))}
        missing = [pair for key, pair in by_key.items() if key not in found]
        missing.sort(key=self._memory, reverse=True)  # so that no large pair ends alone
        self.compared, self.reused = self.compared + len(missing), self.reused + len(found)

        def keep(pair: Pair, links: Links) -> None:
            self.cache.store(self._key(pair), links)
            found[self._key(pair)] = links
            advance(1)

        if missing:
            logging.getLogger("orthoduck").debug(f"Comparing {len(missing):,} of {len(by_key):,} pairs.")
            with stage("Comparing pairs", self.job.listener, len(missing)) as advance:
                (self._on_cluster if self.client else self._here)(missing, keep)
        self._held += sum(column.nbytes for links in found.values() for column in links.values())
        return [found[self._key(pair)] for pair in pairs]

    def _key(self, pair: Pair) -> str:
        return "-".join([self._method, *(self.genomes[at].digest[:_DIGITS] for at in pair)])

    def _memory(self, pair: Pair) -> int:
        return _LEAST_MEMORY + _BYTES_PER_RESIDUE * sum(self.genomes[at].residues for at in pair)

    def _here(self, pairs: list[Pair], keep: Callable[[Pair, Links], None]) -> None:
        whole = self.resources()
        free = whole.memory - RUNTIME_MEMORY
        needed = self._memory(pairs[0])
        processes = min(whole.threads, len(pairs) // _FEWEST_PER_PROCESS, free // (needed + RUNTIME_MEMORY))
        if in_processes := processes > _MOST_THREADS:
            at_once, free = processes, free - processes * RUNTIME_MEMORY
        else:
            at_once = max(1, min(whole.threads, len(pairs), free // needed))
        share = Resources(whole.threads // at_once, RUNTIME_MEMORY + free // at_once)

        def compare(pair: Pair) -> None:
            one, two = (self.genomes[at].genes.gene_set for at in pair)
            keep(pair, helpers.call(compare_gene_sets, one, two, share))

        with Helpers(in_processes) as helpers:
            map_threads(compare, pairs, at_once)

    def _on_cluster(self, pairs: list[Pair], keep: Callable[[Pair, Links], None]) -> None:
        for (pair,), links in cluster.run_tasks(self.client, self._submit, pairs):
            keep(pair, {name: column.copy() for name, column in links.items()})  # Dask's may be read-only

    def _submit(self, pairs: list[Pair], threads: int) -> dict[Any, list[Pair]]:
        """Each genome is sent once. The workers pass it on among themselves."""
        wanted = sorted({at for pair in pairs for at in pair})
        gene_sets = [self.genomes[at].genes.gene_set for at in wanted]
        sent = dict(zip(wanted, self.client.scatter(gene_sets, hash=False), strict=True))
        submit = partial(self.client.submit, _compare_on_worker, pure=False)
        budget = self.job.resources.memory
        return {
            submit(sent[one], sent[two], self._memory((one, two)), budget, __version__): [(one, two)]
            for one, two in pairs
        }


def _compare_on_worker(one: GeneSet, two: GeneSet, least: int, memory: int, version: str) -> Links:
    resources = Resources(1, RUNTIME_MEMORY + cluster.task_memory(least, memory, 0, version))
    with expecting_kernels(KERNELS, resources):
        return compare_gene_sets(one, two, resources)
