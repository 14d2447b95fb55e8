"""How protein alignments are scored."""

from typing import Annotated, NamedTuple


class Scoring(NamedTuple):
    """BLOSUM62 with BLAST's default gap costs, and Karlin and Altschul's constants for them."""

    gap_open: Annotated[int, "raw score", "BLAST's default. A gap of n residues costs gap_open + n"] = 11
    gap_extend: Annotated[int, "raw score per residue", "BLAST's default"] = 1
    gapped_lambda: Annotated[float, "nats per point", "BLAST's value for these gap costs"] = 0.267
    gapped_k: Annotated[float, "none", "BLAST's value of K for these gap costs"] = 0.041
    ungapped_lambda: Annotated[float, "nats per point", "BLAST's value for BLOSUM62 without gaps"] = 0.3176


SCORING = Scoring()
