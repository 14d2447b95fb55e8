"""A CDS in the target, while it is built."""

from dataclasses import dataclass, field

from orthoduck.lifting.inputs import LiftInputs


@dataclass(slots=True)
class CdsSegment:
    """An exon, or what lies on one side of a frameshift in it."""

    start: int  # on the strand
    end: int
    follows_intron: bool = False


@dataclass
class LiftedCds:
    inputs: LiftInputs = field(repr=False)
    cds: int  # the reference CDS that it stands for
    strand_id: int
    segments: list[CdsSegment] = field(default_factory=list)
    causes: list[str] = field(default_factory=list)
    has_first_exon: bool = True
    has_last_exon: bool = True

    @property
    def length(self) -> int:
        return sum(segment.end - segment.start for segment in self.segments)

    @property
    def reference_residues(self) -> int:
        return len(self.inputs.source.protein(self.cds))

    @property
    def genetic_code(self) -> int:
        return self.inputs.source.genetic_code(self.cds)

    def note(self, cause: str) -> None:
        if cause not in self.causes:
            self.causes.append(cause)
