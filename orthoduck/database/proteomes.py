"""Store a proteome: as a genome without bases, its genes, and their proteins."""

import hashlib

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.readers.genomes.genome import Genome, Intervals
from orthoduck.readers.proteomes.proteome import Proteome


def without_bases(proteome: Proteome) -> Genome:
    """The sequences that its genes lie on, each ending with its last gene."""
    lengths: dict[str, int] = {}
    for gene in proteome.genes:
        lengths[gene.sequence] = max(gene.end, lengths.get(gene.sequence, 0))
    text = "\n".join([*(gene.gene_id for gene in proteome.genes), *proteome.letters])
    nothing = Intervals(np.empty(0, np.int32), np.empty(0, np.int64), np.empty(0, np.int64))
    return Genome(
        path=proteome.path,
        names=list(lengths),
        descriptions=[""] * len(lengths),
        lengths=np.array(list(lengths.values())),
        segments=nothing,
        masked=nothing,
        packed=[],
        base_count=0,
        file_sha256=proteome.file_sha256,
        sequence_sha256=hashlib.sha256(text.encode()).hexdigest(),
    )


def store_given_proteins(database: Database, genome: int, proteome: Proteome) -> None:
    """Add to the table `protein`, once the genes are stored."""
    genes = proteome.genes
    given = {
        "gene_id": np.array([gene.gene_id for gene in genes], object),
        "sequence": np.array([gene.sequence for gene in genes], object),
        "start": np.array([gene.start for gene in genes]),
        "end": np.array([gene.end for gene in genes]),
        "letters": np.array(proteome.letters, object),
        "protein_id": np.array(proteome.protein_ids, object),
    }
    with database.staged(given_protein=given):
        database.apply("database/store_given_proteins", genome=genome)
