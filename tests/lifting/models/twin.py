"""Projection, the UTRs around a CDS, and the guide of a gene's isoforms, one at a time in plain Python."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.alignment.runs import Runs
from orthoduck.lifting.bases import encode
from orthoduck.lifting.cds_alignment import matches_of
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.gene_model import GeneModel
from orthoduck.lifting.models.lifted_cds import GeneDna, LiftedCds
from orthoduck.lifting.source import SourceGene
from orthoduck.parameters.lifting import LIFT_MODELS, LIFT_SOURCE
from orthoduck.readers.annotations.records import Span

_DONOR, _ACCEPTOR = encode("GT"), encode("AG")


class Projection:
    """It takes positions in the gene, and gives positions on the target's strand."""

    def __init__(self, inputs: LiftInputs, gene: SourceGene, strand_id: int, runs: Runs) -> None:
        self.inputs, self.gene, self.strand_id = inputs, gene, strand_id
        self._starts = runs.start1.tolist()
        self._ends = runs.end1.tolist()
        self._diagonals = (runs.start2 - runs.start1).tolist()

    def span(self, start: int, end: int) -> Span | None:
        """None if too little of it aligns."""
        runs = range(bisect_right(self._ends, start), bisect_left(self._starts, end))
        aligned = sum(min(end, self._ends[run]) - max(start, self._starts[run]) for run in runs)
        if not runs or aligned < LIFT_MODELS.min_exon_coverage * (end - start):
            return None
        first, last = runs[0], runs[-1]
        if self._starts[first] - start > LIFT_MODELS.max_overhang:
            start = self._starts[first]
        if end - self._ends[last] > LIFT_MODELS.max_overhang:
            end = self._ends[last]
        strand_start, strand_end = self.inputs.target.readable(self.strand_id)
        return max(start + self._diagonals[first], strand_start), min(end + self._diagonals[last], strand_end)

    def exons(self, spans: list[Span]) -> list[Span | None]:
        """Each ends at a splice site where one is near. None for those that do not align."""
        projected: list[Span | None] = []
        reached = None  # the end of the last exon that was carried
        for number, (source_start, source_end) in enumerate(spans):
            span = self.span(source_start, source_end)
            if span is None:
                projected.append(None)
                continue
            start, end = span
            # The break before it may also be an overlap, where a ribosome slips back.
            break_before = source_start - spans[number - 1][1] if number > 0 else 0
            break_after = spans[number + 1][0] - source_end if number + 1 < len(spans) else 0
            if break_before >= LIFT_SOURCE.min_intron:
                start = self._splice_site(source_start - 2, start - 2, _ACCEPTOR) + 2
            if break_after >= LIFT_SOURCE.min_intron:
                end = self._splice_site(source_end, end, _DONOR)
            if break_before > 0 and reached is not None:
                start = max(start, reached + 1)
            if start < end:
                projected.append((start, end))
                reached = end
            else:
                projected.append(None)
        return projected

    def _splice_site(self, in_gene: int, in_target: int, canonical: bytes) -> int:
        """A site stays if it is canonical or the source's own. Otherwise the nearest canonical one."""
        reach = LIFT_MODELS.splice_site_reach
        around = self.inputs.target.read(self.strand_id, in_target - reach, in_target + reach + 2).tobytes()
        found = around[reach : reach + 2]
        if found == canonical or found == self.inputs.source.read(self.gene, in_gene, in_gene + 2).tobytes():
            return in_target
        shifts = [index - reach for index in range(len(around) - 1) if around[index : index + 2] == canonical]
        return in_target + min(shifts, key=abs, default=0)


_SPLICE_SITES = encode("GTAG"), encode("GCAG")


class LiftedExon(NamedTuple):
    start: int  # on the strand
    end: int
    source_exon: int  # which of the transcript's exons it stands for


def exons_around(lifted: LiftedCds, spans: list[Span]) -> list[LiftedExon]:
    """All exons of a transcript. `spans` are its exons in the gene."""
    cds_start, cds_end = lifted.reference[0].start, lifted.reference[-1].end
    coding = [number for number, (start, end) in enumerate(spans) if end > cds_start and start < cds_end]
    exons = _coding_exons(lifted, coding or [0])
    if lifted.has_first_exon:
        exons = _with_five_prime_utr(lifted.dna, exons, spans, cds_start)
    if lifted.has_last_exon:
        exons = _with_three_prime_utr(lifted.dna, exons, spans, cds_end)
    return exons


def _coding_exons(lifted: LiftedCds, source_exons: list[int]) -> list[LiftedExon]:
    """Each stands for the source's exon that its middle aligns to."""
    homologs = (lifted.reference_base_at((start + end) // 2)[0] for start, end in lifted.exons)
    return [
        LiftedExon(start, end, source_exons[min(homolog, len(source_exons) - 1)])
        for (start, end), homolog in zip(lifted.exons, homologs, strict=True)
    ]


def _with_five_prime_utr(
    dna: GeneDna, exons: list[LiftedExon], spans: list[Span], cds_start: int
) -> list[LiftedExon]:
    utr = [(start, min(end, cds_start)) for start, end in spans if start < cds_start]
    if not utr:
        return exons
    first = exons[0]
    runs = dna.align((0, cds_start), (first.start - _room_for(cds_start), first.start), to_end=True)
    # One coding base is projected too, so that an intron just before it gets its splice site.
    *projected, _ = Projection(dna.inputs, dna.gene, dna.strand_id, runs).exons(
        [*utr, (cds_start, cds_start + 1)]
    )
    shares_an_exon = utr[-1][1] == cds_start
    if shares_an_exon and (span := projected.pop()):
        first = first._replace(start=min(span[0], first.start))
    exons = [first, *exons[1:]]
    for number, span in reversed(list(enumerate(projected))):
        if span and _is_spliced(dna, (span[1], exons[0].start), (spans[number][1], spans[number + 1][0])):
            exons.insert(0, LiftedExon(*span, number))
    return exons


def _with_three_prime_utr(
    dna: GeneDna, exons: list[LiftedExon], spans: list[Span], cds_end: int
) -> list[LiftedExon]:
    utr = [(max(start, cds_end), end) for start, end in spans if end > cds_end]
    if not utr:
        return exons
    last, length = exons[-1], dna.gene.length
    runs = dna.align((cds_end, length), (last.end, last.end + _room_for(length - cds_end)), from_start=True)
    _, *projected = Projection(dna.inputs, dna.gene, dna.strand_id, runs).exons(
        [(cds_end - 1, cds_end), *utr]
    )
    shares_an_exon = utr[0][0] == cds_end
    if shares_an_exon and (span := projected.pop(0)):
        last = last._replace(end=max(span[1], last.end))
    exons = [*exons[:-1], last]
    for number, span in enumerate(projected, start=len(spans) - len(projected)):
        if span and _is_spliced(dna, (exons[-1].end, span[0]), (spans[number - 1][1], spans[number][0])):
            exons.append(LiftedExon(*span, number))
    return exons


def _is_spliced(dna: GeneDna, intron: Span, in_gene: Span) -> bool:
    """Whether an intron has canonical splice sites, or those that it has in the source."""
    (start, end), (old_start, old_end) = intron, in_gene
    if end - start < max(min(LIFT_SOURCE.min_intron, old_end - old_start), 1):
        return False
    sites = dna.target((start, start + 2), (end - 2, end)).tobytes()
    return (
        sites in _SPLICE_SITES
        or sites == dna.source((old_start, old_start + 2), (old_end - 2, old_end)).tobytes()
    )


def _room_for(bases: int) -> int:
    return bases + int(LIFT_MODELS.utr_growth * bases) + LIFT_MODELS.utr_reach


def guide(model: GeneModel) -> GeneAnchors:
    """The matches of the longest protein as anchors, and those of the locus that lie beyond them."""
    chained, matched = model.locus.anchors, _matches_as_anchors(model)
    if len(matched.gene) == 0:
        return chained
    is_before = chained.gene_start + chained.length < matched.gene_start[0]
    is_after = chained.gene_start > matched.gene_start[-1] + matched.length[-1]
    return GeneAnchors.join([chained.take(is_before), matched, chained.take(is_after)])


def _matches_as_anchors(model: GeneModel) -> GeneAnchors:
    locus, cds = model.locus, model.gene.longest_cds
    exons = model.inputs.source.coding_exons(cds)
    score = is_nem = 0  # a band needs neither
    rows = []
    for match in matches_of(model.alignments[cds].cigar()):
        match_start, match_end = 3 * match.residue, 3 * match.end_residue  # in the CDS
        for exon in exons:
            start = max(match_start, exon.offset)
            length = min(match_end, exon.end_offset) - start
            if length >= LIFT_MODELS.min_isoform_anchor:
                gene_start, target_start = exon.start + start - exon.offset, match.position_of(start)
                rows.append((locus.gene, locus.strand_id, gene_start, target_start, length, score, is_nem))
    return GeneAnchors.of_rows(rows)
