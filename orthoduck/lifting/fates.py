"""Put the models of a gene's units together, and say what became of it."""

from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

from orthoduck.lifting.faults import GAP, SEQUENCE_END, obstacle_within
from orthoduck.lifting.loci import Setting
from orthoduck.lifting.models import Model, align_isoforms
from orthoduck.lifting.placing import Placement
from orthoduck.lifting.source import Unit
from orthoduck.readers.annotations.records import Gene, Part, Transcript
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
        if (joined := _joined([model.transcript(own) for model in models]))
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
    _bring_within(gene, int(setting.target.lengths[locus.track >> 1]))
    faults = list(dict.fromkeys(fault for model in models for fault in model.faults))
    obstacles = [fault for fault in faults if fault in (GAP, SEQUENCE_END)]
    status, causes = (PARTIAL, obstacles) if obstacles else (CHANGED if faults else INTACT, faults)
    fate = Fate(
        status,
        ", ".join(causes) or None,
        round(locus.identity, 4),
        round(locus.coverage, 4),
        neighbours,
        locus.found_by,
    )
    return LiftedGene(source, fate, gene, by_label)


def _joined(pieces: list[Transcript | None]) -> Transcript | None:
    """One transcript from what each unit holds of it, with its phases and its extent worked out anew."""
    if not (found := [piece for piece in pieces if piece]):
        return None
    whole = found[0]
    for piece in found[1:]:
        whole.exons = [*whole.exons, *piece.exons]
        for coding in piece.codings:
            if same := [own for own in whole.codings if own.label == coding.label]:
                same[0].parts += coding.parts
            else:
                whole.codings.append(coding)
    for coding in whole.codings:
        coding.start_at(max(coding.parts[0].phase, 0))
    parts = [part for coding in whole.codings for part in coding.parts]
    if spans := [exon[1:3] for exon in whole.exons] + [part[1:3] for part in parts]:
        whole.start, whole.end = min(start for start, _ in spans), max(end for _, end in spans)
    return whole


def _bring_within(gene: Gene, length: int) -> None:
    """A gene across an origin starts on its sequence, and ends beyond it."""
    if shift := gene.start % length - gene.start:
        gene.start, gene.end = gene.start + shift, gene.end + shift
        for own in gene.transcripts:
            own.start, own.end = own.start + shift, own.end + shift
            own.exons = [exon._replace(start=exon.start + shift, end=exon.end + shift) for exon in own.exons]
            for coding in own.codings:
                coding.parts = [
                    part._replace(start=part.start + shift, end=part.end + shift) for part in coding.parts
                ]
                coding.transl_except = tuple(
                    codon._replace(start=codon.start + shift, end=codon.end + shift)
                    for codon in coding.transl_except
                )


def _absence(setting: Setting, unit: Unit, placement: Placement) -> Fate:
    """Lost only if its place is there without a gap, and has no room for it or would have shown it."""
    taken = "its best locus is another gene's" if placement.has_taken_locus else None
    if placement.interval is None:
        return Fate(NOT_FOUND, taken or "no locus and no place between neighbours")
    track, low, high = placement.interval
    if obstacle_within(setting, track, low - _SLACK, high + _SLACK) == GAP:
        return Fate(NOT_FOUND, "a gap lies in its place")
    room = sum(end - start for start, end in setting.source.exonic(unit))
    if high - low < room or placement.flank_identity >= RECOGNISABLE_IDENTITY:
        return Fate(LOST, taken or "its neighbours are there without it")
    return Fate(NOT_FOUND, taken or "nothing in its place is recognisable")
