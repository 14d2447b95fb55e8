"""What placing found out about one gene."""

from dataclasses import dataclass, field
from typing import NamedTuple

from orthoduck.lifting.placing.loci import Locus

# As the column `copy_type` names them.
ALLELE, PARALOG = "allele or homoeolog", "paralog"


class ExpectedInterval(NamedTuple):
    """Where a gene should lie, between two syntenic genes around it."""

    gene: int
    strand_id: int
    start: int  # on that strand
    end: int
    flank_identity: float  # the lesser of the two


@dataclass
class Placement:
    locus: Locus | None = None
    neighbours: int = 0
    parts: list[Locus] = field(default_factory=list)  # the rest of the gene, on other sequences
    copies: list[Locus] = field(default_factory=list)
    alleles: list[Locus] = field(default_factory=list)  # those of the copies that are no paralogs
    # Of a gene without a locus:
    expected: ExpectedInterval | None = None
    is_displaced: bool = False  # it had one, which another gene took

    def copy_type(self, copy: Locus) -> str:
        return ALLELE if copy in self.alleles else PARALOG
