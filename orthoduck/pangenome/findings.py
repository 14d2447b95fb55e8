"""What the search for one gene found in a genome. None of it depends on the groups."""

from typing import Any, NamedTuple

from orthoduck.parameters.lifting import LIFT_CHOICE


class Overlap(NamedTuple):
    """Of a locus with an annotated gene on its strand."""

    gene: int  # within the genome
    share_of_locus: float
    share_of_gene: float  # of its coding bases; those in another frame do not count


def is_annotated(overlaps: list[Overlap]) -> bool:
    """Whether annotated genes take up a locus."""
    return sum(own.share_of_locus for own in overlaps) >= LIFT_CHOICE.conflict_overlap


class FoundLocus(NamedTuple):
    sequence: int
    start: int
    end: int
    strand: int
    status: str  # as `lift` gives it
    cause: str | None
    identity: float
    coverage: float
    is_exact: bool  # base for base
    is_in_place: bool
    overlaps: list[Overlap]

    @property
    def is_annotated(self) -> bool:
        return is_annotated(self.overlaps)

    def is_mostly_within(self, other: "FoundLocus") -> bool:
        """So much that the two are one locus."""
        shared = min(self.end, other.end) - max(self.start, other.start)
        is_on_its_strand = (self.sequence, self.strand) == (other.sequence, other.strand)
        return is_on_its_strand and shared >= LIFT_CHOICE.conflict_overlap * (self.end - self.start)


class Finding(NamedTuple):
    loci: list[FoundLocus]  # the best first
    obstacle: str | None  # a gap or a sequence's end, that lies in the gene's place and may hide it

    @staticmethod
    def of_lists(loci: list[Any], obstacle: str | None) -> "Finding":
        """As it comes back from JSON."""
        found = map(FoundLocus._make, loci)
        return Finding(
            [own._replace(overlaps=list(map(Overlap._make, own.overlaps))) for own in found], obstacle
        )


NOTHING = Finding([], None)
