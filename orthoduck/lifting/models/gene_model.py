"""Build a gene at its locus: each transcript by its protein, with its UTRs, or else by its DNA."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from orthoduck.lifting.bases import is_reverse, sequence_of
from orthoduck.lifting.cds_alignment import AlignedCds
from orthoduck.lifting.codons import IS_STOP, first_codon
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.carried_cds import CarriedPart, check_carried
from orthoduck.lifting.models.findings import Findings
from orthoduck.lifting.models.lifted_cds import GeneDna, LiftedCds
from orthoduck.lifting.models.projection import Projection
from orthoduck.lifting.models.reading_frame import BuiltCds, build_cds
from orthoduck.lifting.models.sound_cds import SoundCds
from orthoduck.lifting.models.spliced_spans import total_length
from orthoduck.lifting.models.utrs import CodingExons, CodingTranscript, exons_around
from orthoduck.lifting.placing.loci import Locus, align_gene_dna, unchanged_start
from orthoduck.parameters.lifting import LIFT_MODELS
from orthoduck.proteins.genetic_codes import KNOWN_CODES, STANDARD
from orthoduck.readers.annotations.packed import packed_parts
from orthoduck.readers.annotations.records import (
    FORWARD,
    REVERSE,
    Cds,
    Exon,
    PackedParts,
    Part,
    Recoding,
    Span,
    Transcript,
)

_TAIL_STOP = "TERM"  # the amino acid of a stop codon that a poly(A) tail completes


class ForwardInterval(NamedTuple):
    """In the target, as an annotation gives it. It may lie beyond an origin."""

    sequence: str
    start: int
    end: int
    strand: int


class GeneModel:
    """One source gene at one locus. The findings are filled in as its transcripts are lifted."""

    def __init__(self, inputs: LiftInputs, locus: Locus) -> None:
        self.inputs, self.locus = inputs, locus
        self.gene = inputs.source.genes[locus.gene]
        self.sequence = inputs.target.names[sequence_of(locus.strand_id)]
        self.strand = REVERSE if is_reverse(locus.strand_id) else FORWARD
        self.alignments: dict[int, AlignedCds] = {}  # by reference CDS
        self.findings: dict[str, Findings] = {}  # by the label of each CDS
        self.dna = GeneDna(inputs, self.gene, locus.strand_id)
        self.built: dict[
            int, SoundCds | BuiltCds | None
        ] = {}  # by reference CDS, which transcripts may share
        # What `batches` has worked out ahead: by the identity of a transcript, and by the label of a CDS.
        self.ready_exons: dict[int, Sequence[Exon]] = {}
        self.ready_parts: dict[str, PackedParts] = {}
        self.is_unchanged = (
            locus.identity > LIFT_MODELS.unchanged_identity and unchanged_start(inputs, locus) is not None
        )
        if self.is_unchanged:
            locus.identity = locus.coverage = 1.0
        elif locus.protein_alignment is not None:
            self.alignments[self.gene.longest_cds] = locus.protein_alignment
        self.identity, self.coverage = locus.identity, locus.coverage

    @cached_property
    def projection(self) -> Projection:
        runs = self.locus.dna_alignment
        if runs is None:
            (runs,) = align_gene_dna(self.inputs, [self.locus])
        return Projection(self.inputs, self.gene, self.locus.strand_id, runs)

    def extent(self) -> ForwardInterval:
        """By its DNA."""
        span = self.projection.span(0, self.gene.length)
        if span is None:
            span = int(self.locus.block_starts.min()), int(self.locus.block_ends.max())
        return self._forward(*span)

    def lift_transcript(self, source: Transcript) -> Transcript | None:
        """What the locus holds of it. A coding transcript whose CDS it lacks is not made up of its UTRs."""
        if not source.exons and not source.cdss:
            return self._lift_extent(source)
        cdss = [lifted for coding in source.cdss if (lifted := self._lift_coding(coding)) and lifted.parts]
        if not cdss and any(coding.label in self.gene.cds_by_label for coding in source.cdss):
            return None
        if id(source) in self.ready_exons:
            exons = self.ready_exons[id(source)]
        elif transcript := self.coding_transcript(source):
            (exons,) = exons_around(self.inputs, [transcript])
        else:
            exons = self._project_exons(self.gene.held(source.exons), cdss)
        if not (cdss or exons):
            return None
        return Transcript(
            source.transcript_id, source.type, source.start, source.end, cdss, exons, source.attributes
        )

    def coding_transcript(self, source: Transcript) -> CodingTranscript | None:
        """If it has exons and one CDS, which is built by its protein."""
        if len(source.cdss) != 1 or not source.exons:
            return None
        cds = self.gene.cds_by_label.get(source.cdss[0].label)
        if (
            cds is None
            or not (built := self._build(cds))
            or not (source_exons := self.gene.held(source.exons))
        ):
            return None
        exons = built.exons if isinstance(built, SoundCds) else CodingExons.of(built.lifted)
        return CodingTranscript(cds, source_exons, self.locus.strand_id, exons)

    def _forward(self, start: int, end: int) -> ForwardInterval:
        start, end = self.inputs.target.forward(self.locus.strand_id, start, end)
        return ForwardInterval(self.sequence, start, end, self.strand)

    def _exon(self, start: int, end: int, source: Exon) -> Exon:
        return Exon(*self._forward(start, end), source.exon_id, source.attributes)

    def _lift_extent(self, source: Transcript) -> Transcript | None:
        """Of a transcript that has neither exons nor a CDS."""
        whole = Part(self.gene.sequence, source.start, source.end, self.gene.strand)
        span = self.projection.span(*self.gene.span_of(whole)) if self.gene.holds(whole) else None
        if span is None:
            return None
        interval = self._forward(*span)
        return replace(source, start=interval.start, end=interval.end)

    def _lift_coding(self, source: Cds) -> Cds | None:
        if source.label in self.ready_parts:
            return source.with_parts(self.ready_parts[source.label])
        cds = self.gene.cds_by_label.get(source.label)
        if cds is None or self.is_unchanged:
            return self._project_coding(source)
        if (built := self._build(cds)) is None:
            return None
        self.findings[source.label] = built.findings
        if isinstance(built, SoundCds):
            return source.with_parts(built.parts)
        if cds == self.gene.longest_cds and built.is_revised:
            self.identity = built.similarity.identity
            self.coverage = built.similarity.residues / built.findings.residues
        return self._coding_of(source, built.lifted)

    def _build(self, cds: int) -> SoundCds | BuiltCds | None:
        if cds in self.alignments and cds not in self.built:
            source = next(
                own for own in self.gene.record.cdss if self.gene.cds_by_label.get(own.label) == cds
            )
            recoded = {bases_before // 3 for bases_before, _ in source.recoded()}
            self.built[cds] = build_cds(
                self.dna, cds, self.alignments[cds].cigar(), recoded, self.locus.barred
            )
        return self.built.get(cds)

    def _coding_of(self, source: Cds, lifted: LiftedCds) -> Cds:
        recodings = []
        for codon in filter(self.gene.holds, source.transl_except):
            start, end = self.gene.span_of(codon)
            position = lifted.position_of(start)
            if position is not None and codon.end - codon.start == 3:
                recodings += self._recoding(source, codon, (position, position + end - start))
        if tail_bases := total_length(lifted.segments) % 3:
            end = lifted.segments[-1][1]
            recodings.append(Recoding(*self._forward(end - tail_bases, end), _TAIL_STOP))
        parts, phase = [], 0
        for segment in lifted.segments:
            start, end = self.inputs.target.forward(self.locus.strand_id, *segment)
            parts.append(Part(self.sequence, start, end, self.strand, phase))
            phase = (phase - (end - start)) % 3
        return source.with_parts(packed_parts(parts), recodings)

    def _recoding(self, source: Cds, codon: Recoding, span: Span) -> list[Recoding]:
        """An exception holds for its own codon, or for one stop codon in place of another."""
        old, new = self.dna.source(self.gene.span_of(codon)), self.dna.target(span)
        is_stop = IS_STOP[source.genetic_code if source.genetic_code in KNOWN_CODES else STANDARD]
        are_stops = len(old) == len(new) == 3 and is_stop[first_codon(old)] and is_stop[first_codon(new)]
        is_kept = np.array_equal(old, new) or are_stops
        return [Recoding(*self._forward(*span), codon.amino_acid)] if is_kept else []

    def _project_exons(self, source_exons: Sequence[Exon], cdss: list[Cds]) -> list[Exon]:
        """They are made to hold each part of a CDS, whose ends may have moved and whose steps may be gone."""
        if not source_exons:
            return []  # without aligning the gene's DNA
        spans = self.projection.exons(self.gene.spans_of(source_exons))
        exons = [self._exon(*span, exon) for exon, span in zip(source_exons, spans, strict=True) if span]
        for part in () if self.is_unchanged else (part for cds in cdss for part in cds.parts):
            own = [
                index for index, exon in enumerate(exons) if exon.start < part.end and part.start < exon.end
            ]
            if own and not any(exon.start <= part.start and part.end <= exon.end for exon in exons):
                covered: list[Exon | Part] = [part, *exons[own[0] : own[-1] + 1]]
                start, end = min(each.start for each in covered), max(each.end for each in covered)
                exons[own[0] : own[-1] + 1] = [exons[own[0]]._replace(start=start, end=end)]
        return exons

    def _project_coding(self, source: Cds) -> Cds:
        numbers = [number for number, part in enumerate(source.parts) if self.gene.holds(part)]
        old_spans = [self.gene.span_of(source.parts[number]) for number in numbers]
        new_spans = self.projection.exons(old_spans) if numbers else []
        carried = [
            CarriedPart(number, [old], new)
            for number, old, new in zip(numbers, old_spans, new_spans, strict=True)
            if new
        ]
        parts = [Part(*self._forward(*own.new), source.parts[own.number].phase) for own in carried]
        if carried and not self.is_unchanged:
            spans, self.findings[source.label] = check_carried(self.dna, self.projection, source, carried)
            parts = [Part(*self._forward(*span), parts[0].phase) for span in spans]
        recodings = []
        for codon in filter(self.gene.holds, source.transl_except):
            if span := self.projection.span(*self.gene.span_of(codon)):
                recodings += self._recoding(source, codon, span)
        return source.with_parts(parts, recodings)
