"""A CDS in the target, while it is built."""

from bisect import bisect_right
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.dna.pairwise import align_dna
from orthoduck.alignment.runs import Runs
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.findings import Mutation
from orthoduck.lifting.models.homology import Block
from orthoduck.lifting.models.spliced_spans import without
from orthoduck.lifting.source import CodingExon, SourceGene
from orthoduck.parameters.lifting import LIFT_EXONS
from orthoduck.readers.annotations.records import Span

_FAR = 1 << 60
_START = attrgetter("start")


class Repeat(NamedTuple):
    """Some exons of a model, found a second time."""

    start: int
    end: int
    identity: float


class GeneDna:
    """The bases of a gene, and those of the strand that it is lifted to. Isoforms share the alignments."""

    def __init__(self, inputs: LiftInputs, gene: SourceGene, strand_id: int) -> None:
        self.inputs, self.gene, self.strand_id = inputs, gene, strand_id
        self._alignments: dict[tuple[Span, Span, bool, bool], Runs] = {}
        self._repeats: dict[tuple[tuple[Span, ...], Span, Span], Repeat | None] = {}

    def source(self, *spans: Span) -> np.ndarray:
        origin = self.gene.start
        on_strand = [(origin + start, origin + end) for start, end in spans]
        return self.inputs.source.genome.read_spans(self.gene.strand_id, on_strand)

    def target(self, *spans: Span) -> np.ndarray:
        return self.inputs.target.read_spans(self.strand_id, spans)

    def has_gap(self, start: int, end: int, min_length: int = 1) -> bool:
        return self.inputs.target.has_gap(self.strand_id, start, end, min_length)

    def align(
        self, in_gene: Span, in_target: Span, *, from_start: bool = False, to_end: bool = False
    ) -> Runs:
        """The runs lead from positions in the gene to positions on the strand."""
        strand_start, strand_end = self.inputs.target.readable(self.strand_id)
        in_target = max(in_target[0], strand_start), min(in_target[1], strand_end)
        if in_gene[0] >= in_gene[1] or in_target[0] >= in_target[1]:
            return Runs.allocate(0)
        key = in_gene, in_target, from_start, to_end
        if key not in self._alignments:
            runs = align_dna(
                self.source(in_gene), self.target(in_target), from_start=from_start, to_end=to_end
            )
            self._alignments[key] = runs.shifted(in_gene[0], in_target[0])
        return self._alignments[key]

    def new_repeat(self, probe: tuple[Span, ...], in_gene: Span, in_target: Span) -> Repeat | None:
        """Where some spans of the gene recur in an interval of the target, unless they do in the gene's."""
        key = probe, in_gene, in_target
        if key not in self._repeats:
            bases = self.source(*probe)
            repeat = _best_match(bases, self.target(in_target), in_target[0])
            is_old = repeat and _best_match(bases, self.source(in_gene), in_gene[0])
            self._repeats[key] = None if is_old else repeat
        return self._repeats[key]


def _best_match(probe: np.ndarray, bases: np.ndarray, start: int) -> Repeat | None:
    """`start` is the position of the first of the bases."""
    if len(bases) == 0:
        return None
    runs = align_dna(probe, bases)
    aligned = int(runs.length.sum())
    if aligned < LIFT_EXONS.min_dna_coverage * len(probe):
        return None
    identical = sum(
        np.count_nonzero(probe[one : one + length] == bases[two : two + length])
        for one, two, length in runs.rows()
    )
    return Repeat(start + int(runs.start2[0]), start + int(runs.end2[-1]), identical / aligned)


class LiftedCds:
    """Each step of the building reads and revises it. Positions are on the target's strand."""

    def __init__(self, dna: GeneDna, cds: int, blocks: list[Block], introns: list[Span]) -> None:
        source = dna.inputs.source
        self.dna, self.cds = dna, cds
        self.reference: list[CodingExon] = source.coding_exons(cds)
        self.protein = source.protein(cds)
        self.genetic_code = source.genetic_code(cds)
        self.blocks, self.introns = blocks, introns
        self.limits: Span = -_FAR, _FAR  # beyond them lies another copy, in which no exon is sought
        self.mutations: list[Mutation] = []
        self.obstacles: list[str] = []
        # What is written in the end. An exon runs on across a frameshift, and a segment of the CDS does not.
        self.exons: list[Span] = []
        self.segments: list[Span] = []
        self.has_first_exon = self.has_last_exon = True

    def in_gene(self, exon: int, offset: int) -> int:
        return self.reference[exon].start + offset - self.reference[exon].offset

    def position_of(self, in_gene: int) -> int | None:
        """Where a coding base of the gene lies, if it aligned and is written."""
        for block in self.blocks:
            position = block.start + in_gene - self.in_gene(block.exon, block.offset)
            if block.start <= position < block.end:
                return position if any(start <= position < end for start, end in self.segments) else None
        return None

    def spliced(self, start: int, end: int) -> list[Span]:
        return without([(start, end)], self.introns) if start < end else []

    def reference_base_at(self, position: int) -> tuple[int, int]:
        """Its exon and its offset. An inserted base counts with the aligned one before it."""
        index = max(bisect_right(self.blocks, position, key=_START) - 1, 0)
        block = self.blocks[index]
        offset = block.offset + max(position - block.start, 0)
        if index + 1 < len(self.blocks):
            offset = min(offset, self.blocks[index + 1].offset - 1)
        return block.exon, offset
