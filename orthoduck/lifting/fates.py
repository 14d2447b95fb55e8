"""Put the models of a gene's units together, and say what became of it."""

from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

from orthoduck.lifting.faults import GAP, SEQUENCE_END
from orthoduck.lifting.isoforms import align_isoforms
from orthoduck.lifting.joining import bring_within, join_pieces
from orthoduck.lifting.loci import Setting
from orthoduck.lifting.models import Model
from orthoduck.lifting.placing import Placement
from orthoduck.lifting.source import Unit
from orthoduck.readers.annotations.records import Gene, Part
from orthoduck.runtime.progress import Advance

INTACT, CHANGED, PARTIAL, LOST, NOT_FOUND = STATUSES = ("intact", "changed", "partial", "lost", "not found")
RECOGNISABLE_IDENTITY = 0.75  # between neighbours so alike, a gene that is there is found
_SLACK = 100  # bases within the neighbours, where a gap may also lie


class Fate(NamedTuple):
    status: str
    cause: str | None
    identity: float | None = None
    coverage: float | None = None
    neighbours: int | None = None
    found_by: str | None = None


@dataclass
class LiftedGene:
    source: Gene
    fate: Fate
    gene: Gene | None = None  # as it stands in the assembly
    faults: dict[str, list[str]] = field(default_factory=dict)  # by the label of a coding sequence
    part: int = 1  # of a gene that lies on several sequences; the largest comes first
    copy: int = 0  # further copies count from 1


def lift_genes(setting: Setting, placements: list[Placement], advance: Advance) -> list[LiftedGene]:
    """In the order of the source, each gene followed by its other parts and its copies."""
    loci = [locus for own in placements if own.locus for locus in (own.locus, *own.parts, *own.copies)]
    models = {locus: Model(setting, locus) for locus in loci}
    align_isoforms(setting, list(models.values()))
    lifted = []
    for _, group in groupby(
        zip(setting.source.units, placements, strict=True), key=lambda own: id(own[0].gene)
    ):
        units, own = zip(*group, strict=True)
        if placed := [models.pop(each.locus) for each in own if each.locus]:
            lifted += _assembled(setting, placed, own, models)
        else:
            lifted.append(LiftedGene(units[0].gene, _absence(setting, units[0], own[0])))
        advance(len(units))
    return lifted


def _assembled(
    setting: Setting, placed: list[Model], own: tuple[Placement, ...], models: dict
) -> list[LiftedGene]:
    sequences = dict.fromkeys(model.locus.track >> 1 for model in placed)
    groups = [[model for model in placed if model.locus.track >> 1 == sequence] for sequence in sequences]
    groups += [[models.pop(locus)] for each in own for locus in each.parts]
    lifted = [_gene(setting, group, own[0].neighbours) for group in groups]
    for number, each in enumerate(lifted, start=1):
        each.part = number
        if len(lifted) > 1:
            each.fate = each.fate._replace(status=PARTIAL, cause="split over sequences")
        elif len(placed) < len(own):
            each.fate = each.fate._replace(status=PARTIAL, cause="a part was not found")
    for number, locus in enumerate(own[0].copies if len(own) == 1 else (), start=1):
        lifted.append(replace(_gene(setting, [models.pop(locus)], None), copy=number))
    return lifted


def _gene(setting: Setting, models: list[Model], neighbours: int | None) -> LiftedGene:
    source, locus = models[0].unit.gene, max((model.locus for model in models), key=lambda own: own.score)
    transcripts = [
        joined
        for own in source.transcripts
        if (joined := join_pieces([model.transcript(own) for model in models]))
    ]
    for model in models:
        model.judge_by_exons()
    by_label = {label: faults for label, faults in models[0].faults_by_label.items() if faults}
    # Programs that take a gene's first transcript should get a sound one.
    transcripts.sort(key=lambda own: any(coding.label in by_label for coding in own.codings))
    places = [
        model.extent()
        for model in models
        if model.is_unchanged or model.locus.events is None or not transcripts
    ]
    sequence, _, _, strand = models[0].place(0, 0)
    starts, ends = (
        [own.start for own in transcripts] + [own[1] for own in places],
        [own.end for own in transcripts] + [own[2] for own in places],
    )
    is_stranded = source.strand is not None or source.codings
    gene = replace(
        source,
        sequence=sequence,
        start=min(starts),
        end=max(ends),
        strand=strand if is_stranded else None,
        transcripts=transcripts,
    )
    gene.parts = tuple(Part(*place) for place in places) if len(models) > 1 else ()
    bring_within(gene, int(setting.target.lengths[locus.track >> 1]))
    status, causes = verdict(list(dict.fromkeys(fault for model in models for fault in model.faults)))
    fate = Fate(
        status,
        ", ".join(causes) or None,
        round(locus.identity, 4),
        round(locus.coverage, 4),
        neighbours,
        locus.found_by,
    )
    return LiftedGene(source, fate, gene, by_label)


def verdict(faults: list[str]) -> tuple[str, list[str]]:
    """The status, and its causes. What the assembly hides may explain any other fault."""
    obstacles = [fault for fault in faults if fault in (GAP, SEQUENCE_END)]
    return (PARTIAL, obstacles) if obstacles else (CHANGED if faults else INTACT, faults)


def _absence(setting: Setting, unit: Unit, placement: Placement) -> Fate:
    """Lost only if its place is there without a gap, and has no room for it or would have shown it."""
    taken = "its best locus is another gene's" if placement.has_taken_locus else None
    if placement.interval is None:
        return Fate(NOT_FOUND, taken or "no locus and no place between neighbours")
    track, low, high = placement.interval
    if setting.target.has_gap(track, low - _SLACK, high + _SLACK, shortest=1):
        return Fate(NOT_FOUND, "a gap lies in its place")
    room = sum(end - start for start, end in setting.source.exonic(unit))
    if high - low < room or placement.flank_identity >= RECOGNISABLE_IDENTITY:
        return Fate(LOST, taken or "its neighbours are there without it")
    return Fate(NOT_FOUND, taken or "nothing in its place is recognisable")
