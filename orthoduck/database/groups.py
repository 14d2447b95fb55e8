"""The database of a set of genomes. Its format is counted apart from that of a pair."""

from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from orthoduck.database.schema import GROUPS
from orthoduck.database.steps import Database
from orthoduck.database.text import as_text
from orthoduck.version import __version__

Columns = dict[str, Any]


class RunRow(NamedTuple):
    """As in the table genome_set, but an empty text stands for none."""

    folder: str
    biotypes: str
    genetic_code: int | None
    species_tree_path: str
    rooted_by: str
    markers: int
    next_orthogroup: int
    next_lineal_group: int


class GenomeRow(NamedTuple):
    name: str
    path: Path
    genes_path: Path | None
    file_sha256: str
    genes_sha256: str | None
    content_sha256: str
    has_dna: bool
    lifted_from: str  # empty for a genome with an annotation of its own


def store_genes(database: Database, run: RunRow, genomes: Sequence[GenomeRow], genes: Columns) -> None:
    """`genes` has the columns of new_gene in database/groups/store. Genomes go by their places."""
    new_genome = {"place": np.arange(len(genomes))} | {
        name: np.array([as_text(str(value or "")) for value in column], object)
        for name, column in zip(GenomeRow._fields, zip(*genomes, strict=True), strict=True)
    }
    new_genome["has_dna"] = np.array([genome.has_dna for genome in genomes])
    facts = {name: as_text(own) if isinstance(own, str) else own for name, own in run._asdict().items()}
    with database.staged(new_genome=new_genome, new_gene=genes):
        database.apply(
            "database/groups/store",
            format_version=GROUPS.version,
            tool_version=__version__,
            created_at=datetime.now(UTC).replace(tzinfo=None),
            **facts,
        )
    most_groups = max(
        len(np.unique(genes[kind][genes["leaf"] >= 0])) for kind in ("orthogroup", "lineal_group")
    )
    database.apply("database/groups/store_content", bits=max(most_groups, 2))


def store_alleles(database: Database, first_allele: int, bases: list[str]) -> None:
    columns = {"allele": first_allele + np.arange(len(bases)), "bases": np.array(bases, object)}
    with database.staged(new_allele=columns):
        database.apply("database/groups/store_alleles")


def store_gene_alleles(database: Database, gene_keys: np.ndarray, alleles: np.ndarray) -> None:
    with database.staged(new_gene_allele={"gene_key": gene_keys, "allele": alleles}):
        database.apply("database/groups/store_gene_alleles")


def store_trees(database: Database, species_nodes: Columns, gene_tree_nodes: Columns) -> None:
    with database.staged(new_species_node=species_nodes, new_gene_tree_node=gene_tree_nodes):
        database.apply("database/groups/store_trees")


def store_identities(database: Database, identities: dict[tuple[str, str], float]) -> None:
    """Each pair of genomes comes once."""
    if not identities:
        return
    columns = {
        "genome1": np.array([one for one, _ in identities], object),
        "genome2": np.array([two for _, two in identities], object),
        "identity": np.array(list(identities.values())),
    }
    with database.staged(new_identity=columns):
        database.apply("database/groups/store_identity")
