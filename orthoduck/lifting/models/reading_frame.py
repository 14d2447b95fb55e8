"""From a protein's alignment to a CDS, and to the list of its mutations."""

from bisect import bisect_left
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

from orthoduck.lifting.cds_alignment import Cigar
from orthoduck.lifting.models.exon_evidence import Similarity, settle_exons
from orthoduck.lifting.models.findings import (
    FRAMESHIFT,
    GAP,
    LOST_SPLICE_SITE,
    LOST_START,
    LOST_STOP,
    MOVED_START,
    PREMATURE_STOP,
    Findings,
    Mutation,
)
from orthoduck.lifting.models.frame_breaks import Step, in_frame, list_frameshifts, list_stops
from orthoduck.lifting.models.homology import Block, read_cigar
from orthoduck.lifting.models.lifted_cds import GeneDna, LiftedCds
from orthoduck.lifting.models.splice_sites import join_exons
from orthoduck.lifting.models.spliced_spans import between, index_of, position_at, total_length, without
from orthoduck.lifting.models.start_stop import End, find_start, find_stop, find_tail_stop
from orthoduck.lifting.models.tandem_copies import keep_out_of, keep_to_one_copy
from orthoduck.parameters.lifting import LIFT_MODELS, LIFT_VERDICTS
from orthoduck.readers.annotations.records import Span


class BuiltCds(NamedTuple):
    lifted: LiftedCds
    findings: Findings
    similarity: Similarity
    is_revised: bool  # whether exons of the spliced alignment were dropped or added


class _Section(NamedTuple):
    """The part of the alignment that is written, from its first whole codon to its last."""

    start: int
    end: int
    first_codon: int  # of the reference
    stop_codon: int
    is_cut_at_start: bool = False
    is_cut_at_end: bool = False


def build_cds(
    dna: GeneDna, cds: int, cigar: Cigar, recoded: Collection[int] = (), barred: Span | None = None
) -> BuiltCds | None:
    """None if no codon is left.

    `recoded` are the codons that the reference reads against its genetic code. `barred` is another gene's.
    """
    lifted = LiftedCds(dna, cds, *read_cigar(cigar, dna.inputs.source.coding_exons(cds)))
    aligned = list(lifted.blocks)
    if barred:
        keep_out_of(lifted, barred)
    if not lifted.blocks:
        return None
    keep_to_one_copy(lifted)
    similarity = settle_exons(lifted)
    is_revised = lifted.blocks != aligned
    join_exons(lifted)
    steps = list_frameshifts(lifted)
    codons = in_frame(lifted, steps)
    if not codons:
        return None
    list_stops(lifted, codons, recoded)

    section = _written_section(lifted, codons, steps)
    first_codon = _write(lifted, section, steps)
    may_have_gap = dna.has_gap(lifted.segments[0][0], lifted.segments[-1][1])
    if may_have_gap and any(dna.has_gap(start, end, LIFT_VERDICTS.min_gap) for start, end in lifted.segments):
        lifted.obstacles.append(GAP)
    return BuiltCds(lifted, _findings(lifted, similarity, first_codon), similarity, is_revised)


def _written_section(lifted: LiftedCds, codons: list[Span], steps: list[Step]) -> _Section:
    """If most of the alignment lies between two breaks, that is the open frame. Otherwise all."""
    breaks = [(step.start, step.end) for step in steps if _is_break(lifted, step)]
    for mutation in lifted.mutations:
        if mutation.kind == PREMATURE_STOP:
            breaks.append((mutation.position, position_at(codons, index_of(codons, mutation.position) + 3)))
        elif mutation.kind == LOST_SPLICE_SITE:
            breaks += [intron for intron in lifted.introns if intron[0] <= mutation.position < intron[1]]
    length = total_length(codons)
    whole = _section(lifted, codons, 0, length)
    if not breaks:
        return whole
    edges = [(0, 0), *sorted((index_of(codons, start), index_of(codons, end)) for start, end in breaks)]
    sections = [
        (first + -first % 3, stop // 3 * 3) for (_, first), (stop, _) in pairwise([*edges, (length, 0)])
    ]
    candidates = [_section(lifted, codons, first, stop) for first, stop in sections if first < stop]
    longest = max(candidates, key=lambda own: _aligned_bases(lifted, own), default=whole)
    tolerated = max(LIFT_VERDICTS.tolerated_end * len(lifted.protein), LIFT_VERDICTS.slight_residues)
    spares_the_middle = (
        longest.first_codon <= tolerated and longest.stop_codon >= len(lifted.protein) - tolerated - 1
    )
    is_most = _aligned_bases(lifted, longest) >= LIFT_MODELS.min_clean_fraction * _aligned_bases(
        lifted, whole
    )
    if spares_the_middle or is_most:
        return longest._replace(
            is_cut_at_start=longest.start > whole.start, is_cut_at_end=longest.end < whole.end
        )
    return whole


def _aligned_bases(lifted: LiftedCds, section: _Section) -> int:
    return sum(
        max(min(block.end, section.end) - max(block.start, section.start), 0) for block in lifted.blocks
    )


def _is_break(lifted: LiftedCds, step: Step) -> bool:
    lost = (mutation for mutation in lifted.mutations if mutation.exon == step.before.exon + 1)
    return step.is_frameshift or any(mutation.shifts_frame for mutation in lost)


def _section(lifted: LiftedCds, codons: list[Span], first: int, stop: int) -> _Section:
    start, last = position_at(codons, first), position_at(codons, stop - 1)
    return _Section(
        start, last + 1, lifted.reference_base_at(start)[1] // 3, lifted.reference_base_at(last)[1] // 3 + 1
    )


def _write(lifted: LiftedCds, section: _Section, steps: list[Step]) -> int | None:
    """Set the exons and the segments. Returns the first codon that is read in frame from a start codon.

    Beyond the section the exons are read as a ribosome would, up to any intron that cannot be spliced.
    """
    start, end = lifted.blocks[0].start, lifted.blocks[-1].end
    for site in (mutation.position for mutation in lifted.mutations if mutation.kind == LOST_SPLICE_SITE):
        for intron_start, intron_end in lifted.introns:
            if intron_start <= site < intron_end <= section.start:
                start = max(start, intron_end)
            elif section.end <= intron_start <= site < intron_end:
                end = min(end, intron_start)
    exons = lifted.spliced(start, end)
    inner = [(step.start, step.end) for step in steps if section.start <= step.start < section.end]
    spans = without(exons, inner)

    first, stop = index_of(spans, section.start), index_of(spans, section.end - 1) + 1
    opening = _start(lifted, spans, section, first, stop)
    closing = _stop(lifted, spans, section, stop)
    lifted.obstacles += [own.obstacle for own in (opening, closing) if own.obstacle]
    lifted.segments = between(spans, opening.edge, closing.edge)

    cds_start, cds_end = lifted.segments[0][0], lifted.segments[-1][1]
    covering = [(min(exons[0][0], cds_start), max(exons[-1][1], cds_end))]
    introns = [(before[1], after[0]) for before, after in pairwise(exons)]
    written = without(covering, introns)
    lifted.exons = [
        (max(low, cds_start), min(high, cds_end))
        for low, high in written
        if low < cds_end and cds_start < high
    ]
    lifted.has_first_exon = lifted.reference_base_at(cds_start)[0] == 0
    lifted.has_last_exon = lifted.reference_base_at(cds_end - 1)[0] == len(lifted.reference) - 1
    return section.first_codon + max(opening.edge - first, 0) // 3 if opening.is_found else None


def _start(lifted: LiftedCds, spans: list[Span], section: _Section, first: int, stop: int) -> End:
    if not lifted.dna.inputs.signals.has_start[lifted.cds]:
        return End(first, is_found=not section.is_cut_at_start)
    reach = min(int((1 - LIFT_VERDICTS.min_length_ratio) * len(lifted.protein)), (stop - first) // 3 - 2)
    opening = find_start(lifted.dna, spans, lifted.genetic_code, first, section.first_codon, reach)
    homologous = first - 3 * section.first_codon
    if _stands_apart(*lifted.blocks[:2]):
        homologous = index_of(spans, lifted.blocks[1].start) - lifted.blocks[1].offset
    # A cut or a missing first exon is listed already, and an end that does not align shows no mutation.
    is_seen = lifted.blocks[0].exon == 0 and section.first_codon <= LIFT_MODELS.max_unaligned_end
    if is_seen and not (section.is_cut_at_start or opening.obstacle):
        if not opening.is_found:
            lifted.mutations.append(Mutation(LOST_START, 0, 0, position_at(spans, homologous)))
        elif opening.edge != homologous:
            lifted.mutations.append(Mutation(MOVED_START, 0, 0, position_at(spans, opening.edge)))
    return opening


def _stop(lifted: LiftedCds, spans: list[Span], section: _Section, stop: int) -> End:
    residues, last_exon = len(lifted.protein), len(lifted.reference) - 1
    if not lifted.dna.inputs.source.reference.has_stop[lifted.cds]:
        return End(stop)
    if section.stop_codon > residues:  # its own stop codon aligned
        stop -= 3
    unaligned = max(residues - section.stop_codon, 0)
    homologous = stop + 3 * unaligned
    if not section.is_cut_at_end and _stands_apart(*lifted.blocks[:-3:-1]):
        before = lifted.blocks[-2]
        homologous = index_of(spans, before.end - 1) + 1 + 3 * residues - before.end_offset
    if tail_bases := lifted.reference[-1].end_offset % 3:
        closing = find_tail_stop(lifted.dna, spans, lifted.genetic_code, stop, homologous, tail_bases)
    else:
        closing = find_stop(lifted.dna, spans, lifted.genetic_code, stop)
    is_seen = lifted.blocks[-1].exon == last_exon and unaligned <= LIFT_MODELS.max_unaligned_end
    if is_seen and closing.is_found and not section.is_cut_at_end:
        if closing.edge <= homologous:
            codon = residues - 1 - (homologous - closing.edge) // 3
            lifted.mutations.append(
                Mutation(PREMATURE_STOP, last_exon, codon, position_at(spans, closing.edge - 3))
            )
        elif closing.edge > homologous + 3:
            lifted.mutations.append(Mutation(LOST_STOP, last_exon, residues, position_at(spans, homologous)))
    return closing


def _stands_apart(outer: Block, inner: Block | None = None) -> bool:
    """The aligner bridges a gap to reach any start or stop codon, which is then not the homologous one."""
    return inner is not None and inner.exon == outer.exon and outer.length == 3


def _findings(lifted: LiftedCds, similarity: Similarity, first_codon: int | None) -> Findings:
    margin = LIFT_VERDICTS.gap_beside_mutation
    events: dict[tuple[str, int, int], Mutation] = {}  # the stop codons within one insertion are one event
    for mutation in sorted(lifted.mutations, key=lambda own: (own.codon, own.position)):
        events.setdefault((mutation.kind, mutation.exon, mutation.codon), mutation)
    mutations = [
        mutation._replace(
            is_beside_gap=lifted.dna.has_gap(mutation.position - margin, mutation.position + 1 + margin)
        )
        for mutation in events.values()
    ]
    codons, residues = total_length(lifted.segments) // 3, len(lifted.protein)
    first, last = lifted.blocks[0], lifted.blocks[-1]
    is_broken = any(mutation.kind in (FRAMESHIFT, PREMATURE_STOP) for mutation in mutations)
    is_short = codons < LIFT_VERDICTS.min_length_ratio * residues
    if (
        is_short
        and not is_broken
        and lifted.dna.has_gap(first.position_of(0), last.position_of(3 * residues))
    ):
        lifted.obstacles.append(GAP)
    intron_starts = sorted([start for start, _ in lifted.introns])
    lost_introns = sum(
        bisect_left(intron_starts, before.end) >= bisect_left(intron_starts, after.start)
        for before, after in pairwise(lifted.blocks)
        if after.exon == before.exon + 1
    )
    return Findings(
        mutations=mutations,
        residues=residues,
        codons=codons,
        identity=similarity.identity,
        first_codon=first_codon,
        obstacles=tuple(dict.fromkeys(lifted.obstacles)),
        lost_introns=lost_introns,
        kept_introns=len(lifted.introns),
    )
