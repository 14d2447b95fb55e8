"""The genes to lift, and those of their CDS that can be aligned by their protein: the *reference CDS*."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from orthoduck.alignment.spliced.reference import NO_CDS, ReferenceCds, ReferenceExons
from orthoduck.lifting.bases import GenomeBases, is_reverse, sequence_of, strand_id_of
from orthoduck.lifting.extents import extents_of
from orthoduck.parameters.lifting import LIFT_SOURCE
from orthoduck.proteins.codons import first_phases, translate
from orthoduck.readers.annotations.packed import Intervals, bounds_of, extent_of, parts_of, spans_of
from orthoduck.readers.annotations.records import (
    FORWARD,
    REVERSE,
    Cds,
    Exon,
    Gene,
    PackedExons,
    PackedParts,
    Part,
    Recoding,
    Span,
)

Located = Exon | Part | Recoding
_Feature = TypeVar("_Feature", Exon, Part)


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
        return self._within(feature.start, feature.end)

    def spans_of(self, features: Sequence[Exon] | Sequence[Part]) -> list[Span]:
        return [self._within(start, end) for start, end in spans_of(features)]

    def _within(self, forward_start: int, forward_end: int) -> Span:
        start = (self.sequence_length - forward_end if self.strand_id & 1 else forward_start) - self.start
        if not 0 <= start < self.length:
            start %= self.sequence_length
        return start, start + forward_end - forward_start

    def holds(self, feature: Located) -> bool:
        if feature.sequence != self.sequence or (feature.strand == REVERSE) != is_reverse(self.strand_id):
            return False
        _, end = self.span_of(feature)
        return end <= self.length

    def holds_all(self, features: Sequence[Exon] | Sequence[Part]) -> bool:
        if isinstance(features, (PackedExons, PackedParts)):
            return self.holds(Part(features.sequence, *extent_of(features), features.strand))
        return all(map(self.holds, features))

    def held(self, features: Sequence[_Feature]) -> Sequence[_Feature]:
        return features if self.holds_all(features) else list(filter(self.holds, features))

    def exonic_spans(self) -> list[Span]:
        """What any transcript holds, merged; or else the whole gene."""
        transcripts = self.record.transcripts
        spans = [span for own in transcripts for span in self.spans_of(self.held(own.exons))]
        if not any(own.exons for own in transcripts):
            spans = [span for cds in self.record.cdss for span in self.spans_of(self.held(cds.parts))]
        merged: list[Span] = []
        for start, end in sorted(spans):
            if merged and start <= merged[-1][1]:
                last_start, last_end = merged[-1]
                merged[-1] = last_start, max(last_end, end)
            else:
                merged.append((start, end))
        return merged or [(0, self.length)]


class GeneColumns(NamedTuple):
    """These fields of every `SourceGene`."""

    strand_id: np.ndarray
    start: np.ndarray
    length: np.ndarray
    sequence_length: np.ndarray

    @staticmethod
    def of(genes: list[SourceGene]) -> "GeneColumns":
        rows = [(gene.strand_id, gene.start, gene.length, gene.sequence_length) for gene in genes]
        return GeneColumns(*np.array(rows, np.int64).reshape(-1, 4).T.copy())

    def spans_of(self, genes: np.ndarray, features: Intervals) -> Intervals:
        """As `SourceGene.span_of`, for each group of features in its gene."""
        strand_id, gene_start, length, sequence_length = (column[genes[features.group]] for column in self)
        start = np.where(is_reverse(strand_id), sequence_length - features.end, features.start) - gene_start
        start = np.where((start >= 0) & (start < length), start, start % sequence_length)
        return features._replace(start=start, end=start + features.end - features.start)


@dataclass(frozen=True, eq=False)
class SourceAnnotation:
    genome: GenomeBases
    genes: list[SourceGene]
    columns: GeneColumns
    reference: ReferenceCds

    def gene_lengths(self) -> np.ndarray:
        return self.columns.length

    @cached_property
    def longest_cdss(self) -> np.ndarray:
        return np.array([gene.longest_cds for gene in self.genes], np.int64)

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


def prepare_source(records: list[Gene], genome: GenomeBases) -> SourceAnnotation:
    number_of_sequence = {name: number for number, name in enumerate(genome.names)}
    genes: list[SourceGene] = []
    cdss: list[Cds] = []
    gene_of_cds: list[int] = []
    # Ties are broken by a gene's number, which must not depend on the order of a file's lines.
    for record in sorted(
        records, key=lambda own: (number_of_sequence[own.sequence], own.start, own.end, own.gene_id)
    ):
        extents = extents_of(record, int(genome.lengths[number_of_sequence[record.sequence]]))
        genes += [_source_gene(record, own, number_of_sequence[own.sequence], genome) for own in extents]
        if len(extents) > 1:
            continue  # no one part holds a whole protein
        for cds in sorted(record.cdss, key=lambda cds: (-cds.length, cds.label)):
            cdss.append(cds)
            gene_of_cds.append(len(genes) - 1)
    columns = GeneColumns.of(genes)
    reference = _reference_cds(genes, columns, cdss, np.array(gene_of_cds, np.int64), genome)
    return SourceAnnotation(genome, genes, columns, reference)


def _source_gene(record: Gene, extent: Part, sequence: int, genome: GenomeBases) -> SourceGene:
    strand_id = strand_id_of(sequence, extent.strand == REVERSE)
    sequence_length = genome.length_of(strand_id)
    if extent.end > sequence_length:
        genome.sequences.is_circular[sequence] = True
    start, end = genome.forward(strand_id, extent.start, extent.end)
    return SourceGene(record, extent.sequence, strand_id, start, end - start, sequence_length)


def _coding_exons(
    columns: GeneColumns, cdss: list[Cds], genes: np.ndarray, genome: GenomeBases
) -> tuple[Intervals, np.ndarray]:
    """Those of each CDS, in its gene; and the numbers of the CDSs that are *plain*.

    A plain CDS runs forward through its gene with introns between, and is neither tiny nor giant.
    """
    sequences, parts = parts_of(cdss)
    spans, cds = columns.spans_of(genes, parts), parts.group
    strand_ids = columns.strand_id[genes[cds]]
    is_held = (np.array(sequences, object) == np.array(genome.names, object)[sequence_of(strand_ids)]) & (
        (parts.strand == REVERSE) == is_reverse(strand_ids)
    )
    is_held &= spans.end <= columns.length[genes[cds]]
    is_first = np.diff(cds, prepend=-1) > 0
    gaps = spans.start - np.roll(spans.end, 1)
    opens_exon = is_first | (gaps != 0)  # an origin may cut an exon in two
    is_odd = ~is_held | (opens_exon & ~is_first & (gaps < LIFT_SOURCE.min_intron))
    lengths = parts.lengths()
    is_plain = (lengths >= LIFT_SOURCE.min_cds_length) & (lengths <= 3 * LIFT_SOURCE.max_cds_codons)
    exons = Intervals(
        start=spans.start[opens_exon],
        end=spans.end[np.roll(opens_exon, -1)],
        strand=parts.strand[opens_exon],
        phase=parts.phase[opens_exon],
        bounds=bounds_of(parts.sum_by_group(opens_exon)),
    )
    return exons, np.flatnonzero(is_plain & (parts.sum_by_group(is_odd) == 0))


def _reference_cds(
    genes: list[SourceGene],
    columns: GeneColumns,
    cdss: list[Cds],
    gene_of_cds: np.ndarray,
    genome: GenomeBases,
) -> ReferenceCds:
    """Also tells each gene its own. Isoforms with the same CDS share one.

    A CDS with a stop codon inside is left out, and so is lifted by its DNA.
    """
    exons, plain = _coding_exons(columns, cdss, gene_of_cds, genome)
    exons, gene_of_cds, cdss = exons.take(plain), gene_of_cds[plain], [cdss[at] for at in plain.tolist()]
    # The aligner reads the target codon by codon, and cannot know which is the last.
    proteins = translate(cdss, genome.gather, by_table_alone=True)
    exons = exons._replace(phase=first_phases(cdss)[exons.group])  # translating may have settled them

    is_kept = np.zeros(len(cdss), bool)
    numbers: dict[tuple[int, bytes], int] = {}
    structures = list(zip(gene_of_cds.tolist(), exons.packed(), strict=True))
    for index in np.flatnonzero(~proteins.has_inner_stop).tolist():
        structure = structures[index]
        if structure not in numbers:
            numbers[structure], is_kept[index] = len(numbers), True
        gene = genes[structure[0]]
        gene.cds_by_label[cdss[index].label] = numbers[structure]
        if not gene.has_protein:
            gene.longest_cds = numbers[structure]

    lengths, exons = np.diff(proteins.bounds), exons.take(np.flatnonzero(is_kept))
    return ReferenceCds(
        residues=proteins.residues[np.repeat(is_kept, lengths)],
        bounds=bounds_of(lengths[is_kept]),
        exons=ReferenceExons(exons.start, exons.end, exons.bases_before() - exons.phase),
        exon_bounds=exons.bounds,
        gene=gene_of_cds[is_kept],
        genetic_code=proteins.genetic_code[is_kept],
        starts_in_frame=exons.phase[exons.bounds[:-1]] == 0,
        has_stop=proteins.ends_at_stop[is_kept],
    )
