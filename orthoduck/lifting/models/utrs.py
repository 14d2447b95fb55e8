"""Put the UTRs that align around a CDS that was built by its protein."""

from typing import NamedTuple

from orthoduck.lifting.bases import encode
from orthoduck.lifting.models.lifted_cds import GeneDna, LiftedCds
from orthoduck.lifting.models.projection import Projection
from orthoduck.parameters.lifting import LIFT_MODELS, LIFT_SOURCE
from orthoduck.readers.annotations.records import Span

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
