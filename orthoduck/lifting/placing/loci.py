"""Candidate loci: chains of anchors, aligned to their gene by its protein or else by its DNA."""

import math
from dataclasses import dataclass, field

import numpy as np

from orthoduck.alignment import statistics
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
from orthoduck.lifting.codons import codons_of
from orthoduck.lifting.dna_pairs import DnaPairs, align_pairs
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.placing.exonic_dna import compare_exons
from orthoduck.lifting.source import SourceAnnotation
from orthoduck.parameters.lifting import LIFT_LOCI, LIFT_VERDICTS, SPLICED_BANDING
from orthoduck.readers.annotations.packed import groups_of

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
    nem_start: int | None = None  # where the gene would start on the strand, by its longest nem
    # What is aligned, as intervals of the strand.
    block_starts: np.ndarray = field(init=False)
    block_ends: np.ndarray = field(init=False)

    @property
    def anchors(self) -> GeneAnchors:
        first, stop = self.chains.bounds[self.chain : self.chain + 2]
        return self.chains.anchors.take(slice(first, stop))


def exon_scores(source: SourceAnnotation) -> np.ndarray:
    """What each gene's CDS, or else its whole DNA, would score if it were unchanged."""
    cds = source.longest_cdss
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

    for chain, start in _nem_starts(source, chains).items():
        loci[chain].nem_start = start

    cds = source.longest_cdss[genes]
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
    _score_by_dna(inputs, by_dna)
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
    aligned = [locus for locus in loci if locus.protein_alignment is not None]
    strand_ids = np.array([locus.strand_id for locus in aligned], np.int64)
    starts = np.array([locus.block_starts[-1] for locus in aligned], np.int64)
    first_codons = codons_of(inputs.target.read_intervals(strand_ids, starts, np.full_like(starts, 3)))
    for locus, is_no_start in zip(
        aligned, (inputs.signals.start_scores[first_codons] == NO_START).tolist(), strict=True
    ):
        locus.disruptions = counts[locus.chain] + int(locus.covered[0] > 0 or is_no_start)


def _nem_starts(source: SourceAnnotation, chains: GeneChains) -> dict[int, int]:
    """By chain, where its gene would start by the nem that holds most of it."""
    anchors = chains.anchors
    ends = np.minimum(anchors.gene_start + anchors.length, source.gene_lengths()[anchors.gene])
    in_gene = np.where(anchors.is_nem, ends - np.maximum(anchors.gene_start, 0), 0)
    longest = np.lexsort((-in_gene, groups_of(chains.bounds)))[chains.bounds[:-1]]
    with_nem = np.flatnonzero(anchors.is_nem[longest])
    starts = (anchors.target_start - anchors.gene_start)[longest[with_nem]]
    return dict(zip(with_nem.tolist(), starts.tolist(), strict=True))


def _within_one_nem(source: SourceAnnotation, chains: GeneChains) -> dict[int, float]:
    """The chains in which one nem holds the whole gene, with its significance, which a tiny gene needs."""
    anchors = chains.anchors
    reaches_end = anchors.gene_start + anchors.length >= source.gene_lengths()[anchors.gene]
    whole = np.flatnonzero((anchors.is_nem == 1) & (anchors.gene_start <= 0) & reaches_end)
    chain = np.searchsorted(chains.bounds, whole, "right") - 1
    significance = np.minimum(anchors.score[whole], LIFT_LOCI.max_nem_significance)
    return dict(zip(chain.tolist(), significance.tolist(), strict=True))


def align_gene_dna(inputs: LiftInputs, loci: list[Locus]) -> list[Runs]:
    """The whole gene of each locus against it, with its introns."""
    rows, unchanged = [], {}
    for number, locus in enumerate(loci):
        length, anchors = inputs.source.genes[locus.gene].length, locus.chains.anchors
        if (start := unchanged_start(inputs, locus)) is not None:
            unchanged[number] = Runs(np.array([0]), np.array([start]), np.array([length]))
            continue
        first, last = locus.chains.bounds[locus.chain], locus.chains.bounds[locus.chain + 1] - 1
        start = int(anchors.target_start[first]) - _room_for(int(anchors.gene_start[first]))
        end = int(anchors.target_start[last]) + _room_for(length - int(anchors.gene_start[last]))
        rows.append((locus.gene, 0, length, locus.strand_id, start, end))
    aligned = iter(align_pairs(inputs, DnaPairs(*np.array(rows, np.int64).T)).each() if rows else ())
    return [unchanged.get(number) or next(aligned) for number in range(len(loci))]


def _room_for(bases: int) -> int:
    """Of the gene, beyond an outer anchor. They are negative if that lies in the flank."""
    return bases + int(LIFT_LOCI.search_growth * max(bases, 0)) + LIFT_LOCI.end_reach


def unchanged_start(inputs: LiftInputs, locus: Locus) -> int | None:
    """Where the gene starts on the strand, if all its bases stand there unchanged."""
    gene, start = inputs.source.genes[locus.gene], locus.nem_start
    strand_start, strand_end = inputs.target.readable(locus.strand_id)
    if start is None or start < strand_start or start + gene.length > strand_end:
        return None
    there = inputs.target.read(locus.strand_id, start, start + gene.length)
    return start if inputs.source.read(gene, 0, gene.length).tobytes() == there.tobytes() else None


def _score_by_dna(inputs: LiftInputs, loci: list[Locus]) -> None:
    """Only the exons count, so that a long intron cannot outweigh a coding gene."""
    if not loci:
        return
    source, alignments = inputs.source, align_gene_dna(inputs, loci)
    exons = {gene: source.genes[gene].exonic_spans() for gene in {locus.gene for locus in loci}}
    found = compare_exons(inputs, [(own.gene, own.strand_id) for own in loci], alignments, exons)
    for locus, runs, own in zip(loci, alignments, found, strict=True):
        locus.dna_alignment = runs
        if own is None:
            continue
        length = source.genes[locus.gene].length
        locus.score = LIFT_LOCI.match_score * own.matches - LIFT_LOCI.mismatch_cost * (
            own.aligned - own.matches
        )
        locus.score -= LIFT_LOCI.gap_cost * own.gaps
        locus.significance = locus.score - 2 * math.log2(length)
        locus.identity = own.matches / own.aligned
        locus.coverage = own.aligned / sum(end - start for start, end in exons[locus.gene])
        locus.covered = own.gene_start / length, own.gene_end / length
        locus.block_starts, locus.block_ends = own.block_starts, own.block_ends
