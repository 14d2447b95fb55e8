"""Carry features from a gene to the target through an alignment of their DNA."""

from bisect import bisect_left, bisect_right

from orthoduck.alignment.runs import Runs
from orthoduck.lifting.bases import encode
from orthoduck.lifting.inputs import LiftInputs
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

    def extrapolated_gene(self) -> Span:
        """Where the whole gene would lie, by the diagonals of the outer runs."""
        return self._diagonals[0], self.gene.length + self._diagonals[-1]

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

    def first_frameshift(self, start: int, end: int) -> tuple[int, int] | None:
        """The first gap in a span that is no whole number of codons: in the gene, and on the strand."""
        for run in range(bisect_right(self._ends, start), bisect_left(self._starts, end) - 1):
            if (self._diagonals[run + 1] - self._diagonals[run]) % 3:
                return self._ends[run], self._ends[run] + self._diagonals[run]
        return None
