"""Build a gene at its locus: each transcript by its protein, with its UTRs, or else by its DNA."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from orthoduck.lifting.chains import Anchors, Chains
from orthoduck.lifting.faults import FRAMESHIFT, LOST_EXON, SHORTENED, ReadingFrame, obstacle_within
from orthoduck.lifting.loci import Locus, Setting, dna_runs, identical_run
from orthoduck.lifting.projection import Projection, beside_coding
from orthoduck.lifting.reading_frame import LEAST_LENGTH_SHARE, build_frame
from orthoduck.lifting.tracing import COLUMNS, RUN, align_chains
from orthoduck.readers.annotations.records import (
    FORWARD,
    REVERSE,
    Coding,
    Exon,
    Part,
    Recoding,
    Span,
    Transcript,
)

_SHORTEST_PIN = 18  # bases


@dataclass(eq=False)
class Model:
    """One unit at one locus. Its pieces are on the forward strand, and may lie beyond an origin."""

    setting: Setting
    locus: Locus
    events: dict[int, np.ndarray] = field(default_factory=dict)  # by template
    faults: list[str] = field(default_factory=list)  # of its longest protein, or else of its exons
    faults_by_label: dict[str, list[str]] = field(default_factory=dict)  # of each coding sequence
    _sides: dict[tuple[int, int], Projection] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.unit = self.setting.source.units[self.locus.unit]
        self.is_unchanged = self.locus.identity == 1 and identical_run(self.setting, self.locus) is not None
        if self.locus.events is not None and not self.is_unchanged:
            self.events[self.unit.template] = self.locus.events

    @cached_property
    def projection(self) -> Projection:
        runs = dna_runs(self.setting, self.locus) if self.locus.runs is None else self.locus.runs
        return Projection(self.setting, self.unit, self.locus.track, runs)

    def place(self, low: int, high: int) -> tuple[str, int, int, int]:
        target, track = self.setting.target, self.locus.track
        return target.names[track >> 1], *target.forward(track, low, high), REVERSE if track & 1 else FORWARD

    def extent(self) -> tuple[str, int, int, int]:
        whole = self.projection.span(0, self.unit.size)
        return self.place(*(whole or (int(self.locus.blocks.min()), int(self.locus.blocks.max()))))

    def judge_by_exons(self) -> None:
        spans = self.setting.source.exonic(self.unit)
        if self.locus.events is None and not self.is_unchanged and self.locus.coverage < 0.95:
            (x1, y1, _), (x2, y2, _) = self.projection.runs[0], self.projection.runs[-1]
            if obstacle := obstacle_within(self.setting, self.locus.track, y1 - x1, y2 + self.unit.size - x2):
                self.faults.append(obstacle)
            elif len(spans) > 1 and None in self.projection.exons(spans):
                self.faults.append(LOST_EXON)
            elif self.locus.coverage < LEAST_LENGTH_SHARE:
                self.faults.append(SHORTENED)

    def transcript(self, source: Transcript) -> Transcript | None:
        """What this unit holds of it. A coding transcript that the locus lacks is not made up of its UTRs."""
        unit, codings, exons = self.unit, [], None
        held = [exon for exon in source.exons if unit.holds(*exon[:4])]
        for coding in source.codings:
            if (template := unit.templates.get(coding.label)) is None or self.is_unchanged:
                codings.append(self._projected_coding(coding))
            elif template in self.events:
                frame = build_frame(self.setting, template, self.locus.track, self.events[template])
                self.faults += frame.faults * (template == unit.template and not self.faults)
                codings.append(self._aligned_coding(coding, template, frame))
                self.faults_by_label[coding.label] = frame.faults
                if held and len(source.codings) == 1:
                    exons = self._exons_around(frame, template, held)
        codings = [coding for coding in codings if coding.parts]
        if not codings and any(coding.label in unit.templates for coding in source.codings):
            return None
        if exons is None:
            found = self.projection.exons([unit.inside(*exon[1:3]) for exon in held]) if held else []
            exons = [
                Exon(*self.place(*span), *exon[4:]) for exon, span in zip(held, found, strict=True) if span
            ]
        if (
            not source.exons
            and not source.codings
            and unit.holds(unit.sequence, source.start, source.end, -1 if unit.track & 1 else 1)
        ):
            span = self.projection.span(*unit.inside(source.start, source.end))
            return span and replace(source, start=self.place(*span)[1], end=self.place(*span)[2])
        return replace(source, codings=codings, exons=exons) if codings or exons else None

    def _aligned_coding(self, source: Coding, template: int, frame: ReadingFrame) -> Coding:
        parts = [Part(*self.place(start, end)) for start, end, _ in frame.pieces]
        runs = (
            self.events[template][self.events[template][:, 0] == RUN].tolist() if source.transl_except else []
        )
        recoded = [
            Recoding(
                *self.place(start + 3 * (before // 3 - letter), start + 3 * (before // 3 - letter + 1)),
                amino_acid,
            )
            for before, amino_acid in source.recoded()
            for _, start, end, letter in runs
            if 0 <= 3 * (before // 3 - letter) < end - start
        ]
        coding = replace(source, parts=parts, transl_except=tuple(recoded))
        coding.start_at(0)
        return coding

    def _projected_coding(self, source: Coding) -> Coding:
        held = [part for part in source.parts if self.unit.holds(*part[:4])]
        spans = [self.unit.inside(*part[1:3]) for part in held]
        found = list(zip(held, spans, self.projection.exons(spans) if held else [], strict=True))
        if any(new and (new[1] - new[0] - old[1] + old[0]) % 3 for _, old, new in found) and not self.faults:
            self.faults += [FRAMESHIFT] * (self.locus.events is None and self.locus.coverage >= 0.95)
        codons = (codon for codon in source.transl_except if self.unit.holds(*codon[:4]))
        recoded = [
            (self.projection.span(*self.unit.inside(*codon[1:3])), codon.amino_acid) for codon in codons
        ]
        return replace(
            source,
            parts=[Part(*self.place(*new), part.phase) for part, _, new in found if new],
            transl_except=tuple(
                Recoding(*self.place(*span), amino_acid) for span, amino_acid in recoded if span
            ),
        )

    def _exons_around(self, frame: ReadingFrame, template: int, held: Sequence[Exon]) -> list[Exon]:
        """The exons of the coding sequence, with the UTRs that align beside it."""
        coding: list[Span] = []
        for start, end, follows_intron in frame.pieces:
            coding.append((start, end) if follows_intron or not coding else (coding.pop()[0], end))
        spans, exons = [self.unit.inside(*exon[1:3]) for exon in held], self.setting.source.exons(template)
        first, last = int(exons[0, 0]), int(exons[-1, 1])
        before = [(low, min(high, first)) for low, high in spans if low < first and frame.has_first_exon]
        after = [(max(low, last), high) for low, high in spans if high > last and frame.has_last_exon]
        leading = (
            self._side(first, coding[0][0], True).exons([*before, (first, first + 1)])[:-1] if before else []
        )
        trailing = (
            self._side(last, coding[-1][1], False).exons([(last - 1, last), *after])[1:] if after else []
        )
        if before and before[-1][1] == first and (span := leading.pop()):
            coding[0] = min(span[0], coding[0][0]), coding[0][1]
        if after and after[0][0] == last and (span := trailing.pop(0)):
            coding[-1] = coding[-1][0], max(span[1], coding[-1][1])
        inner = [exon for exon, (low, high) in zip(held, spans, strict=True) if high > first and low < last]
        named = [
            *held[: len(leading)],
            *(inner + inner[-1:] * len(coding))[: len(coding)],
            *held[len(held) - len(trailing) :],
        ]
        kept = [span and span[1] < coding[0][0] for span in leading] + [True] * len(coding)
        kept += [span and span[0] > coding[-1][1] for span in trailing]
        listed = zip([*leading, *coding, *trailing], named, kept, strict=False)
        return [Exon(*self.place(*span), *exon[4:]) for span, exon, is_kept in listed if span and is_kept]

    def _side(self, x: int, y: int, is_before: bool) -> Projection:
        if (x, y) not in self._sides:
            self._sides[x, y] = beside_coding(self.setting, self.unit, self.locus.track, x, y, is_before)
        return self._sides[x, y]


def align_isoforms(setting: Setting, models: list[Model]) -> None:
    """Give each model the alignments of its other templates, along the anchors and the runs that it has."""
    wanted = [
        (model, template)
        for model in models
        if model.events
        for template in dict.fromkeys(model.unit.templates.values())
        if template != model.unit.template
    ]
    guides = {model: _guides(model) for model in dict.fromkeys(model for model, _ in wanted)}
    anchors = Anchors.of_rows(
        np.concatenate([np.empty((0, 7), np.int64), *(guides[model] for model, _ in wanted)])
    )
    chains = Chains(anchors, np.cumsum([0, *(len(guides[model]) for model, _ in wanted)]))
    chosen = np.array([template if len(guides[model]) else -1 for model, template in wanted], np.int64)
    paths = align_chains(
        setting.source.templates, chosen, chains, setting.target.tracks, setting.signals, setting.threads
    )
    for number, (model, template) in enumerate(wanted):
        if paths.totals[number, COLUMNS]:
            model.events[template] = paths.events[paths.bounds[number] : paths.bounds[number + 1]]


def _guides(model: Model) -> np.ndarray:
    """The runs of the longest protein as anchors, and those of the chain that lie beyond them."""
    exons, rows = model.setting.source.exons(model.unit.template).tolist(), []
    for kind, start, end, letter in model.events[model.unit.template][::-1].tolist():
        for low, high, before in exons if kind == RUN else ():
            first, stop = max(3 * letter, before), min(3 * letter + end - start, before + high - low)
            if stop - first >= _SHORTEST_PIN:
                rows.append(
                    (
                        model.locus.unit,
                        model.locus.track,
                        low + first - before,
                        start + first - 3 * letter,
                        stop - first,
                        0,
                        0,
                    )
                )
    chained = np.stack(model.locus.anchors, axis=1)
    if not rows:
        return chained
    return np.concatenate(
        [
            chained[chained[:, 2] + chained[:, 4] < rows[0][2]],
            rows,
            chained[chained[:, 2] > rows[-1][2] + rows[-1][4]],
        ]
    )
