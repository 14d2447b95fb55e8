"""What can be wrong with a lifted gene, by the names that the column `cause` gives."""

from orthoduck.lifting.bases import GenomeBases

# Inactivating mutations
FRAMESHIFT = "frameshift"
PREMATURE_STOP = "early stop"
LOST_EXON = "lost exon"
LOST_START = "no start codon"
SHORTENED = "shortened"

# Obstacles: the assembly may hide some of the gene
GAP = "gap"
SEQUENCE_END = "end of sequence"
OBSTACLES = (GAP, SEQUENCE_END)


def obstacle_within(target: GenomeBases, strand_id: int, start: int, end: int) -> str | None:
    """What may hide a part of a gene that belongs there. A single N may stand for any length."""
    if target.has_gap(strand_id, start, end):
        return GAP
    strand_start, strand_end = target.readable(strand_id)
    return SEQUENCE_END if start < strand_start or end > strand_end else None
