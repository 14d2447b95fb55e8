"""A proteome is stored as a genome without bases."""

import hashlib

import numpy as np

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
