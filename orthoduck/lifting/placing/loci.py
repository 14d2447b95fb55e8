"""Candidate loci: chains of anchors, aligned to their gene by its protein or else by its DNA."""

import math
from dataclasses import dataclass, field

import numpy as np

from orthoduck.alignment import statistics
from orthoduck.alignment.dna.pairwise import align_dna
from orthoduck.alignment.gene_chaining import GeneAnchors, GeneChains
from orthoduck.alignment.runs import Runs
from orthoduck.alignment.spliced.reference import NO_CDS
from orthoduck.alignment.spliced.signals import NO_START
from orthoduck.alignment.spliced.traceback import FRAME_SLIP, IN_FRAME_STOP, MATCH
from orthoduck.lifting.cds_alignment import (
    BAND_TOO_LARGE,
    AlignedCds,
    CdsAlignments,
    align_cds,
    protein_lengths,
)
from orthoduck.lifting.codons import first_codon
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.source import SourceAnnotation
from orthoduck.parameters.lifting import LIFT_LOCI, LIFT_VERDICTS, SPLICED_BANDING
from orthoduck.runtime.threads import map_threads

# The rounds, as the column `found_by` names them.
BY_NEMS, BY_PROTEINS, BY_NEIGHBOURS = "nems", "proteins", "neighbours"


@dataclass(slots=True, eq=False)
class Locus:
    gene: int
    strand_id: int
    chains: GeneChains
    chain: int
    found_by: str
    nem_score: int = 0
    score: float = 0
    significance: float = 0  # -log2 of the E-value, in a search of one sequence of the gene's own length
    identity: float = 0
    coverage: float = 0
    disruptions: int = 0  # frameshifts, premature stop codons and a lost start codon
    covered: tuple[float, float] = (0, 0)  # from where to where in its protein or gene, as fractions
    protein_alignment: AlignedCds | None = None
    dna_alignment: Runs | None = None  # from the gene to the strand
    barred: tuple[int, int] | None = None  # a paralog that the alignment runs into, on the strand
    # What is aligned, as intervals of the strand.
    block_starts: np.ndarray = field(init=False)
    block_ends: np.ndarray = field(init=False)

    @property
    def anchors(self) -> GeneAnchors:
        first, stop = self.chains.bounds[self.chain : self.chain + 2]
        return self.chains.anchors.take(slice(first, stop))


def exon_scores(source: SourceAnnotation) -> np.ndarray:
    """What each gene's CDS, or else its whole DNA, would score if it were unchanged."""
    cds = np.array([gene.longest_cds for gene in source.genes], np.int64)
    bases = np.where(cds == NO_CDS, source.gene_lengths(), 3 * protein_lengths(source.reference, cds))
    return LIFT_LOCI.match_score * bases


def align_loci(inputs: LiftInputs, chains: GeneChains, found_by: str) -> list[Locus]:
    """Those that align at all."""
    source, anchors = inputs.source, chains.anchors
    genes = anchors.gene[chains.bounds[:-1]].tolist()
    strand_ids = anchors.strand_id[chains.bounds[:-1]].tolist()
    nem_scores = chains.sum_by_chain(np.where(anchors.is_nem, anchors.score, 0)).tolist()
    loci = [
        Locus(gene, strand_ids[chain], chains, chain, found_by, nem_scores[chain])
        for chain, gene in enumerate(genes)
    ]

    cds = np.array([source.genes[gene].longest_cds for gene in genes], np.int64)
    max_cells = LIFT_LOCI.max_cells_by_nems if found_by == BY_NEMS else SPLICED_BANDING.max_cells
    alignments = align_cds(inputs, cds, chains, max_cells)
    _score_by_protein(loci, alignments, protein_lengths(source.reference, cds))

    _count_disruptions(inputs, loci, alignments, protein_lengths(source.reference, cds))

    within_one_nem = _within_one_nem(source, chains)
    by_dna = [
        locus
        for locus in loci
        if not source.genes[locus.gene].has_protein or (locus.chain in within_one_nem and not locus.score)
    ]
    map_threads(lambda locus: _score_by_dna(inputs, locus), by_dna, inputs.threads)
    for chain, significance in within_one_nem.items():
        locus = loci[chain]
        locus.significance = max(locus.significance, significance)
        locus.identity = locus.coverage = 1

    postponed = set()  # genes that wait for the next round, with all their loci
    if found_by == BY_NEMS:
        postponed = {genes[chain] for chain in np.flatnonzero(alignments.totals.score == BAND_TOO_LARGE)}
    return [locus for locus in loci if locus.score > 0 and locus.gene not in postponed]


def _score_by_protein(loci: list[Locus], alignments: CdsAlignments, lengths: np.ndarray) -> None:
    is_match = alignments.columns.kind == MATCH
    starts, ends, residues = (
        alignments.columns.start[is_match],
        alignments.columns.end[is_match],
        alignments.columns.residue[is_match],
    )
    end_residues = residues + (ends - starts) // 3
    match_bounds = np.concatenate([[0], is_match]).cumsum()[alignments.bounds].tolist()
    totals = alignments.totals
    significances = statistics.significance(totals.score, np.maximum(lengths, 1) ** 2)
    for chain in np.flatnonzero(totals.aligned).tolist():
        locus, length, aligned = loci[chain], int(lengths[chain]), int(totals.aligned[chain])
        locus.protein_alignment = AlignedCds(alignments, chain)
        locus.score = int(totals.score[chain])
        locus.significance = float(significances[chain])
        locus.identity = int(totals.identical[chain]) / aligned
        locus.coverage = aligned / length
        # The columns hold an alignment's last operation first.
        last, stop = match_bounds[chain], match_bounds[chain + 1]
        locus.block_starts, locus.block_ends = starts[last:stop], ends[last:stop]
        locus.covered = int(residues[stop - 1]) / length, min(1, int(end_residues[last]) / length)


def _count_disruptions(
    inputs: LiftInputs, loci: list[Locus], alignments: CdsAlignments, lengths: np.ndarray
) -> None:
    """Enough to tell a broken allele from a sound one. The verdict comes later, from the gene's models."""
    tolerated_from = np.repeat((1 - LIFT_VERDICTS.tolerated_end) * lengths, np.diff(alignments.bounds))
    is_disruption = np.isin(alignments.columns.kind, (FRAME_SLIP, IN_FRAME_STOP))
    is_disruption &= alignments.columns.residue < tolerated_from
    counts = np.diff(np.concatenate([[0], is_disruption]).cumsum()[alignments.bounds]).tolist()
    for locus, count in zip(loci, counts, strict=True):
        if locus.protein_alignment is not None:
            start = int(locus.block_starts[-1])
            codon = first_codon(inputs.target.read(locus.strand_id, start, start + 3))
            lacks_start = locus.covered[0] > 0 or inputs.signals.start_scores[codon] == NO_START
            locus.disruptions = count + int(lacks_start)


def _within_one_nem(source: SourceAnnotation, chains: GeneChains) -> dict[int, float]:
    """The chains in which one nem holds the whole gene, with its significance, which a tiny gene needs."""
    anchors = chains.anchors
    reaches_end = anchors.gene_start + anchors.length >= source.gene_lengths()[anchors.gene]
    whole = np.flatnonzero((anchors.is_nem == 1) & (anchors.gene_start <= 0) & reaches_end)
    chain = np.searchsorted(chains.bounds, whole, "right") - 1
    significance = np.minimum(anchors.score[whole], LIFT_LOCI.max_nem_significance)
    return dict(zip(chain.tolist(), significance.tolist(), strict=True))


def align_gene_dna(inputs: LiftInputs, locus: Locus) -> Runs:
    """The whole gene against its locus, with its introns."""
    gene, anchors = inputs.source.genes[locus.gene], locus.anchors
    if (start := unchanged_start(inputs, locus)) is not None:
        return Runs(np.array([0]), np.array([start]), np.array([gene.length]))
    strand_start, strand_end = inputs.target.readable(locus.strand_id)
    before = _room_for(int(anchors.gene_start[0]))
    after = _room_for(gene.length - int(anchors.gene_start[-1]))
    start = max(strand_start, int(anchors.target_start[0]) - before)
    end = min(strand_end, int(anchors.target_start[-1]) + after)
    runs = align_dna(
        inputs.source.read(gene, 0, gene.length), inputs.target.read(locus.strand_id, start, end)
    )
    return runs.shifted(0, start)


def _room_for(bases: int) -> int:
    """Of the gene, beyond an outer anchor. They are negative if that lies in the flank."""
    return bases + int(LIFT_LOCI.search_growth * max(bases, 0)) + LIFT_LOCI.end_reach


def unchanged_start(inputs: LiftInputs, locus: Locus) -> int | None:
    """Where the gene starts on the strand, if all its bases stand there unchanged."""
    gene, anchors = inputs.source.genes[locus.gene], locus.anchors
    in_gene = np.minimum(anchors.gene_start + anchors.length, gene.length) - np.maximum(anchors.gene_start, 0)
    longest = np.where(anchors.is_nem, in_gene, 0).argmax()
    start = int(anchors.target_start[longest] - anchors.gene_start[longest])
    strand_start, strand_end = inputs.target.readable(locus.strand_id)
    if not anchors.is_nem[longest] or start < strand_start or start + gene.length > strand_end:
        return None
    there = inputs.target.read(locus.strand_id, start, start + gene.length)
    return start if np.array_equal(inputs.source.read(gene, 0, gene.length), there) else None


def _score_by_dna(inputs: LiftInputs, locus: Locus) -> None:
    """Only the exons count, so that a long intron cannot outweigh a coding gene."""
    gene = inputs.source.genes[locus.gene]
    locus.dna_alignment = runs = align_gene_dna(inputs, locus)
    exon_starts, exon_ends = np.array(gene.exonic_spans()).T
    blocks, gaps = _within_exons(runs, exon_starts, exon_ends)
    if blocks.size == 0:
        return
    in_gene = _positions(blocks.start1, blocks.length)
    in_target = _positions(blocks.start2, blocks.length)
    gene_bases = inputs.source.read(gene, 0, gene.length)[in_gene]
    window = inputs.target.read(locus.strand_id, int(in_target[0]), int(in_target[-1]) + 1)
    aligned = len(in_gene)
    matches = int(np.count_nonzero(gene_bases == window[in_target - in_target[0]]))

    locus.score = LIFT_LOCI.match_score * matches - LIFT_LOCI.mismatch_cost * (aligned - matches)
    locus.score -= LIFT_LOCI.gap_cost * gaps
    locus.significance = locus.score - 2 * math.log2(gene.length)
    locus.identity = matches / aligned
    locus.coverage = aligned / int((exon_ends - exon_starts).sum())
    locus.covered = in_gene[0] / gene.length, (in_gene[-1] + 1) / gene.length
    locus.block_starts, locus.block_ends = blocks.start2, blocks.end2


def _within_exons(runs: Runs, exon_starts: np.ndarray, exon_ends: np.ndarray) -> tuple[Runs, int]:
    """The runs cut to the exons, and the number of gaps between them."""
    starts = np.maximum(runs.start1[:, None], exon_starts)
    ends = np.minimum(runs.end1[:, None], exon_ends)
    run, exon = np.nonzero(starts < ends)
    starts, ends = starts[run, exon], ends[run, exon]
    diagonals = (runs.start2 - runs.start1)[run]
    return Runs(starts, starts + diagonals, ends - starts), len(set(run.tolist())) - 1


def _positions(starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Every position of some intervals, end to end."""
    listed_before = lengths.cumsum() - lengths
    return np.arange(lengths.sum()) + np.repeat(starts - listed_before, lengths)
