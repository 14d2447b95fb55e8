"""One genome's coding genes, as they are held in memory and in the cache."""

import hashlib
import json
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from orthoduck.jobs.groups.cache import Arrays
from orthoduck.jobs.groups.dna import GenomeDna
from orthoduck.orthology.gene_sets import GeneSet
from orthoduck.pangenome.flaws import Flaw

_POSITIONS = ("sequence", "start", "end", "strand")


class Labels(NamedTuple):
    """What is told to users and is no evidence. Each list runs beside the gene set."""

    gene_id: list[str]
    name: list[str | None]
    description: list[str | None]
    chrom: list[str | None]  # None for a gene without a position
    protein_id: list[str]


class Genes(NamedTuple):
    gene_set: GeneSet
    labels: Labels
    flaws: Mapping[int, Flaw]  # by gene, of those that are not sound
    sketch: np.ndarray  # of its proteins
    dna: GenomeDna | None

    def digest(self) -> str:
        digest = hashlib.sha256("\n".join(self.gene_set.letters).encode())
        for name in _POSITIONS:
            digest.update(getattr(self.gene_set, name).astype("<i8").data)
        return digest.hexdigest()

    def as_arrays(self) -> Arrays:
        texts = {
            "letters": "\n".join(self.gene_set.letters),
            "labels": json.dumps(self.labels),
            "flaws": json.dumps(list(self.flaws.items())),
        }
        arrays = {name: np.frombuffer(text.encode(), np.uint8) for name, text in texts.items()}
        arrays |= {name: getattr(self.gene_set, name) for name in _POSITIONS}
        return arrays | {"sketch": self.sketch} | (self.dna.as_arrays() if self.dna else {})

    @staticmethod
    def of_arrays(arrays: Arrays) -> "Genes":
        letters, labels, flaws = (arrays[name].tobytes().decode() for name in ("letters", "labels", "flaws"))
        sequence, start, end, strand = (arrays[name] for name in _POSITIONS)
        return Genes(
            GeneSet(sequence, start, end, strand, letters.split("\n")),
            Labels(*json.loads(labels)),
            {gene: Flaw(*flaw) for gene, flaw in json.loads(flaws)},
            arrays["sketch"],
            GenomeDna.of_arrays(arrays),
        )
