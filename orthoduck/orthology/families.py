"""Gather each call's co-orthologs into a family, and tell which copy is the lineal one."""

import itertools

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.orthology import steps
from orthoduck.orthology.aligned_proteins import AlignedProteins
from orthoduck.orthology.components import label_components
from orthoduck.orthology.shared_kmers import count_shared_kmers
from orthoduck.parameters.search import SHARED_KMERS


def find_families(database: Database, proteins: AlignedProteins) -> None:
    steps.FIND_SEEDS.run(database)
    steps.PROPOSE_COPIES.run(database, kmer_length=SHARED_KMERS.kmer_length)
    proteins.align_wanted()
    _cluster_paralogs(database)
    with database.staged(shared_kmers=_compare_noncoding_copies(database)):
        steps.GATHER_FAMILIES.run(database, kmer_length=SHARED_KMERS.kmer_length)
    label_components(database)
    steps.COUNT_NEIGHBOURS.run(database)
    steps.MATCH_FLANKS.run(database)
    steps.STORE_FAMILIES.run(database)


def _cluster_paralogs(database: Database) -> None:
    steps.START_CLADES.run(database)
    for linkage_round in itertools.count(1):
        links_left = steps.MERGE_CLADES.run(database, round=linkage_round)
        if not links_left:
            break
    steps.FIND_IN_PARALOGS.run(database)


def _compare_noncoding_copies(database: Database) -> dict[str, np.ndarray]:
    copies = database.execute("orthology/families/list_noncoding").fetchnumpy()
    seeds = np.tile(copies["seed_key"], 2)
    others = np.concatenate([copies["gene_key"], copies["ortholog_key"]])
    to_seed, seed_to_ortholog = np.split(count_shared_kmers(database, seeds, others), 2)
    return copies | {"to_seed": to_seed, "seed_to_ortholog": seed_to_ortholog}
