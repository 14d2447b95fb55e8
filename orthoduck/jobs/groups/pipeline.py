"""A folder of genomes from end to end: pair the files, read them, infer the phylogeny, and write."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from orthoduck.database import files
from orthoduck.database.schema import GROUPS
from orthoduck.database.steps import Database
from orthoduck.exports.groups.folder import REPORT, prepare_folder
from orthoduck.jobs import cluster
from orthoduck.jobs.groups import gene_reading, identity
from orthoduck.jobs.groups.bare.outputs import publish_annotations
from orthoduck.jobs.groups.cache import locked_cache
from orthoduck.jobs.groups.given_tree import read_given_tree
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.outputs import check_outputs, publish_outputs
from orthoduck.jobs.groups.presence import check_presence
from orthoduck.jobs.groups.reading import find_genomes, read_genomes
from orthoduck.jobs.groups.storing import store_coding_sequences, store_phylogeny
from orthoduck.jobs.groups.tasks import infer_phylogeny
from orthoduck.pangenome.description import describe_groups
from orthoduck.runtime.kernels.workers import expecting_kernels
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import release_free_memory
from orthoduck.runtime.threads import in_background

KERNELS = [*gene_reading.KERNELS, *identity.KERNELS, "alignment.chaining"]  # the last for the page's blocks
_DNA_KERNELS = ["readers.genomes", "core.text", "database.genomes"]


@contextmanager
def grouped_folder(job: FolderJob) -> Iterator[tuple[Database, Path]]:
    """Yields the database, and a path for the report. All is put in place when the block has ended."""
    found = find_genomes(job)
    names = [genome.name for genome in (*found.genomes, *found.assemblies)]
    given = read_given_tree(job.species_tree, names) if job.species_tree else None
    check_outputs(job)
    kernels = list(KERNELS)
    if any(genome.dna or not genome.is_protein for genome in found.genomes):
        kernels += _DNA_KERNELS
    with ExitStack() as stack:
        stack.enter_context(expecting_kernels(kernels, job.resources))
        client = stack.enter_context(cluster.connect(job.scheduler)) if job.scheduler else None
        cache = stack.enter_context(locked_cache(job.output))
        genomes = read_genomes(found, job, cache, client)
        if job.species_tree and len(genomes) < len(names):  # it names an assembly that was left out
            given = read_given_tree(job.species_tree, [genome.name for genome in found.genomes])
        given_tree = given.of_genomes([genome.files.name for genome in genomes]) if given else None
        phylogeny = infer_phylogeny(genomes, given_tree, job, cache, client)
        release_free_memory()
        resources = job.resources.holding(sum(genome.memory() for genome in genomes))
        with ExitStack() as writing, files.creating(cache.database, resources, GROUPS) as database:
            with stage("Storing groups", job.listener):
                store_phylogeny(database, job, genomes, phylogeny)
                store_coding_sequences(database, genomes, cache)
            check_presence(database, job, genomes, phylogeny.genes, cache, client)
            writing.enter_context(stage("Writing", job.listener))  # until the database is closed
            describe_groups(database)
            write_files = prepare_folder(database, cache.drafts, job.single_copy_fasta)
            await_files = stack.enter_context(in_background(write_files, job.resources.threads))
            yield database, cache.drafts / REPORT
        await_files()
        publish_outputs(job, cache)
        publish_annotations(job, cache, [assembly.name for assembly in found.assemblies])
        keys = tuple(genome.key for genome in genomes)  # all that is kept of a genome begins with its key
        cache.keep_only(lambda key: key.startswith(keys) or not key.startswith("genes-"))
        if not found.assemblies:
            cache.keep_only(lambda key: not key.startswith("lift-"))
