"""A folder of genomes from end to end: pair, read, compare, group, and write."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np

from orthoduck.database import files
from orthoduck.database.groups import GenomeRow, store_groups
from orthoduck.database.schema import GROUPS
from orthoduck.database.steps import Database
from orthoduck.exports.orthogroups import write_groups
from orthoduck.exports.single_copy import write_single_copy
from orthoduck.jobs import cluster
from orthoduck.jobs.groups.cache import locked_cache
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.outputs import FASTA_FOLDER, REPORT, check_outputs, publish_outputs
from orthoduck.jobs.groups.pairs import KERNELS, PairRunner
from orthoduck.jobs.groups.reading import ReadGenome, find_genomes, read_genomes
from orthoduck.orthology.orthogroups import Orthogroups, find_orthogroups
from orthoduck.readers.annotations.records import counted
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.progress import stage

_DNA_KERNELS = ["readers.genomes", "core.text", "database.genomes"]


@contextmanager
def grouped_folder(job: FolderJob) -> Iterator[tuple[Database, Path]]:
    """Yields the database, and a path for the report. All is put in place when the block has ended."""
    found = find_genomes(job)
    check_outputs(job)
    kernels = KERNELS + _DNA_KERNELS * any(not genome.is_protein for genome in found.genomes)
    with ExitStack() as stack:
        stack.enter_context(expecting_kernels(kernels, job.resources))
        client = stack.enter_context(cluster.connect(job.scheduler)) if job.scheduler else None
        cache = stack.enter_context(locked_cache(job.output))
        genomes = read_genomes(found, job, cache)
        runner = PairRunner(genomes, job, cache, client)
        runner.require_memory()
        with stage("Grouping genes", job.listener):
            gene_sets = [genome.genes.gene_set for genome in genomes]
            groups = find_orthogroups(gene_sets, runner, runner.resources())
        reused = f", and reused {runner.reused:,}" if runner.reused else ""
        logging.getLogger("orthoduck").info(
            f"Compared {counted(runner.compared, 'pair')} of genomes{reused}."
        )
        with (
            stage("Writing", job.listener),
            files.creating(cache.database, runner.resources(), GROUPS) as database,
        ):
            _store(database, job, genomes, groups)
            cache.drafts.mkdir()
            write_groups(database, cache.drafts)
            if job.single_copy_fasta:
                write_single_copy(database, cache.drafts / FASTA_FOLDER)
            yield database, cache.drafts / REPORT
        publish_outputs(job, cache)
        keys = {genome.key for genome in genomes}
        cache.keep_only(lambda key: key in keys or runner.is_current(key))


def _store(database: Database, job: FolderJob, genomes: list[ReadGenome], groups: Orthogroups) -> None:
    rows = [
        GenomeRow(own.files.name, own.files.sequences, own.files.genes, *own.checksums, own.digest)
        for own in genomes
    ]
    gene_sets, labels = zip(*(genome.genes for genome in genomes), strict=True)
    genes = {
        "gene_key": np.arange(len(groups.orthogroup)),
        "place": np.repeat(np.arange(len(genomes)), [len(own.letters) for own in gene_sets]),
        "letters": np.array([letters for own in gene_sets for letters in own.letters], object),
    }
    for name in ("start", "end", "strand"):
        genes[name] = np.concatenate([getattr(own, name) for own in gene_sets])
    for name in labels[0]._fields:
        genes[name] = np.array([text or "" for own in labels for text in getattr(own, name)], object)
    genes |= {name: getattr(groups, name) for name in ("orthogroup", "lineal_group", "is_fused")}
    store_groups(database, job.folder, job.biotypes, job.genetic_code, rows, genes, groups.compared)
