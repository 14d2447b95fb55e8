"""Orthogroups of many genomes, and the lineal groups within them.

Every gene starts as a cluster. Clusters merge in rounds, each with its best partner: first by calls, which
gives the lineal groups; then by co-orthologs; and last, for what those could not date, by likeness.
"""

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.protein_pairs import align
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.database.files import scratch
from orthoduck.database.steps import Database
from orthoduck.orthology.components import label_components
from orthoduck.orthology.gene_sets import GeneSet, Links
from orthoduck.orthology.pair_plan import plan_pairs
from orthoduck.proteins.search import propose_pairs
from orthoduck.runtime.resources import Resources

UNASSIGNED = -1
RULES = {
    "least_support": 0.5,  # of the compared pairs of genomes that could have linked two clusters
    "whole_percent": 60,  # of both proteins; a gene that aligns less may be a fusion of two families
    "clear_likeness": 500,  # about 35% identity
    "close_likeness": 1400,  # about 70% identity
    "duplicate_share": 0.65,  # of a group's least likeness across genomes, down to which a paralog is younger
}
_CALL = 2
# Gives the links of each of these pairs of genomes, the lower number first, as `compare_gene_sets` would.
Comparer = Callable[[list[tuple[int, int]]], list[Links]]


class Orthogroups(NamedTuple):
    """The first three have an entry for each gene, genome after genome."""

    orthogroup: np.ndarray  # from 0, the largest first; or UNASSIGNED
    lineal_group: np.ndarray  # likewise; it has at most one gene of a genome, and lies within an orthogroup
    is_fused: np.ndarray
    compared: list[tuple[int, int, int, float]]  # two genomes, their calls, and the median identity of those


def find_orthogroups(
    genomes: Sequence[GeneSet], compare: Comparer, resources: Resources, *, all_pairs: bool = False
) -> Orthogroups:
    """The genomes must come in an order that follows from their content alone."""
    every_pair = list(itertools.combinations(range(len(genomes)), 2))
    with scratch(resources) as database:
        pairs = every_pair if all_pairs else plan_pairs(database, genomes)
    links = compare(pairs)
    compared = [(*pair, *_calls(own)) for pair, own in zip(pairs, links, strict=True)]
    held = sum(column.nbytes for own in links for column in own.values())
    with scratch(resources.holding(held)) as database:
        _start(database, genomes, pairs, links)
        label_components(database)
        database.execute("orthology/orthogroups/seed")
        _merge(database, "by_orthologs", lineal=True)
        if len(pairs) < len(every_pair):
            _link_representatives(database, genomes)
            _merge(database, "by_orthologs", lineal=True)
        database.execute("orthology/orthogroups/keep_lineal")
        _merge(database, "by_orthologs", lineal=False)
        _merge(database, "by_likeness")
        found = database.execute("orthology/orthogroups/list").fetchnumpy()
    return Orthogroups(found["orthogroup"], found["lineal_group"], found["is_fused"], compared)


def _calls(links: Links) -> tuple[int, float]:
    identities = links["identity"][links["kind"] == _CALL]
    return len(identities), float(np.median(identities)) / 100 if len(identities) else 0.0


def _start(
    database: Database, genomes: Sequence[GeneSet], pairs: list[tuple[int, int]], links: list[Links]
) -> None:
    sizes = [len(genome.letters) for genome in genomes]
    genes = {
        "gene": np.arange(sum(sizes)),
        "genome": np.repeat(np.arange(len(genomes)), sizes),
        "sequence": np.concatenate([genome.sequence for genome in genomes]),
    }
    columns = {name: np.concatenate([own[name] for own in links]) for name in links[0]}
    columns["pair"] = np.repeat(np.arange(len(pairs), dtype=np.int32), [len(own["kind"]) for own in links])
    one, two = np.array(pairs).T.copy()
    with database.staged(
        given_gene=genes,
        given_link=columns,
        given_pair={"pair": np.arange(len(pairs)), "one": one, "two": two},
    ):
        database.execute("orthology/orthogroups/start", **RULES)


def _merge(database: Database, rule: str, **options: bool) -> None:
    while True:
        database.execute(f"orthology/orthogroups/{rule}", **RULES, **options)
        if not database.value("orthology/orthogroups/merge"):
            return


def _link_representatives(database: Database, genomes: Sequence[GeneSet]) -> None:
    """One search over a gene of each cluster finds the orthologs of genomes that were not compared."""
    letters = [own for genome in genomes for own in genome.letters]
    genes = np.asarray(database.execute("orthology/orthogroups/representatives").fetchnumpy()["gene"])
    proteins, numbers = ProteinSet.distinct([letters[gene] for gene in genes.tolist()])
    pairs = propose_pairs(proteins, [np.arange(len(proteins))] * 2, database.threads)
    found = align(proteins, pairs, database.threads)
    lengths = proteins.lengths
    sizes = {"length1": lengths[pairs.query], "length2": lengths[pairs.target]}
    with database.staged(
        representative={"gene": genes, "protein": numbers},
        new_alignment=pairs._asdict() | found._asdict() | sizes,
    ):
        database.execute("orthology/orthogroups/link_representatives")
