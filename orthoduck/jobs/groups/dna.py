"""What the cache keeps of a genome's DNA: an indexed copy, and each gene's coding sequence and locus."""

import json
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orthoduck.jobs.groups.cache import Arrays, Cache
from orthoduck.lifting.circles import says_circular
from orthoduck.pangenome.assemblies import Assembly, is_whole_copy, write_copy
from orthoduck.pangenome.coding_loci import CodingLoci, Recodings
from orthoduck.proteins.codons import Gather, Spliced
from orthoduck.readers.annotations.records import Cds, Recoding
from orthoduck.readers.genomes.genome import Genome

_BIT_OFFSETS = np.arange(0, 8, 2)  # of the four bases in a byte
_LETTERS_OF_BYTE = (
    np.frombuffer(b"ACGT", np.uint8)[np.arange(256)[:, None] >> _BIT_OFFSETS & 3].view(np.uint32).ravel()
)


class GenomeDna(NamedTuple):
    """What stays in memory."""

    assembly: Assembly
    loci: CodingLoci
    recodings: Recodings

    def as_arrays(self) -> Arrays:
        text = json.dumps([self.assembly, list(self.recodings.items())])
        arrays = {f"cds_{name}": column for name, column in self.loci._asdict().items()}
        return arrays | {"assembly": np.frombuffer(text.encode(), np.uint8)}

    @staticmethod
    def of_arrays(arrays: Arrays) -> "GenomeDna | None":
        if "assembly" not in arrays:
            return None
        assembly, recodings = json.loads(arrays["assembly"].tobytes())
        return GenomeDna(
            Assembly(*assembly),
            CodingLoci(*(arrays[f"cds_{name}"] for name in CodingLoci._fields)),
            {gene: [Recoding(*codon) for codon in codons] for gene, codons in recodings},
        )

    def is_cached(self, cache: Cache, key: str) -> bool:
        return is_whole_copy(cache.assembly(key), self.assembly) and bool(cache.load(_cds_key(key)))


def describe_assembly(genome: Genome, annotated_circles: set[str]) -> Assembly:
    order = sorted(range(len(genome.names)), key=genome.names.__getitem__)
    circular = [
        number
        for number, own in enumerate(order)
        if genome.names[own] in annotated_circles or says_circular(genome.descriptions[own])
    ]
    rank = np.argsort(order).tolist()
    gaps = sorted((rank[sequence], start, end) for sequence, start, end in _gaps(genome))
    return Assembly([genome.names[own] for own in order], genome.lengths[order].tolist(), circular, gaps)


def _gaps(genome: Genome) -> Iterator[tuple[int, int, int]]:
    """What lies between the runs of known bases."""
    reached = [0] * len(genome.names)
    for sequence, start, end in zip(*(column.tolist() for column in genome.segments), strict=True):
        if start > reached[sequence]:
            yield sequence, reached[sequence], start
        reached[sequence] = end
    for sequence, length in enumerate(genome.lengths.tolist()):
        if length > reached[sequence]:
            yield sequence, reached[sequence], length


def cache_dna(
    cache: Cache,
    key: str,
    assembly: Assembly,
    gather: Gather,
    cdss: Sequence[Cds | None],
    gives_protein: Sequence[bool],
) -> GenomeDna:
    """Both lists have an entry for each gene. A given protein may be of another isoform than its CDS."""
    number_of_sequence = {name: number for number, name in enumerate(assembly.names)}
    recodings = {
        gene: [
            codon._replace(sequence=str(number_of_sequence[codon.sequence])) for codon in cds.transl_except
        ]
        for gene, cds in enumerate(cdss)
        if cds and cds.transl_except
    }
    genes = [gene for gene, is_own in enumerate(gives_protein) if is_own]
    coding = [cds for gene in genes if (cds := cdss[gene])]
    spliced = Spliced.of_cdss(coding, gather)
    phases = np.array([cds.parts[0].phase for cds in coding], np.int64)
    columns = {"gene": np.array(genes, np.int64), "phase": phases, "bounds": spliced.bounds}
    cache.store(_cds_key(key), columns | _packed(spliced.bases))
    with cache.naming_errors():
        assembly = write_copy(cache.assembly(key), assembly, gather)
    return GenomeDna(assembly, CodingLoci.of(cdss, number_of_sequence), recodings)


def load_coding_sequences(cache: Cache, key: str) -> tuple[np.ndarray, list[bytes]]:
    """The genes that have one, and each from its first whole codon."""
    arrays = cache.load(_cds_key(key))
    assert arrays, "it was checked when the genome was read"
    bases = _unpacked(arrays)
    spans = zip(arrays["phase"].tolist(), pairwise(arrays["bounds"].tolist()), strict=True)
    return arrays["gene"], [bases[start + phase : end] for phase, (start, end) in spans]


def _packed(bases: np.ndarray) -> Arrays:
    """Two bits a base. The cache's own compression is slow on DNA, and gains less."""
    quartets = np.pad(bases & 3, (0, -len(bases) % 4)).reshape(-1, 4)
    packed = quartets[:, 0] | quartets[:, 1] * 4 | quartets[:, 2] * 16 | quartets[:, 3] * 64
    return {"packed_bases": packed, "unknown_bases": np.flatnonzero(bases > 3)}


def _unpacked(arrays: Arrays) -> bytes:
    letters = _LETTERS_OF_BYTE.take(arrays["packed_bases"]).view(np.uint8)
    letters[arrays["unknown_bases"]] = ord("N")
    return bytes(letters.data)


def _cds_key(key: str) -> str:
    return f"{key}-cds"
