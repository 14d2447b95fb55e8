"""Put the UTRs that align around a CDS that was built by its protein."""

from typing import NamedTuple

from orthoduck.alignment.dna.pairwise import align_dna
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.lifted_cds import LiftedCds
from orthoduck.lifting.models.projection import Projection
from orthoduck.lifting.source import SourceGene
from orthoduck.parameters.lifting import LIFT_MODELS
from orthoduck.readers.annotations.records import Span


class LiftedExon(NamedTuple):
    start: int  # on the strand
    end: int
    source_exon: int  # which of the transcript's exons it stands for


class Utrs:
    """Of one gene on one strand. Isoforms that start or stop at one position share an alignment."""

    def __init__(self, inputs: LiftInputs, gene: SourceGene, strand_id: int) -> None:
        self.inputs, self.gene, self.strand_id = inputs, gene, strand_id
        self._projections: dict[tuple[int, int], Projection] = {}

    def exons_around(self, lifted: LiftedCds, spans: list[Span]) -> list[LiftedExon]:
        """All exons of a transcript. `spans` are its exons in the gene."""
        reference = self.inputs.source.coding_exons(lifted.cds)
        cds_start, cds_end = reference[0].start, reference[-1].end
        coding = [number for number, (start, end) in enumerate(spans) if end > cds_start and start < cds_end]
        exons = _coding_exons(lifted, coding or [0])
        if lifted.has_first_exon:
            exons = self._with_five_prime_utr(exons, spans, cds_start)
        if lifted.has_last_exon:
            exons = self._with_three_prime_utr(exons, spans, cds_end)
        return exons

    def _with_five_prime_utr(
        self, exons: list[LiftedExon], spans: list[Span], cds_start: int
    ) -> list[LiftedExon]:
        utr = [(start, min(end, cds_start)) for start, end in spans if start < cds_start]
        if not utr:
            return exons
        first = exons[0]
        # One coding base is projected too, so that an intron just before it gets its splice site.
        *projected, _ = self._upstream(cds_start, first.start).exons([*utr, (cds_start, cds_start + 1)])
        shares_an_exon = utr[-1][1] == cds_start
        if shares_an_exon and (span := projected.pop()):
            first = first._replace(start=min(span[0], first.start))
        leading = [LiftedExon(*span, number) for number, span in enumerate(projected) if span]
        return [*(exon for exon in leading if exon.end < first.start), first, *exons[1:]]

    def _with_three_prime_utr(
        self, exons: list[LiftedExon], spans: list[Span], cds_end: int
    ) -> list[LiftedExon]:
        utr = [(max(start, cds_end), end) for start, end in spans if end > cds_end]
        if not utr:
            return exons
        last = exons[-1]
        _, *projected = self._downstream(cds_end, last.end).exons([(cds_end - 1, cds_end), *utr])
        shares_an_exon = utr[0][0] == cds_end
        if shares_an_exon and (span := projected.pop(0)):
            last = last._replace(end=max(span[1], last.end))
        numbered = enumerate(projected, start=len(spans) - len(projected))
        trailing = [LiftedExon(*span, number) for number, span in numbered if span]
        return [*exons[:-1], last, *(exon for exon in trailing if exon.start > last.end)]

    def _upstream(self, in_gene: int, in_target: int) -> Projection:
        """The alignment of all that lies before a CDS, held fast at the CDS's start."""
        if (in_gene, in_target) not in self._projections:
            strand_start, _ = self.inputs.target.readable(self.strand_id)
            start = max(strand_start, in_target - _room_for(in_gene))
            runs = align_dna(
                self.inputs.source.read(self.gene, 0, in_gene),
                self.inputs.target.read(self.strand_id, start, in_target),
                to_end=True,
            )
            projection = Projection(self.inputs, self.gene, self.strand_id, runs.shifted(0, start))
            self._projections[in_gene, in_target] = projection
        return self._projections[in_gene, in_target]

    def _downstream(self, in_gene: int, in_target: int) -> Projection:
        """The alignment of all that lies after a CDS, held fast at the CDS's end."""
        if (in_gene, in_target) not in self._projections:
            _, strand_end = self.inputs.target.readable(self.strand_id)
            end = min(strand_end, in_target + _room_for(self.gene.length - in_gene))
            runs = align_dna(
                self.inputs.source.read(self.gene, in_gene, self.gene.length),
                self.inputs.target.read(self.strand_id, in_target, end),
                from_start=True,
            )
            projection = Projection(self.inputs, self.gene, self.strand_id, runs.shifted(in_gene, in_target))
            self._projections[in_gene, in_target] = projection
        return self._projections[in_gene, in_target]


def _coding_exons(lifted: LiftedCds, source_exons: list[int]) -> list[LiftedExon]:
    """An exon runs on across a frameshift. Any beyond the source's number stand for its last."""
    exons: list[LiftedExon] = []
    for segment in lifted.segments:
        if exons and not segment.follows_intron:
            exons[-1] = exons[-1]._replace(end=segment.end)
        else:
            source_exon = source_exons[min(len(exons), len(source_exons) - 1)]
            exons.append(LiftedExon(segment.start, segment.end, source_exon))
    return exons


def _room_for(bases: int) -> int:
    return bases + int(LIFT_MODELS.utr_growth * bases) + LIFT_MODELS.utr_reach
