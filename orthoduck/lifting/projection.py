"""Carry exons through an alignment of DNA, which is rows of x, y and length."""

from bisect import bisect_left, bisect_right

import numpy as np

from orthoduck.lifting.loci import Setting
from orthoduck.lifting.source import SHORTEST_INTRON, Unit
from orthoduck.readers.annotations.records import Span

LEAST_ALIGNED = 0.3  # of an exon
LONGEST_OVERHANG = 30  # unaligned bases at the end of an exon that are carried along
SITE_REACH = 12  # bases by which a splice site may have moved
_DONOR, _ACCEPTOR = bytes([3, 4]), bytes([1, 3])


class Projection:
    def __init__(self, setting: Setting, unit: Unit, track: int, runs: np.ndarray) -> None:
        self.setting, self.unit, self.track = setting, unit, track
        self.runs = runs.tolist()
        self._starts, self._ends = runs[:, 0].tolist(), (runs[:, 0] + runs[:, 2]).tolist()

    def span(self, low: int, high: int) -> Span | None:
        inside = self.runs[bisect_right(self._ends, low) : bisect_left(self._starts, high)]
        if (
            sum(min(high, x + size) - max(low, x) for x, _, size in inside) < LEAST_ALIGNED * (high - low)
            or not inside
        ):
            return None
        (x1, y1, _), (x2, y2, size), (least, most) = (
            inside[0],
            inside[-1],
            self.setting.target.bounds(self.track),
        )
        start = y1 + (low - x1 if x1 - low <= LONGEST_OVERHANG else 0)
        end = y2 + (high - x2 if high - x2 - size <= LONGEST_OVERHANG else size)
        return max(start, least), min(end, most)

    def exons(self, spans: list[Span]) -> list[Span | None]:
        """Each ends at a splice site where one is near. None for those that do not align."""
        found: list[Span | None] = []
        reached = -(1 << 60)
        for number, (low, high) in enumerate(spans):
            if span := self.span(low, high):
                start, end = span
                if number and low - spans[number - 1][1] >= SHORTEST_INTRON:
                    start = self._site(low - 2, start - 2, _ACCEPTOR) + 2
                if number + 1 < len(spans) and spans[number + 1][0] - high >= SHORTEST_INTRON:
                    end = self._site(high, end, _DONOR)
                is_apart = number == 0 or low > spans[number - 1][1]  # a ribosome may slip back
                start = max(start, reached + 1) if is_apart else start
                span, reached = ((start, end), end) if start < end else (None, reached)
            found.append(span)
        return found

    def _site(self, x: int, y: int, usual: bytes) -> int:
        there = self.setting.target.read(self.track, y - SITE_REACH, y + SITE_REACH + 2).tobytes()
        if there[SITE_REACH : SITE_REACH + 2] in (
            usual,
            self.setting.source.letters(self.unit, x, x + 2).tobytes(),
        ):
            return y
        shifts = [at - SITE_REACH for at in range(len(there) - 1) if there[at : at + 2] == usual]
        return y + min(shifts, key=abs, default=0)
