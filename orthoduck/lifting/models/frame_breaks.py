"""Read the frameshifts and the premature stop codons off the alignment of a CDS."""

from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.spliced.matrix import UNKNOWN_RESIDUE
from orthoduck.lifting.codons import IS_STOP, codons_of
from orthoduck.lifting.models.findings import (
    COMPENSATED_FRAMESHIFT,
    FRAMESHIFT,
    LOST_EXON,
    PREMATURE_STOP,
    Mutation,
)
from orthoduck.lifting.models.homology import Block
from orthoduck.lifting.models.lifted_cds import LiftedCds
from orthoduck.lifting.models.spliced_spans import between, index_of, position_at, total_length, without
from orthoduck.readers.annotations.records import Span


class Step(NamedTuple):
    """Bases that the CDS steps over to stay in the reference's frame: from one whole codon to the next."""

    start: int
    end: int
    shift: int  # the bases gained there, modulo 3
    before: Block
    is_frameshift: bool  # or else exons are missing there


def list_frameshifts(lifted: LiftedCds) -> list[Step]:
    """Returns the steps that the CDS needs. Frameshifts that compensate each other need none."""
    steps, needed = _find_steps(lifted), []
    while steps:
        compensating = _compensating(lifted, steps)
        kind = COMPENSATED_FRAMESHIFT if compensating else FRAMESHIFT
        for step in steps[: compensating or 1]:
            if step.is_frameshift:
                block = step.before
                lifted.mutations.append(Mutation(kind, block.exon, block.end_offset // 3, block.end))
        if not compensating:
            needed.append(steps[0])
        del steps[: compensating or 1]
    return needed


def _find_steps(lifted: LiftedCds) -> list[Step]:
    exons = lifted.spliced(lifted.blocks[0].start, lifted.blocks[-1].end)
    lost = {mutation.exon for mutation in lifted.mutations if mutation.kind == LOST_EXON}
    introns, steps = set(lifted.introns), []
    for before, after in pairwise(lifted.blocks):
        if after.offset == before.end_offset and (before.end, after.start) in introns:
            continue
        first, stop = index_of(exons, before.end - 1) + 1, index_of(exons, after.start)
        shift = (stop - first - (after.offset - before.end_offset)) % 3
        missing = set(range(before.exon + 1, after.exon))
        # The halves of two codons would join across an exon that may well be there.
        if shift or (not missing <= lost and before.end_offset % 3):
            start = position_at(exons, first - before.end_offset % 3)
            end = position_at(exons, stop + -after.offset % 3)
            steps.append(Step(start, end, shift, before, is_frameshift=not missing))
    return steps


def _compensating(lifted: LiftedCds, steps: list[Step]) -> int:
    """How many of the first steps restore the frame, with no stop codon on the way; or 0."""
    shift = 0
    for count, step in enumerate(steps, start=1):
        if not step.is_frameshift:
            break
        shift += step.shift
        if shift % 3 == 0:
            codons = codons_of(lifted.dna.target(*lifted.spliced(steps[0].start, step.end)))
            return 0 if IS_STOP[lifted.genetic_code, codons].any() else count
    return 0


def in_frame(lifted: LiftedCds, steps: list[Step]) -> list[Span]:
    """All that aligned, in whole codons of the reference's frame."""
    first = lifted.blocks[0]
    exons = lifted.spliced(first.start, lifted.blocks[-1].end)
    exons = between(exons, -first.offset % 3, total_length(exons))
    spans = without(exons, [(step.start, step.end) for step in steps])
    return between(spans, 0, total_length(spans) // 3 * 3)


def list_stops(lifted: LiftedCds, spans: list[Span], recoded: Collection[int]) -> None:
    """`recoded` are the codons that the reference itself reads through."""
    is_stop = IS_STOP[lifted.genetic_code, codons_of(lifted.dna.target(*spans))]
    for index in np.flatnonzero(is_stop).tolist():
        position = position_at(spans, 3 * index)
        exon, offset = lifted.reference_base_at(position)
        codon = min(offset // 3, len(lifted.protein) - 1)
        is_own_stop = offset >= 3 * len(lifted.protein) and index == len(is_stop) - 1
        if not is_own_stop and codon not in recoded and lifted.protein[codon] != UNKNOWN_RESIDUE:
            lifted.mutations.append(Mutation(PREMATURE_STOP, exon, codon, position))
