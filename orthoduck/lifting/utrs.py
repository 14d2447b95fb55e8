"""Put the UTRs that align around a coding sequence that was built by its protein."""

import numpy as np

from orthoduck.alignment.dna.pairwise import align_dna
from orthoduck.lifting.faults import ReadingFrame
from orthoduck.lifting.loci import Setting
from orthoduck.lifting.projection import Projection
from orthoduck.lifting.source import Unit
from orthoduck.readers.annotations.records import Span

_REACH = 200
Numbered = tuple[Span, int]  # an exon on the track, and which of the source's it stands for


class Utrs:
    """Of one unit on one track. Isoforms that start or stop at one place share an alignment."""

    def __init__(self, setting: Setting, unit: Unit, track: int) -> None:
        self.setting, self.unit, self.track = setting, unit, track
        self._sides: dict[tuple[int, int], Projection] = {}

    def exons_around(self, frame: ReadingFrame, template: int, spans: list[Span]) -> list[Numbered]:
        """`spans` are the transcript's exons in the unit."""
        coding: list[Span] = []
        for start, end, follows_intron in frame.pieces:
            coding.append((start, end) if follows_intron or not coding else (coding.pop()[0], end))
        exons = self.setting.source.exons(template)
        first, last = int(exons[0, 0]), int(exons[-1, 1])
        leading = self._leading(spans, first, coding) if frame.has_first_exon else []
        trailing = self._trailing(spans, last, coding) if frame.has_last_exon else []
        inner = [number for number, (low, high) in enumerate(spans) if high > first and low < last] or [0]
        return [
            *leading,
            *((span, inner[min(n, len(inner) - 1)]) for n, span in enumerate(coding)),
            *trailing,
        ]

    def _leading(self, spans: list[Span], first: int, coding: list[Span]) -> list[Numbered]:
        """The exons before the first of `coding`, which it also lengthens by its own UTR."""
        if not (before := [(low, min(high, first)) for low, high in spans if low < first]):
            return []
        found = self._side(first, coding[0][0], is_before=True).exons([*before, (first, first + 1)])[:-1]
        if before[-1][1] == first and (own := found.pop()):
            coding[0] = min(own[0], coding[0][0]), coding[0][1]
        return [(span, number) for number, span in enumerate(found) if span and span[1] < coding[0][0]]

    def _trailing(self, spans: list[Span], last: int, coding: list[Span]) -> list[Numbered]:
        if not (after := [(max(low, last), high) for low, high in spans if high > last]):
            return []
        found = self._side(last, coding[-1][1], is_before=False).exons([(last - 1, last), *after])[1:]
        if after[0][0] == last and (own := found.pop(0)):
            coding[-1] = coding[-1][0], max(own[1], coding[-1][1])
        numbered = enumerate(found, start=len(spans) - len(found))
        return [(span, number) for number, span in numbered if span and span[0] > coding[-1][1]]

    def _side(self, x: int, y: int, is_before: bool) -> Projection:
        """The alignment of all that lies before or after a coding sequence, whose end `x` lies at `y`."""
        if (x, y) not in self._sides:
            source, target, *_ = self.setting
            (least, most), size = target.bounds(self.track), x if is_before else self.unit.size - x
            reach = size + size // 2 + _REACH
            first, low, high = (0, max(least, y - reach), y) if is_before else (x, y, min(most, y + reach))
            one, two = source.letters(self.unit, first, first + size), target.read(self.track, low, high)
            found = align_dna(one, two, from_start=not is_before, to_end=is_before)
            runs = np.column_stack(found.shifted(first, low))
            self._sides[x, y] = Projection(self.setting, self.unit, self.track, runs)
        return self._sides[x, y]
