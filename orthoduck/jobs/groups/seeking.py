"""Run the search of a genome's DNA, and keep what it finds. A later run makes only new searches."""

import hashlib
import json
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.reading import ReadGenome
from orthoduck.pangenome.assemblies import Fetcher
from orthoduck.pangenome.findings import NOTHING, Finding
from orthoduck.pangenome.members import Members
from orthoduck.pangenome.planning import Search
from orthoduck.pangenome.queries import CachedGenome, Query, fetch_region
from orthoduck.pangenome.seeking import GenomeTask, most_query_bases
from orthoduck.phylogeny.results import NONE


class Seeker:
    """Several threads may use it, each for a genome of its own. `run` does a task, here or elsewhere."""

    def __init__(
        self,
        genomes: Sequence[ReadGenome],
        members: Members,
        cache: Cache,
        run: Callable[[GenomeTask], list[Finding]],
    ) -> None:
        self._members, self._cache, self._run = members, cache, run
        self._keys = [genome.key for genome in genomes]
        self._cached = {
            number: CachedGenome(str(cache.assembly(genome.key)), *genome.genes.dna)
            for number, genome in enumerate(genomes)
            if genome.genes.dna
        }
        self._fetcher = Fetcher()
        self.made, self.reused = np.zeros((2, len(genomes)), np.int64)  # searches, by genome

    def close(self) -> None:
        self._fetcher.close()

    def seek(self, genome: int, searches: Sequence[Search]) -> list[Finding]:
        """One for each search."""
        keys = list(map(self._key, searches))
        wanted = {key: own for key, own in zip(keys, searches, strict=True) if own.reference != NONE}
        findings = {key: finding for key, finding in self._load(genome).items() if key in wanted}
        new = {key: search for key, search in wanted.items() if key not in findings}
        self.made[genome], self.reused[genome] = len(new), len(findings)
        if new:
            target = self._cached[genome]
            codes = self._fetcher.fetch_whole(target.path, target.assembly)
            for queries in self._queries(new, most_query_bases(len(codes))):
                found = self._run(GenomeTask(codes, target.assembly, target.loci, list(queries.values())))
                findings.update(zip(queries, found, strict=True))
                self._store(genome, findings)
        return [findings.get(key, NOTHING) for key in keys]

    def _key(self, search: Search) -> str:
        """Of all that decides the finding. It stays the same when other genomes come or go."""
        relative, gene = self._members.origin_of(search.reference)
        kind = search.identity, bool(search.suspects), search.is_exact_only
        made_from = (self._keys[relative], gene, kind, *map(tuple, search.places))
        return hashlib.blake2b(repr(made_from).encode(), digest_size=12).hexdigest()

    def _queries(self, searches: dict[str, Search], most_bases: int) -> Iterator[dict[str, Query]]:
        """In batches. In the order of their gene keys, each relative's copy is opened once."""
        queries: dict[str, Query] = {}
        bases = 0
        for key, search in sorted(searches.items(), key=lambda own: own[1].reference):
            relative, gene = self._members.origin_of(search.reference)
            region = fetch_region(self._fetcher, self._cached[relative], gene)
            if queries and bases + len(region.codes) > most_bases:
                yield queries
                queries, bases = {}, 0
            queries[key] = Query(
                region, search.places, search.identity, bool(search.suspects), search.is_exact_only
            )
            bases += len(region.codes)
        yield queries

    def _load(self, genome: int) -> dict[str, Finding]:
        arrays = self._cache.load(f"{self._keys[genome]}-found")
        stored = json.loads(arrays["findings"].tobytes()) if arrays else {}
        return {key: Finding.of_lists(*finding) for key, finding in stored.items()}

    def _store(self, genome: int, findings: dict[str, Finding]) -> None:
        text = np.frombuffer(json.dumps(findings).encode(), np.uint8)
        self._cache.store(f"{self._keys[genome]}-found", {"findings": text})
