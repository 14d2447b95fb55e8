"""Store the genomes and their phylogeny in a new database."""

import hashlib
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from orthoduck.database.groups import (
    Columns,
    GenomeRow,
    RunRow,
    store_alleles,
    store_gene_alleles,
    store_genes,
    store_identities,
    store_trees,
)
from orthoduck.database.steps import Database
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.dna import load_coding_sequences
from orthoduck.jobs.groups.identity import median_identities
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.lasting_ids import number_groups, read_earlier_run
from orthoduck.jobs.groups.reading import ReadGenome
from orthoduck.jobs.groups.tree_columns import gene_tree_columns, leaf_columns, species_columns
from orthoduck.pangenome.flaws import SOUND
from orthoduck.phylogeny.results import Phylogeny

_ALLELES_PER_BATCH = 10_000


def store_phylogeny(
    database: Database, job: FolderJob, genomes: Sequence[ReadGenome], phylogeny: Phylogeny
) -> None:
    """The groups take their ids from the earlier database of the job, if there is one."""
    rows = [
        GenomeRow(
            own.files.name,
            own.files.sequences,
            own.files.genes,
            *own.checksums,
            own.digest,
            bool(own.genes.dna),
            ", ".join(own.files.lifted_from),
        )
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
    gene_sets = [genome.genes.gene_set for genome in genomes]
    labels = [genome.genes.labels for genome in genomes]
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
    genes["status"], genes["cause"] = (
        np.full(len(proteins), SOUND, object),
        np.full(len(proteins), "", object),
    )
    for genome, first in zip(genomes, first_gene_keys(genomes), strict=True):
        for gene, flaw in genome.genes.flaws.items():
            genes["status"][first + gene], genes["cause"][first + gene] = flaw.status, flaw.cause
    return genes


def first_gene_keys(genomes: Sequence[ReadGenome]) -> list[int]:
    return [0, *accumulate(len(genome.genes.labels.gene_id) for genome in genomes[:-1])]


def store_coding_sequences(database: Database, genomes: Sequence[ReadGenome], cache: Cache) -> None:
    """Strains share most of theirs, and each allele is stored once. Few genomes' are held at a time."""
    allele_of_digest: dict[bytes, int] = {}
    new_alleles: list[str] = []
    gene_keys: list[np.ndarray] = []
    alleles: list[int] = []
    with_dna = [own for own in zip(genomes, first_gene_keys(genomes), strict=True) if own[0].genes.dna]
    for genome, first in with_dna:
        genes, sequences = load_coding_sequences(cache, genome.key)
        gene_keys.append(first + genes)
        for bases in sequences:
            digest = hashlib.sha256(bases).digest()
            if digest not in allele_of_digest:
                allele_of_digest[digest] = len(allele_of_digest)
                new_alleles.append(bases.decode())
            alleles.append(allele_of_digest[digest])
        is_last = genome is with_dna[-1][0]
        if new_alleles and (is_last or len(new_alleles) >= _ALLELES_PER_BATCH):
            store_alleles(database, len(allele_of_digest) - len(new_alleles), new_alleles)
            new_alleles.clear()
    if alleles:
        store_gene_alleles(database, np.concatenate(gene_keys), np.array(alleles))
