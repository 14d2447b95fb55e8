"""Build a gene at its locus: each transcript by its protein, with its UTRs, or else by its DNA."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from orthoduck.lifting.faults import LOST_EXON, SHORTENED, ReadingFrame, obstacle_within, projection_faults
from orthoduck.lifting.loci import Locus, Setting, dna_runs, identical_run
from orthoduck.lifting.projection import Projection
from orthoduck.lifting.reading_frame import LEAST_LENGTH_SHARE, build_frame
from orthoduck.lifting.tracing import RUN
from orthoduck.lifting.utrs import Utrs
from orthoduck.readers.annotations.records import FORWARD, REVERSE, Coding, Exon, Part, Recoding, Transcript

_NEARLY_SAME = 0.97  # the identity of a protein to its own gene, whose splice sites may be odd


@dataclass(eq=False)
class Model:
    """One unit at one locus. Its pieces are on the forward strand, and may lie beyond an origin."""

    setting: Setting
    locus: Locus
    events: dict[int, np.ndarray] = field(default_factory=dict)  # by template
    faults: list[str] = field(default_factory=list)  # of its longest protein, or else of its exons
    faults_by_label: dict[str, list[str]] = field(default_factory=dict)  # of each coding sequence

    def __post_init__(self) -> None:
        self.unit = self.setting.source.units[self.locus.unit]
        self.is_unchanged = (
            self.locus.identity > _NEARLY_SAME and identical_run(self.setting, self.locus) is not None
        )
        self._utrs = Utrs(self.setting, self.unit, self.locus.track)
        if self.is_unchanged:
            self.locus.identity = self.locus.coverage = 1.0
        elif self.locus.events is not None:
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
        if self.locus.events is None and not self.is_unchanged and self.locus.coverage < 0.95:
            spans = self.setting.source.exonic(self.unit)
            (x1, y1, _), (x2, y2, _) = self.projection.runs[0], self.projection.runs[-1]
            if obstacle := obstacle_within(self.setting, self.locus.track, y1 - x1, y2 + self.unit.size - x2):
                self.faults.append(obstacle)
            elif len(spans) > 1 and None in self.projection.exons(spans):
                self.faults.append(LOST_EXON)
            elif self.locus.coverage < LEAST_LENGTH_SHARE:
                self.faults.append(SHORTENED)
        if self.locus.events is None and not self.faults:
            self.faults += next(iter(self.faults_by_label.values()), [])

    def transcript(self, source: Transcript) -> Transcript | None:
        """What this unit holds of it. A coding transcript that the locus lacks is not made up of its UTRs."""
        if not source.exons and not source.codings:
            return self._bare_transcript(source)
        unit, codings, exons = self.unit, [], None
        held = [exon for exon in source.exons if unit.holds(*exon[:4])]
        spans = [unit.inside(*exon[1:3]) for exon in held]
        for coding in source.codings:
            if (template := unit.templates.get(coding.label)) is None or self.is_unchanged:
                codings.append(self._projected_coding(coding))
            elif template in self.events:
                frame = build_frame(self.setting, template, self.locus.track, self.events[template])
                self.faults += frame.faults * (template == unit.template and not self.faults)
                codings.append(self._aligned_coding(coding, template, frame))
                self.faults_by_label[coding.label] = frame.faults
                if held and len(source.codings) == 1:
                    around = self._utrs.exons_around(frame, template, spans)
                    exons = [Exon(*self.place(*span), *held[number][4:]) for span, number in around]
        codings = [coding for coding in codings if coding.parts]
        if not codings and any(coding.label in unit.templates for coding in source.codings):
            return None
        if exons is None:
            found = self.projection.exons(spans) if held else []
            exons = [
                Exon(*self.place(*span), *exon[4:]) for exon, span in zip(held, found, strict=True) if span
            ]
        return replace(source, codings=codings, exons=exons) if codings or exons else None

    def _bare_transcript(self, source: Transcript) -> Transcript | None:
        """One that has only an extent."""
        unit = self.unit
        if not unit.holds(unit.sequence, source.start, source.end, REVERSE if unit.track & 1 else FORWARD):
            return None
        span = self.projection.span(*unit.inside(source.start, source.end))
        return span and replace(source, start=self.place(*span)[1], end=self.place(*span)[2])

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
        if not self.is_unchanged and (moved := [(old, new) for _, old, new in found if new]):
            first = next(part for part, _, new in found if new)
            self.faults_by_label[source.label] = projection_faults(
                self.setting, self.unit, self.locus.track, moved, first.phase, source.genetic_code
            )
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
