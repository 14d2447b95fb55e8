"""What was found of a CDS in the target. The names are those of the columns `kind` and `cause`."""

from typing import NamedTuple

from orthoduck.lifting.bases import GenomeBases

# Mutations
FRAMESHIFT = "frameshift"
COMPENSATED_FRAMESHIFT = "compensated frameshift"  # another restores the frame before any stop codon
PREMATURE_STOP = "early stop"
LOST_STOP = "lost stop codon"
LOST_START = "no start codon"
MOVED_START = "moved start codon"
LOST_SPLICE_SITE = "lost splice site"
MOVED_SPLICE_SITE = "moved splice site"

# The states of an exon that is not written
LOST_EXON = "lost exon"
DIVERGED_EXON = "diverged exon"
EXON_IN_GAP = "exon in a gap"
EXON_BEYOND_END = "exon beyond the sequence"

# Obstacles: the assembly may hide some of the gene
GAP = "gap"
SEQUENCE_END = "end of sequence"


class Mutation(NamedTuple):
    kind: str
    exon: int  # among the reference's coding exons, from 0
    codon: int  # of the reference, from 0
    position: int  # on the target's strand
    lost_codons: int = 0  # of a lost exon
    shifts_frame: bool = False  # whether the exons beside a lost one are out of frame
    is_beside_gap: bool = False


class Findings(NamedTuple):
    mutations: list[Mutation]
    residues: int  # of the reference
    codons: int  # that are written
    identity: float = 1.0
    # If the CDS opens with a start codon: the first codon of the reference that it reads in frame.
    first_codon: int | None = 0
    obstacles: tuple[str, ...] = ()
    lost_introns: int = 0
    kept_introns: int = 0


def obstacle_within(target: GenomeBases, strand_id: int, start: int, end: int) -> str | None:
    """What may hide a part of a gene that belongs there. A single N may stand for any length."""
    if target.has_gap(strand_id, start, end):
        return GAP
    strand_start, strand_end = target.readable(strand_id)
    return SEQUENCE_END if start < strand_start or end > strand_end else None
