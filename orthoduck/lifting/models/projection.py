"""Carry features from a gene to the target through an alignment of their DNA."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.runs import Runs
from orthoduck.alignment.spliced.signals import BASE_CODES
from orthoduck.lifting.bases import CodedSequences, base_at, encode, locate_strand
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.source import SourceGene
from orthoduck.parameters.lifting import LIFT_MODELS, LIFT_SOURCE
from orthoduck.readers.annotations.records import Span
from orthoduck.runtime.jit import inline, kernel

# Dinucleotides, as `pair_at` gives them.
GT, GC, AG = (BASE_CODES * first + second for first, second in map(encode, ("GT", "GC", "AG")))


class GeneAtStrand(NamedTuple):
    """As the kernels take a gene, and the strand that it is lifted to."""

    source: CodedSequences
    gene_strand_id: int
    gene_start: int
    target: CodedSequences
    strand_id: int


class Projection:
    """It takes positions in the gene, and gives positions on the target's strand."""

    def __init__(self, inputs: LiftInputs, gene: SourceGene, strand_id: int, runs: Runs) -> None:
        self._gene, self._runs = gene, Runs(*map(np.ascontiguousarray, runs))
        self._dna = GeneAtStrand(
            inputs.source.genome.sequences, gene.strand_id, gene.start, inputs.target.sequences, strand_id
        )

    def extrapolated_gene(self) -> Span:
        """Where the whole gene would lie, by the diagonals of the outer runs."""
        diagonals = self._runs.start2 - self._runs.start1
        return int(diagonals[0]), self._gene.length + int(diagonals[-1])

    def span(self, start: int, end: int) -> Span | None:
        """None if too little of it aligns."""
        is_aligned, start, end = _project_span(self._dna, self._runs, start, end)
        return (start, end) if is_aligned else None

    def exons(self, spans: list[Span]) -> list[Span | None]:
        """Each ends at a splice site where one is near. None for those that do not align."""
        exons = np.array(spans, np.int64).reshape(-1, 2)
        project_exons(self._dna, self._runs, exons)
        return [(start, end) if start < end else None for start, end in exons.tolist()]

    def first_frameshift(self, start: int, end: int) -> tuple[int, int] | None:
        """The first gap in a span that is no whole number of codons: in the gene, and on the strand."""
        runs = self._runs.select((self._runs.end1 > start) & (self._runs.start1 < end))
        shifts = np.flatnonzero(np.diff(runs.start2 - runs.start1) % 3)
        return (int(runs.end1[shifts[0]]), int(runs.end2[shifts[0]])) if len(shifts) else None


@inline
def _pair_at(sequences: CodedSequences, strand_id: int, position: int) -> int:
    return BASE_CODES * base_at(sequences, strand_id, position) + base_at(sequences, strand_id, position + 1)


@kernel
def pair_in_gene(dna: GeneAtStrand, position: int) -> int:
    return _pair_at(dna.source, dna.gene_strand_id, dna.gene_start + position)


@kernel
def pair_in_target(dna: GeneAtStrand, position: int) -> int:
    return _pair_at(dna.target, dna.strand_id, position)


@kernel
def _project_span(dna: GeneAtStrand, runs: Runs, start: int, end: int) -> tuple[bool, int, int]:
    """Whether enough of it aligns, and if so where it lies."""
    aligned, first, last = 0, len(runs.length), -1
    for run in range(len(runs.length)):
        run_end = runs.start1[run] + runs.length[run]
        if run_end > start and runs.start1[run] < end:
            aligned += min(end, run_end) - max(start, runs.start1[run])
            first, last = min(first, run), run
    if last < 0 or aligned < LIFT_MODELS.min_exon_coverage * (end - start):
        return False, 0, 0
    if runs.start1[first] - start > LIFT_MODELS.max_overhang:
        start = runs.start1[first]
    if end - (runs.start1[last] + runs.length[last]) > LIFT_MODELS.max_overhang:
        end = runs.start1[last] + runs.length[last]
    start += runs.start2[first] - runs.start1[first]
    end += runs.start2[last] - runs.start1[last]
    _, length, is_circular = locate_strand(dna.target, dna.strand_id)
    beyond = length if is_circular else 0
    return True, max(start, -beyond), min(end, length + beyond)


@inline
def _splice_site(dna: GeneAtStrand, in_gene: int, in_target: int, canonical: int) -> int:
    """A site stays if it is canonical or the source's own. Otherwise the nearest canonical one."""
    if pair_in_target(dna, in_target) == pair_in_gene(dna, in_gene):
        return in_target
    for shift in range(LIFT_MODELS.splice_site_reach + 1):
        for position in (in_target - shift, in_target + shift):
            if pair_in_target(dna, position) == canonical:
                return position
    return in_target


@kernel
def project_exons(dna: GeneAtStrand, runs: Runs, exons: np.ndarray) -> None:
    """Each row, a start and an end in the gene, becomes those on the strand; empty if it does not align."""
    last_source_end = reached = 0
    has_carried = False
    for number in range(len(exons)):
        source_start, source_end = exons[number, 0], exons[number, 1]
        is_aligned, start, end = _project_span(dna, runs, source_start, source_end)
        # The break before it may also be an overlap, where a ribosome slips back.
        break_before = source_start - last_source_end if number > 0 else 0
        break_after = exons[number + 1, 0] - source_end if number + 1 < len(exons) else 0
        if is_aligned and break_before >= LIFT_SOURCE.min_intron:
            start = _splice_site(dna, source_start - 2, start - 2, AG) + 2
        if is_aligned and break_after >= LIFT_SOURCE.min_intron:
            end = _splice_site(dna, source_end, end, GT)
        if is_aligned and break_before > 0 and has_carried:
            start = max(start, reached + 1)
        if start < end:
            has_carried, reached = True, end
        exons[number, 0], exons[number, 1], last_source_end = start, end, source_end
