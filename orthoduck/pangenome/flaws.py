"""Whether an annotated gene is sound, as far as its own annotation and bases tell."""

from bisect import bisect_right
from typing import NamedTuple

from orthoduck.lifting.models.findings import GAP, PREMATURE_STOP, SEQUENCE_END
from orthoduck.pangenome.assemblies import Assembly
from orthoduck.parameters.lifting import LIFT_VERDICTS
from orthoduck.readers.annotations.flaws import PART_NOT_FOUND
from orthoduck.readers.annotations.records import Cds

SOUND, BROKEN, PARTIAL = "sound", "broken", "partial"
STATED_PSEUDOGENE, STATED_PARTIAL = "annotated as a pseudogene", "annotated as partial"
_STATEMENTS = {"pseudogene": STATED_PSEUDOGENE, "partial": STATED_PARTIAL}


class Flaw(NamedTuple):
    status: str
    cause: str
    is_stated: bool  # by the annotation, which is heeded whatever a relative's gene shows


class Obstacles:
    """The gaps and sequence ends of an assembly."""

    def __init__(self, assembly: Assembly) -> None:
        self._lengths = dict(zip(assembly.names, assembly.lengths, strict=True))
        self._circles = {assembly.names[number] for number in assembly.circular}
        self._gaps = [
            (assembly.names[sequence], end, start)
            for sequence, start, end in assembly.gaps
            if end - start >= LIFT_VERDICTS.min_gap
        ]

    def near(self, cds: Cds, reach: int) -> str | None:
        for sequence, start, end, _, _ in cds.parts:
            following = bisect_right(self._gaps, (sequence, start - reach + 1))
            for gap_sequence, _, gap_start in self._gaps[following : following + 1]:
                if gap_sequence == sequence and gap_start < end + reach:
                    return GAP
            if sequence not in self._circles and (start < reach or end + reach > self._lengths[sequence]):
                return SEQUENCE_END
        return None


def find_flaw(stated: str | None, protein: str, cds: Cds | None, obstacles: Obstacles | None) -> Flaw | None:
    """`stated` is a gene's `stated_flaw`. What the assembly hides may explain any other flaw."""
    if stated or "*" in protein:
        # A CDS that is cut off ends within a codon of the obstacle.
        if cds and obstacles and (obstacle := obstacles.near(cds, reach=3)):
            return Flaw(PARTIAL, obstacle, is_stated=bool(stated))
        if not stated:
            return Flaw(BROKEN, PREMATURE_STOP, is_stated=False)
        status = PARTIAL if stated in ("partial", PART_NOT_FOUND) else BROKEN
        return Flaw(status, _STATEMENTS.get(stated, stated), is_stated=True)
    if "X" in protein and cds and obstacles and obstacles.near(cds, reach=0):
        return Flaw(PARTIAL, GAP, is_stated=False)
    return None
