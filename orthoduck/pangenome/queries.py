"""The genes to seek, cut out of their genomes with their flanks, and made the source of a lift."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.lifting.bases import COMPLEMENT, CodedSequences, GenomeBases
from orthoduck.lifting.source import SourceAnnotation, prepare_source
from orthoduck.pangenome.assemblies import Assembly, Fetcher
from orthoduck.pangenome.coding_loci import CodingLoci, Recodings
from orthoduck.pangenome.places import Place
from orthoduck.parameters.lifting import LIFT_VERDICTS
from orthoduck.readers.annotations.records import (
    FORWARD,
    REVERSE,
    Cds,
    Gene,
    Part,
    Recoding,
    Span,
    Transcript,
)
from orthoduck.readers.annotations.transcripts import is_colinear

_COMPLEMENT = COMPLEMENT.tobytes().ljust(256, b"\0")


class CachedGenome(NamedTuple):
    path: str  # of its indexed copy
    assembly: Assembly
    loci: CodingLoci
    recodings: Recodings


class Region(NamedTuple):
    """A gene that runs forward through a piece of DNA."""

    codes: bytes
    exons: list[Span]
    phase: int
    genetic_code: int
    recodings: list[tuple[int, int, str]]  # the start, end and amino acid of each `transl_except`

    @property
    def start(self) -> int:
        return self.exons[0][0]

    @property
    def length(self) -> int:
        """Of the gene."""
        return max(end for _, end in self.exons) - self.start


class Query(NamedTuple):
    region: Region
    places: tuple[Place, ...]
    identity: float  # of the two genomes
    is_annotated: bool  # whether its place is that of annotated genes of its group
    is_exact_only: bool


def fetch_region(fetcher: Fetcher, genome: CachedGenome, gene: int) -> Region:
    parts, code = genome.loci.parts(gene), int(genome.loci.genetic_code[gene])

    def fetch(sequence: str, start: int, end: int, strand: int) -> bytes:
        codes = fetcher.fetch(genome.path, int(sequence), start, end)
        return codes[::-1].translate(_COMPLEMENT) if strand == REVERSE else codes

    if not is_colinear(parts):  # across an origin, or spliced in trans: its CDS is sought as one exon
        codes = b"".join(fetch(*part[:4]) for part in parts)
        return Region(codes, [(0, len(codes))], parts[0].phase, code, [])

    sequence, _, _, strand, phase = parts[0]
    flank = LIFT_VERDICTS.deletion_flank
    start = max(min(part.start for part in parts) - flank, 0)
    end = min(max(part.end for part in parts) + flank, genome.assembly.lengths[int(sequence)])

    def within(feature: Part | Recoding) -> Span:
        if strand == REVERSE:
            return end - feature.end, end - feature.start
        return feature.start - start, feature.end - start

    recodings = [(*within(codon), codon.amino_acid) for codon in genome.recodings.get(gene, ())]
    return Region(fetch(sequence, start, end, strand), list(map(within, parts)), phase, code, recodings)


def join_regions(regions: Sequence[Region]) -> CodedSequences:
    codes = np.frombuffer(bytearray().join(region.codes for region in regions), np.uint8)
    starts = np.cumsum([0, *(len(region.codes) for region in regions)])
    return CodedSequences(codes, starts, np.zeros(len(regions), bool))


def as_source(regions: Sequence[Region]) -> SourceAnnotation:
    """Gene n lies on sequence n."""
    names = list(map(str, range(len(regions))))
    assembly = Assembly(names, [len(region.codes) for region in regions], [], [])
    records = []
    for name, region in zip(names, regions, strict=True):
        cds = Cds(
            name,
            [Part(name, start, end, FORWARD) for start, end in region.exons],
            genetic_code=region.genetic_code,
            transl_except=tuple(
                Recoding(name, start, end, FORWARD, own) for start, end, own in region.recodings
            ),
        )
        cds.start_at(region.phase)
        start, end = region.start, region.start + region.length
        records.append(
            Gene(name, name, start, end, FORWARD, transcripts=[Transcript(None, "mRNA", start, end, [cds])])
        )
    return prepare_source(records, as_bases(join_regions(regions).codes, assembly))


def as_bases(codes: np.ndarray, assembly: Assembly) -> GenomeBases:
    """Its sequences are named by number."""
    numbers = np.arange(len(assembly.lengths))
    gaps: list[list[Span]] = [[] for _ in numbers]
    for sequence, start, end in assembly.gaps:
        gaps[sequence].append((start, end))
    sequences = CodedSequences(codes, np.cumsum([0, *assembly.lengths]), np.isin(numbers, assembly.circular))
    return GenomeBases(
        list(map(str, numbers)), numbers, np.array(assembly.lengths, np.int64), sequences, gaps
    )
