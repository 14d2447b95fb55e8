"""Check a CDS that was carried by its DNA, as one with a programmed frameshift is."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.spliced.signals import NO_START
from orthoduck.lifting.codons import IS_STOP, codons_of
from orthoduck.lifting.models.findings import (
    FRAMESHIFT,
    LOST_START,
    LOST_STOP,
    MOVED_START,
    PREMATURE_STOP,
    Findings,
    Mutation,
)
from orthoduck.lifting.models.lifted_cds import GeneDna
from orthoduck.lifting.models.projection import Projection
from orthoduck.lifting.models.spliced_spans import between, position_at, total_length
from orthoduck.lifting.models.start_stop import find_start, find_stop
from orthoduck.parameters.lifting import LIFT_SOURCE, LIFT_VERDICTS
from orthoduck.proteins.genetic_codes import KNOWN_CODES, STANDARD
from orthoduck.readers.annotations.records import Cds, Span


class CarriedPart(NamedTuple):
    number: int  # among the parts of the source's CDS
    old: list[Span]  # in the gene; several if the step between them is gone
    new: Span


def check_carried(
    dna: GeneDna, projection: Projection, source: Cds, parts: list[CarriedPart]
) -> tuple[list[Span], Findings]:
    """Its spans as they are written, and its mutations."""
    code = source.genetic_code if source.genetic_code in KNOWN_CODES else STANDARD
    phase = max(source.parts[parts[0].number].phase, 0)
    is_whole = len(parts) == len(source.parts)
    parts = _without_mended_steps(dna, parts, phase, code)
    spans = [part.new for part in parts]
    old_codons = codons_of(dna.source(*(span for part in parts for span in part.old))[phase:])
    residues = source.length // 3
    mutations = _frameshifts(projection, source, parts) or _new_stops(dna, source, parts, phase, code)
    # Its length is judged with the gene's exons.
    findings = Findings(mutations, residues, codons=residues, first_codon=None)
    has_room = min(len(old_codons), total_length(spans) // 3) > 2
    if mutations or not is_whole or phase or not has_room:
        return spans, findings

    first, stop = 0, total_length(spans)
    obstacles = []
    if dna.inputs.signals.start_scores[old_codons[0]] != NO_START:
        reach = min(
            int((1 - LIFT_VERDICTS.min_length_ratio) * residues), (spans[0][1] - spans[0][0]) // 3 - 1
        )
        first, is_found, obstacle = find_start(dna, spans, code, 0, 0, reach)
        obstacles.append(obstacle)
        if first or not is_found:
            mutations.append(
                Mutation(MOVED_START if is_found else LOST_START, 0, 0, position_at(spans, first))
            )
    if IS_STOP[code, old_codons[-1]] and stop % 3 == 0:
        closing = find_stop(dna, spans, code, stop - 3)
        obstacles.append(closing.obstacle)
        if closing.edge > stop:
            mutations.append(
                Mutation(LOST_STOP, parts[-1].number, residues - 1, position_at(spans, stop - 3))
            )
        stop = closing.edge
    return between(spans, first, stop), findings._replace(obstacles=tuple(filter(None, obstacles)))


def _without_mended_steps(dna: GeneDna, parts: list[CarriedPart], phase: int, code: int) -> list[CarriedPart]:
    """An annotation may step over an error of its assembly, which the target need not share."""
    index = 0
    while index + 1 < len(parts):
        one, other = parts[index : index + 2]
        joined = CarriedPart(one.number, one.old + other.old, (one.new[0], other.new[1]))
        mended = [*parts[:index], joined, *parts[index + 2 :]]
        step = other.old[0][0] - one.old[-1][1]
        is_step = abs(step) < LIFT_SOURCE.min_intron and step % 3 != 0
        if is_step and not _shifts_frame(joined) and _is_no_worse(dna, mended, parts, phase, code):
            parts = mended
        else:
            index += 1
    return parts


def _shifts_frame(part: CarriedPart) -> bool:
    return (total_length([part.new]) - total_length(part.old)) % 3 != 0


def _is_no_worse(
    dna: GeneDna, mended: list[CarriedPart], parts: list[CarriedPart], phase: int, code: int
) -> bool:
    mended_stops, stops = (
        _inner_stops(dna.target(*(part.new for part in own)), phase, code) for own in (mended, parts)
    )
    return len(mended_stops) <= len(stops)


def _inner_stops(bases: np.ndarray, phase: int, code: int) -> list[int]:
    """As codons."""
    return np.flatnonzero(IS_STOP[code, codons_of(bases[phase:])[:-1]]).tolist()


def _bases_before(source: Cds, number: int) -> int:
    return sum(part.end - part.start for part in source.parts[:number])


def _frameshifts(projection: Projection, source: Cds, parts: list[CarriedPart]) -> list[Mutation]:
    mutations = []
    for part in filter(_shifts_frame, parts):
        start, end = part.old[0][0], part.old[-1][1]
        in_gene, in_target = projection.first_frameshift(start, end) or (end - 1, part.new[1] - 1)
        codon = (_bases_before(source, part.number) + in_gene - start) // 3
        mutations.append(Mutation(FRAMESHIFT, part.number, codon, in_target))
    return mutations


def _new_stops(dna: GeneDna, source: Cds, parts: list[CarriedPart], phase: int, code: int) -> list[Mutation]:
    """As many as the target has beyond the source's own: those furthest from any of these."""
    spans = [part.new for part in parts]
    old = _inner_stops(dna.source(*(span for part in parts for span in part.old)), phase, code)
    new = _inner_stops(dna.target(*spans), phase, code)
    new.sort(key=lambda codon: min((abs(codon - own) for own in old), default=0))
    mutations = []
    for codon in sorted(new[len(old) :]):
        position = position_at(spans, phase + 3 * codon)
        number = next(part.number for part in parts if part.new[0] <= position < part.new[1])
        first_codon = _bases_before(source, parts[0].number) // 3
        mutations.append(Mutation(PREMATURE_STOP, number, first_codon + codon, position))
    return mutations
