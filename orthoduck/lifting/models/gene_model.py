"""Build a gene at its locus: each transcript by its protein, with its UTRs, or else by its DNA."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from orthoduck.lifting.bases import is_reverse, sequence_of
from orthoduck.lifting.cds_alignment import AlignedCds, Cigar, matches_of
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.lifted_cds import LiftedCds
from orthoduck.lifting.models.projection import Projection
from orthoduck.lifting.models.reading_frame import build_cds
from orthoduck.lifting.models.utrs import Utrs
from orthoduck.lifting.placing.loci import Locus, align_gene_dna, unchanged_start
from orthoduck.parameters.lifting import LIFT_MODELS
from orthoduck.readers.annotations.records import FORWARD, REVERSE, Cds, Exon, Part, Recoding, Transcript


class ForwardInterval(NamedTuple):
    """In the target, as an annotation gives it. It may lie beyond an origin."""

    sequence: str
    start: int
    end: int
    strand: int


class GeneModel:
    """One source gene at one locus. The causes are filled in as its transcripts are lifted."""

    def __init__(self, inputs: LiftInputs, locus: Locus) -> None:
        self.inputs, self.locus = inputs, locus
        self.gene = inputs.source.genes[locus.gene]
        self.sequence = inputs.target.names[sequence_of(locus.strand_id)]
        self.strand = REVERSE if is_reverse(locus.strand_id) else FORWARD
        self.alignments: dict[int, AlignedCds] = {}  # by reference CDS
        self.longest_cds_causes: list[str] = []
        self.causes_by_label: dict[str, list[str]] = {}  # of each CDS
        self._utrs = Utrs(inputs, self.gene, locus.strand_id)
        self.is_unchanged = (
            locus.identity > LIFT_MODELS.unchanged_identity and unchanged_start(inputs, locus) is not None
        )
        if self.is_unchanged:
            locus.identity = locus.coverage = 1.0
        elif locus.protein_alignment is not None:
            self.alignments[self.gene.longest_cds] = locus.protein_alignment

    @cached_property
    def projection(self) -> Projection:
        runs = self.locus.dna_alignment
        if runs is None:
            runs = align_gene_dna(self.inputs, self.locus)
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
        source_exons = [exon for exon in source.exons if self.gene.holds(exon)]
        cdss: list[Cds] = []
        exons = None
        for coding in source.cdss:
            cds = self.gene.cds_by_label.get(coding.label)
            if cds is None or self.is_unchanged:
                cdss.append(self._project_coding(coding))
            elif cds in self.alignments:
                new_coding, lifted = self._build_coding(coding, cds)
                cdss.append(new_coding)
                if source_exons and len(source.cdss) == 1:
                    exons = self._exons_around(lifted, source_exons)
        cdss = [coding for coding in cdss if coding.parts]
        if not cdss and any(coding.label in self.gene.cds_by_label for coding in source.cdss):
            return None
        if exons is None:
            exons = self._project_exons(source_exons)
        return replace(source, cdss=cdss, exons=exons) if cdss or exons else None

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

    def _build_coding(self, source: Cds, cds: int) -> tuple[Cds, LiftedCds]:
        cigar = self.alignments[cds].cigar()
        lifted = build_cds(self.inputs, cds, self.locus.strand_id, cigar)
        self.causes_by_label[source.label] = lifted.causes
        if cds == self.gene.longest_cds:
            self.longest_cds_causes = lifted.causes
        parts = [Part(*self._forward(segment.start, segment.end)) for segment in lifted.segments]
        coding = replace(source, parts=parts, transl_except=self._aligned_recodings(source, cigar))
        coding.start_at(0)
        return coding, lifted

    def _aligned_recodings(self, source: Cds, cigar: Cigar) -> tuple[Recoding, ...]:
        recodings = []
        for bases_before, amino_acid in source.recoded():
            residue = bases_before // 3
            for match in matches_of(cigar):
                if match.residue <= residue < match.end_residue:
                    start = match.position_of(3 * residue)
                    recodings.append(Recoding(*self._forward(start, start + 3), amino_acid))
        return tuple(recodings)

    def _exons_around(self, lifted: LiftedCds, source_exons: list[Exon]) -> list[Exon]:
        exons = self._utrs.exons_around(lifted, list(map(self.gene.span_of, source_exons)))
        return [self._exon(exon.start, exon.end, source_exons[exon.source_exon]) for exon in exons]

    def _project_exons(self, source_exons: list[Exon]) -> list[Exon]:
        if not source_exons:
            return []  # without aligning the gene's DNA
        spans = self.projection.exons(list(map(self.gene.span_of, source_exons)))
        return [self._exon(*span, exon) for exon, span in zip(source_exons, spans, strict=True) if span]

    def _project_coding(self, source: Cds) -> Cds:
        source_parts = [part for part in source.parts if self.gene.holds(part)]
        old_spans = list(map(self.gene.span_of, source_parts))
        new_spans = self.projection.exons(old_spans) if source_parts else []
        parts, moved = [], []
        for part, old, new in zip(source_parts, old_spans, new_spans, strict=True):
            if new:
                parts.append(Part(*self._forward(*new), part.phase))
                moved.append((old, new))
        if moved and not self.is_unchanged:
            mutations = self.projection.cds_mutations(moved, parts[0].phase, source.genetic_code)
            self.causes_by_label[source.label] = mutations
        recodings = []
        for codon in filter(self.gene.holds, source.transl_except):
            if span := self.projection.span(*self.gene.span_of(codon)):
                recodings.append(Recoding(*self._forward(*span), codon.amino_acid))
        return replace(source, parts=parts, transl_except=tuple(recodings))
