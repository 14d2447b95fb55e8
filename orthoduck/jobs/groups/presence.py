"""Check each genome that has DNA for the groups that it lacks, and store the statuses.

A thread takes one genome at a time, so memory does not grow with their number.
"""

import logging
from collections.abc import Sequence
from contextlib import ExitStack, closing
from functools import lru_cache
from typing import Any

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.jobs.groups import budget
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.reading import FEWEST_FOR_PROCESSES, ReadGenome
from orthoduck.jobs.groups.seeking import Seeker
from orthoduck.jobs.groups.tasks import run_on_cluster
from orthoduck.pangenome.findings import Finding
from orthoduck.pangenome.fusions import find_whole_genes
from orthoduck.pangenome.members import GenomeGenes, Members
from orthoduck.pangenome.planning import plan_searches
from orthoduck.pangenome.relatives import Relatives
from orthoduck.pangenome.seeking import KERNELS, GenomeTask, memory_of_search, seek_genes
from orthoduck.pangenome.statuses import GenomeJudge
from orthoduck.pangenome.storing import StatusRows
from orthoduck.phylogeny.results import GeneFates
from orthoduck.phylogeny.tasks import Work
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.processes import Helpers
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY
from orthoduck.runtime.threads import map_threads

_STAGE = "Seeking missing genes"
_KEPT_IDENTITIES = 256  # genomes


def check_presence(
    database: Database,
    job: FolderJob,
    genomes: Sequence[ReadGenome],
    fates: GeneFates,
    cache: Cache,
    client: Any,
) -> None:
    """The genes must be stored."""
    assemblies = {number: own.genes.dna.assembly for number, own in enumerate(genomes) if own.genes.dna}
    if not assemblies:
        return
    with stage(_STAGE, job.listener, len(assemblies)) as advance, ExitStack() as stack:
        members = Members(list(map(_genes_of, genomes)), fates)
        identities = lru_cache(_KEPT_IDENTITIES)(Relatives([own.genes.sketch for own in genomes]).identities)
        rows = StatusRows(database, members, assemblies)
        whole_genes = find_whole_genes(members)
        members.is_fused[whole_genes] = False
        rows.clear_fusions(whole_genes)

        # DuckDB only appends rows meanwhile, so the searches get the rest of the budget.
        need = memory_of_search(max(own.size for own in assemblies.values()))
        free = database.resources.memory - RUNTIME_MEMORY - SMALLEST_DATABASE_MEMORY
        threads, in_processes = _parallelism(job, client, len(assemblies), need, free)
        stack.enter_context(database.sparing(max(free, need), budget.PURPOSE))
        stack.enter_context(expecting_kernels(KERNELS, job.resources))
        helpers = stack.enter_context(Helpers(in_processes))

        def run(task: GenomeTask) -> list[Finding]:
            if not client:
                return helpers.call(seek_genes, task)
            work = Work(_STAGE, _seek, None, [task], [need])
            ((_, findings),) = run_on_cluster(client, work, [0], job.resources.memory, KERNELS)
            return findings

        seeker = stack.enter_context(closing(Seeker(genomes, members, cache, run)))

        def check(genome: int) -> None:
            searches = plan_searches(members, genome, identities(genome))
            judge = GenomeJudge(members, genome, identities)
            cells = judge.judge(searches, seeker.seek(genome, searches))
            rows.add(genome, genomes[genome].files.name, assemblies[genome], cells, judge.marks.values())
            advance(1)

        map_threads(check, assemblies, threads)
        rows.finish()
    if reused := seeker.reused.sum():
        total = reused + seeker.made.sum()
        logging.getLogger("orthoduck").info(f"Reused {reused:,} of {total:,} searches for missing genes.")


def _genes_of(genome: ReadGenome) -> GenomeGenes:
    genes = genome.genes
    lengths = np.fromiter(map(len, genes.gene_set.letters), np.int32)
    return GenomeGenes(
        lengths, genes.flaws, genes.dna.loci if genes.dna else None, bool(genome.files.lifted_from)
    )


def _parallelism(job: FolderJob, client: Any, genomes: int, need: int, free: int) -> tuple[int, bool]:
    """How many genomes are checked at a time, and whether in processes: building models holds the GIL."""
    if client:
        return max(1, min(max(sum(client.nthreads().values()), job.resources.threads), free // need)), False
    # A task lies both here and in its process.
    processes = min(job.resources.threads, free // (2 * need + RUNTIME_MEMORY))
    if processes > 1 and genomes >= FEWEST_FOR_PROCESSES:
        return processes, True
    return max(1, min(job.resources.threads, free // need)), False


def _seek(_: None, task: GenomeTask) -> list[Finding]:
    return seek_genes(task)
