"""The genes to lift, and those of their CDS that can be aligned by their protein: the *reference CDS*."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.spliced.reference import NO_CDS, ReferenceCds, ReferenceExons
from orthoduck.lifting.bases import GenomeBases, is_reverse, strand_id_of
from orthoduck.lifting.extents import extents_of
from orthoduck.parameters.lifting import LIFT_SOURCE
from orthoduck.proteins.codons import translate
from orthoduck.readers.annotations.records import FORWARD, REVERSE, Cds, Exon, Gene, Part, Recoding, Span

Located = Exon | Part | Recoding


class CodingExon(NamedTuple):
    """One row of `ReferenceExons`."""

    start: int
    end: int
    offset: int

    @property
    def end_offset(self) -> int:
        return self.offset + self.end - self.start


@dataclass(slots=True)
class SourceGene:
    """What is placed as a whole: a gene, or one part of a gene whose parts lie apart.

    Positions in it count from its start, along its strand.
    """

    record: Gene
    sequence: str
    strand_id: int
    start: int  # on its strand
    length: int
    sequence_length: int
    longest_cds: int = NO_CDS
    cds_by_label: dict[str, int] = field(default_factory=dict)

    @property
    def has_protein(self) -> bool:
        return self.longest_cds != NO_CDS

    @property
    def strand(self) -> int:
        return REVERSE if is_reverse(self.strand_id) else FORWARD

    def span_of(self, feature: Located) -> Span:
        """A feature of its sequence, as positions in the gene. It may lie beyond an origin."""
        start_on_strand = self.sequence_length - feature.end if is_reverse(self.strand_id) else feature.start
        start = start_on_strand - self.start
        if not 0 <= start < self.length:
            start %= self.sequence_length
        return start, start + feature.end - feature.start

    def holds(self, feature: Located) -> bool:
        if feature.sequence != self.sequence or (feature.strand == REVERSE) != is_reverse(self.strand_id):
            return False
        _, end = self.span_of(feature)
        return end <= self.length

    def exonic_spans(self) -> list[Span]:
        """What any transcript holds, merged; or else the whole gene."""
        features: list[Located] = [
            exon for transcript in self.record.transcripts for exon in transcript.exons
        ]
        if not features:
            features = [part for cds in self.record.cdss for part in cds.parts]
        merged: list[Span] = []
        for start, end in sorted(self.span_of(feature) for feature in features if self.holds(feature)):
            if merged and start <= merged[-1][1]:
                last_start, last_end = merged[-1]
                merged[-1] = last_start, max(last_end, end)
            else:
                merged.append((start, end))
        return merged or [(0, self.length)]


@dataclass(frozen=True, eq=False)
class SourceAnnotation:
    genome: GenomeBases
    genes: list[SourceGene]
    reference: ReferenceCds

    def gene_lengths(self) -> np.ndarray:
        return np.array([gene.length for gene in self.genes], np.int64)

    def read(self, gene: SourceGene, start: int, end: int) -> np.ndarray:
        return self.genome.read(gene.strand_id, gene.start + start, gene.start + end)

    def coding_exons(self, cds: int) -> list[CodingExon]:
        first, stop = self.reference.exon_bounds[cds : cds + 2].tolist()
        starts, ends, offsets = (column[first:stop].tolist() for column in self.reference.exons)
        return list(map(CodingExon, starts, ends, offsets))

    def protein(self, cds: int) -> np.ndarray:
        return self.reference.residues[self.reference.bounds[cds] : self.reference.bounds[cds + 1]]

    def genetic_code(self, cds: int) -> int:
        return int(self.reference.genetic_code[cds])


class _PlainCds(NamedTuple):
    gene: int
    record: Cds
    exons: list[Span]


def prepare_source(records: list[Gene], genome: GenomeBases) -> SourceAnnotation:
    number_of_sequence = {name: number for number, name in enumerate(genome.names)}
    genes, plain = [], []
    # Ties are broken by a gene's number, which must not depend on the order of a file's lines.
    for record in sorted(
        records, key=lambda own: (number_of_sequence[own.sequence], own.start, own.end, own.gene_id)
    ):
        extents = extents_of(record, int(genome.lengths[number_of_sequence[record.sequence]]))
        genes += [_source_gene(record, own, number_of_sequence[own.sequence], genome) for own in extents]
        if len(extents) > 1:
            continue  # no one part holds a whole protein
        for cds in sorted(record.cdss, key=lambda cds: (-cds.length, cds.label)):
            if exons := _plain_exons(genes[-1], cds):
                plain.append(_PlainCds(len(genes) - 1, cds, exons))
    return SourceAnnotation(genome, genes, _reference_cds(genes, plain, genome))


def _source_gene(record: Gene, extent: Part, sequence: int, genome: GenomeBases) -> SourceGene:
    strand_id = strand_id_of(sequence, extent.strand == REVERSE)
    sequence_length = genome.length_of(strand_id)
    if extent.end > sequence_length:
        genome.sequences.is_circular[sequence] = True
    start, end = genome.forward(strand_id, extent.start, extent.end)
    return SourceGene(record, extent.sequence, strand_id, start, end - start, sequence_length)


def _plain_exons(gene: SourceGene, cds: Cds) -> list[Span] | None:
    """None if the CDS does not run forward through the gene with introns between, or is tiny or giant."""
    if not LIFT_SOURCE.min_cds_length <= cds.length <= 3 * LIFT_SOURCE.max_cds_codons:
        return None
    exons: list[Span] = []
    for part in cds.parts:
        if not gene.holds(part):
            return None
        start, end = gene.span_of(part)
        if exons and exons[-1][1] == start:  # an exon that an origin cuts in two
            start, _ = exons.pop()
        exons.append((start, end))
    if any(start - end < LIFT_SOURCE.min_intron for (_, end), (start, _) in pairwise(exons)):
        return None
    return exons


def _reference_cds(genes: list[SourceGene], plain: list[_PlainCds], genome: GenomeBases) -> ReferenceCds:
    """Also tells each gene its own. Isoforms with the same CDS share one.

    A CDS with a stop codon inside is left out, and so is lifted by its DNA.
    """
    # The aligner reads the target codon by codon, and cannot know which is the last.
    proteins = translate([cds.record for cds in plain], genome.gather, by_table_alone=True)
    is_kept = np.zeros(len(plain), bool)
    kept: list[_PlainCds] = []
    numbers: dict[tuple[object, ...], int] = {}
    for index, cds in enumerate(plain):
        if proteins.has_inner_stop[index]:
            continue
        structure = (cds.gene, cds.record.parts[0].phase, *cds.exons)
        if structure not in numbers:
            numbers[structure] = len(kept)
            kept.append(cds)
            is_kept[index] = True
        gene = genes[cds.gene]
        gene.cds_by_label[cds.record.label] = numbers[structure]
        if not gene.has_protein:
            gene.longest_cds = numbers[structure]
    lengths = np.diff(proteins.bounds)
    return ReferenceCds(
        residues=proteins.residues[np.repeat(is_kept, lengths)],
        bounds=np.concatenate([[0], lengths[is_kept]]).cumsum(),
        exons=_reference_exons(kept),
        exon_bounds=np.cumsum([0, *(len(cds.exons) for cds in kept)]),
        gene=np.array([cds.gene for cds in kept], np.int64),
        genetic_code=proteins.genetic_code[is_kept],
        starts_in_frame=np.array([cds.record.parts[0].phase == 0 for cds in kept], bool),
        has_stop=proteins.ends_at_stop[is_kept],
    )


def _reference_exons(kept: list[_PlainCds]) -> ReferenceExons:
    rows = []
    for cds in kept:
        offset = -cds.record.parts[0].phase
        for start, end in cds.exons:
            rows.append((start, end, offset))
            offset += end - start
    return ReferenceExons(*np.array(rows, np.int64).reshape(-1, 3).T.copy())
