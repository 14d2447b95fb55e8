"""The genome that is searched: where a locus lies in it, and which annotated genes it runs into."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

import numpy as np

from orthoduck.lifting.bases import GenomeBases, is_reverse, sequence_of, strand_id_of
from orthoduck.lifting.training import CdsStructures
from orthoduck.pangenome.coding_loci import CodingLoci
from orthoduck.pangenome.findings import Overlap
from orthoduck.pangenome.places import Place
from orthoduck.parameters.lifting import LIFT_SOURCE
from orthoduck.readers.annotations.records import FORWARD, REVERSE, Span

_POSITION_BITS = 40


class Target:
    """A locus is given as a strand and positions on it. The coding exons are sorted along the strands."""

    def __init__(self, bases: GenomeBases, loci: CodingLoci) -> None:
        self.bases = bases
        self.residues = int((loci.end - loci.start).sum()) // 3
        on_reverse = loci.strand == REVERSE
        lengths = loci.end - loci.start
        strand_ids = strand_id_of(loci.sequence.astype(np.int64), on_reverse)
        starts = np.where(on_reverse, bases.lengths[loci.sequence] - loci.end, loci.start)
        self.training = _plain_cdss(bases, loci, strand_ids, starts, starts + lengths)

        keys = (strand_ids << _POSITION_BITS) + starts
        order = np.argsort(keys, kind="stable")
        self._starts, self._ends = keys[order].tolist(), (keys + lengths)[order].tolist()
        self._reach = np.maximum.accumulate((keys + lengths)[order]).tolist()
        self._phases, self._genes = loci.phase[order].tolist(), loci.gene[order].tolist()
        self._coding_bases = np.bincount(loci.gene, lengths).tolist()

    def forward(self, strand_id: int, start: int, end: int) -> tuple[int, int, int, int]:
        """Its sequence, start, end and strand. Across an origin, the end lies beyond the sequence's."""
        start, end = self.bases.forward(strand_id, start, end)
        shift = start % self.bases.length_of(strand_id) - start
        return (
            sequence_of(strand_id),
            start + shift,
            end + shift,
            REVERSE if is_reverse(strand_id) else FORWARD,
        )

    def is_in_place(self, places: Sequence[Place], strand_id: int, start: int, end: int) -> bool:
        """Whether its middle is. The gene may have been inverted there."""
        middle = sum(self.bases.forward(strand_id, start, end)) // 2
        return any(own.sequence == sequence_of(strand_id) and own.start <= middle < own.end for own in places)

    def overlaps(self, strand_id: int, blocks: Sequence[Span], *, are_codons: bool) -> list[Overlap]:
        """If the blocks `are_codons`, each starts with a whole one."""
        shared: Counter[int] = Counter()
        in_frame: Counter[int] = Counter()
        origin = strand_id << _POSITION_BITS
        for block_start, block_end in blocks:
            start, end = origin + block_start, origin + block_end
            for exon in range(bisect_left(self._reach, start + 1), bisect_left(self._starts, end)):
                bases = min(end, self._ends[exon]) - max(start, self._starts[exon])
                if bases > 0:
                    shared[self._genes[exon]] += bases
                    if not are_codons or (self._starts[exon] + self._phases[exon] - start) % 3 == 0:
                        in_frame[self._genes[exon]] += bases
        length = sum(end - start for start, end in blocks)
        return [
            Overlap(gene, round(bases / length, 3), round(in_frame[gene] / self._coding_bases[gene], 3))
            for gene, bases in shared.items()
        ]


def _plain_cdss(
    bases: GenomeBases, loci: CodingLoci, strand_ids: np.ndarray, starts: np.ndarray, ends: np.ndarray
) -> CdsStructures:
    """The genome's own genes, to learn start codons and splice sites from. A frameshift is no intron."""
    gene, exon_counts = loci.gene, np.diff(loci.bounds)
    is_step = (np.diff(gene) == 0) & (starts[1:] - ends[:-1] < LIFT_SOURCE.min_intron)
    is_plain = loci.is_colinear() & (exon_counts > 0)
    is_plain[gene[1:][is_step]] = False
    exons = is_plain[gene]
    return CdsStructures(
        genome=bases,
        bounds=np.concatenate([[0], exon_counts[is_plain].cumsum()]),
        strand_id=strand_ids[exons],
        start=starts[exons],
        end=ends[exons],
        genetic_code=loci.genetic_code[is_plain],
        starts_in_frame=loci.phase[loci.bounds[:-1][is_plain]] == 0,
        coding_bases=int((ends - starts)[exons].sum()),
    )
