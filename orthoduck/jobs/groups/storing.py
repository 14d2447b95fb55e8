"""Store the genomes and their phylogeny in a new database."""

from collections.abc import Sequence

import numpy as np

from orthoduck.database.groups import Columns, GenomeRow, RunRow, store_genes, store_identities, store_trees
from orthoduck.database.steps import Database
from orthoduck.jobs.groups.identity import median_identities
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.lasting_ids import number_groups, read_earlier_run
from orthoduck.jobs.groups.reading import ReadGenome
from orthoduck.jobs.groups.tree_columns import gene_tree_columns, leaf_columns, species_columns
from orthoduck.phylogeny.results import Phylogeny


def store_phylogeny(
    database: Database, job: FolderJob, genomes: Sequence[ReadGenome], phylogeny: Phylogeny
) -> None:
    """The groups take their ids from the earlier database of the job, if there is one."""
    rows = [
        GenomeRow(own.files.name, own.files.sequences, own.files.genes, *own.checksums, own.digest)
        for own in genomes
    ]
    names, fates = [row.name for row in rows], phylogeny.genes
    genes = _gene_columns(genomes)
    ids = number_groups(
        database,
        read_earlier_run(job.database, database.resources),
        [(row.name, row.content_sha256) for row in rows],
        genes,
        fates,
    )
    genes |= fates._asdict() | leaf_columns(phylogeny.gene_trees, len(fates.family))
    genes |= {"orthogroup": ids.orthogroup, "lineal_group": ids.lineal_group}
    run = RunRow(
        folder=str(job.folder),
        biotypes=", ".join(job.biotypes),
        genetic_code=job.genetic_code,
        species_tree_path=str(job.species_tree or ""),
        rooted_by=phylogeny.rooted_by,
        markers=int(phylogeny.markers),
        next_orthogroup=ids.next_orthogroup,
        next_lineal_group=ids.next_lineal_group,
    )
    store_genes(database, run, rows, genes)
    store_trees(
        database,
        species_columns(phylogeny.species_tree, names),
        gene_tree_columns(phylogeny.gene_trees, phylogeny.species_tree, ids.orthogroup),
    )
    gene_counts = [len(genome.genes.gene_set.letters) for genome in genomes]
    identities = median_identities(phylogeny, genes["letters"], gene_counts, database.threads)
    store_identities(database, {(names[one], names[two]): own for (one, two), own in identities.items()})


def _gene_columns(genomes: Sequence[ReadGenome]) -> Columns:
    """What was read of each gene."""
    gene_sets, labels = zip(*(genome.genes for genome in genomes), strict=True)
    proteins = [protein for own in gene_sets for protein in own.letters]
    genes = {
        "gene_key": np.arange(len(proteins)),
        "place": np.repeat(np.arange(len(genomes)), [len(own.letters) for own in gene_sets]),
        "letters": np.array(proteins, object),
        "length": np.fromiter(map(len, proteins), np.int32, len(proteins)),
    }
    for name in ("start", "end", "strand"):
        genes[name] = np.concatenate([getattr(own, name) for own in gene_sets])
    for name in labels[0]._fields:
        genes[name] = np.array([text or "" for own in labels for text in getattr(own, name)], object)
    return genes
