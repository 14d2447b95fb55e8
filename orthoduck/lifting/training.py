"""Learn from the source's genes what splice sites, introns and start codons look like."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.spliced.signals import (
    ACCEPTOR_AFTER,
    ACCEPTOR_BEFORE,
    BASE_CODES,
    DONOR_AFTER,
    DONOR_BEFORE,
    NO_START,
    UNKNOWN_CODON,
    Signals,
    SiteWeights,
)
from orthoduck.lifting.bases import GenomeBases, encode
from orthoduck.lifting.codons import codons_of, first_codon
from orthoduck.lifting.source import SourceAnnotation
from orthoduck.parameters.lifting import LIFT_SIGNALS, LIFT_SOURCE
from orthoduck.proteins.genetic_codes import START_CODONS

# The textbook's consensus. Capitals are invariant, and N is any base.
_DONOR_CONSENSUS = "NagGTaagt"
_ACCEPTOR_CONSENSUS = "ttttttttttNcAGg"
_BACTERIAL_STARTS = ("GTG", "TTG")  # always tried, since a bacterium's annotation need not name its code
_POINTS_PER_BIT = 2
_PROHIBITIVE_COST = 1 << 10


class CdsStructures(NamedTuple):
    """CDSs that run forward, with introns between their exons. CDS n has the exons from bounds[n] on."""

    genome: GenomeBases
    bounds: np.ndarray
    strand_id: np.ndarray  # by exon, as are its start and end on that strand
    start: np.ndarray
    end: np.ndarray
    genetic_code: np.ndarray  # by CDS
    starts_in_frame: np.ndarray
    coding_bases: int

    @staticmethod
    def of(source: SourceAnnotation) -> "CdsStructures":
        reference, columns = source.reference, source.columns
        genes = np.repeat(reference.gene, np.diff(reference.exon_bounds))
        return CdsStructures(
            genome=source.genome,
            bounds=reference.exon_bounds,
            strand_id=columns.strand_id[genes],
            start=columns.start[genes] + reference.exons.start,
            end=columns.start[genes] + reference.exons.end,
            genetic_code=reference.genetic_code,
            starts_in_frame=reference.starts_in_frame,
            coding_bases=3 * len(reference.residues),
        )


class _Introns(NamedTuple):
    cds: np.ndarray
    lengths: np.ndarray
    donors: np.ndarray  # a row of bases for each
    acceptors: np.ndarray


def learn_signals(source: SourceAnnotation, training: CdsStructures | None = None) -> Signals:
    """For the CDS of `source`. A few genes teach too little, so others may be given for `training`."""
    own = CdsStructures.of(source)
    training = training or own
    introns = _introns(training)
    own_introns = introns if training is own else _introns(own)

    exon_counts = np.diff(own.bounds)
    first_pairs = own_introns.donors[:, DONOR_BEFORE : DONOR_BEFORE + 2]
    last_pairs = own_introns.acceptors[:, ACCEPTOR_BEFORE - 2 : ACCEPTOR_BEFORE]
    donor_pairs = _allowed_pairs(("GT", "GC"), first_pairs, own_introns.cds, len(exon_counts))
    acceptor_pairs = _allowed_pairs(("AG",), last_pairs, own_introns.cds, len(exon_counts))

    is_spliced = np.diff(training.bounds) > 1
    if np.count_nonzero(is_spliced) > LIFT_SIGNALS.min_spliced_fraction * len(is_spliced):
        new_intron_cost = _new_intron_cost(len(introns.cds), training.coding_bases)
    else:
        new_intron_cost = _PROHIBITIVE_COST
        donor_pairs[exon_counts == 1] = 0
        acceptor_pairs[exon_counts == 1] = 0

    lengths = introns.lengths if len(introns.cds) else np.array([LIFT_SIGNALS.default_intron])
    short_intron = LIFT_SIGNALS.short_intron_ratio * np.percentile(
        lengths, LIFT_SIGNALS.short_intron_percentile
    )
    background = _base_counts(training.genome)
    start_scores = _start_scores(_first_codons(training), set(training.genetic_code.tolist()))
    return Signals(
        donor=_site_weights(introns.donors, _DONOR_CONSENSUS, background),
        acceptor=_site_weights(introns.acceptors, _ACCEPTOR_CONSENSUS, background),
        start_scores=start_scores,
        donor_pairs=donor_pairs,
        acceptor_pairs=acceptor_pairs,
        has_start=start_scores[_first_codons(own)] != NO_START,
        min_intron=int(np.clip(short_intron, LIFT_SOURCE.min_intron, LIFT_SIGNALS.max_min_intron)),
        mean_intron=int(lengths.mean()),
        new_intron_cost=new_intron_cost,
    )


def _introns(cdss: CdsStructures) -> _Introns:
    exon_counts = np.diff(cdss.bounds)
    cds_of_exon = np.repeat(np.arange(len(exon_counts)), exon_counts)
    before_intron = np.flatnonzero(cds_of_exon[1:] == cds_of_exon[:-1])
    strand_ids, starts, ends = (
        cdss.strand_id[before_intron],
        cdss.end[before_intron],
        cdss.start[before_intron + 1],
    )
    return _Introns(
        cds=cds_of_exon[before_intron],
        lengths=ends - starts,
        donors=_bases_around(cdss.genome, strand_ids, starts, DONOR_BEFORE, DONOR_AFTER),
        acceptors=_bases_around(cdss.genome, strand_ids, ends, ACCEPTOR_BEFORE, ACCEPTOR_AFTER),
    )


def _bases_around(
    genome: GenomeBases, strand_ids: np.ndarray, positions: np.ndarray, before: int, after: int
) -> np.ndarray:
    """A row of bases for each position."""
    # Every sequence is read as a circle, so that no site has an N for lying near an end.
    sequences = genome.sequences
    circles = replace(genome, sequences=sequences._replace(is_circular=np.ones_like(sequences.is_circular)))
    bases = circles.read_intervals(strand_ids, positions - before, np.full_like(positions, before + after))
    return bases.reshape(-1, before + after)


def _allowed_pairs(
    canonical: tuple[str, ...], seen: np.ndarray, cds_of_intron: np.ndarray, cds_count: int
) -> np.ndarray:
    """Each CDS may use the canonical dinucleotides, and those of its own introns."""
    canonical_bits = sum(1 << (BASE_CODES * first + second) for first, second in map(encode, canonical))
    allowed = np.full(cds_count, canonical_bits, np.int64)
    first, second = seen.astype(np.int64).T
    np.bitwise_or.at(allowed, cds_of_intron, 1 << (BASE_CODES * first + second))
    return allowed


def _new_intron_cost(introns: int, coding_bases: int) -> int:
    density = (introns + 1) / (coding_bases + 1)
    rarity_bits = max(0, -np.log2(density * LIFT_SIGNALS.rare_intron_spacing))
    return int(LIFT_SIGNALS.new_intron_cost + _POINTS_PER_BIT * rarity_bits)


def _count_acgt(codes: np.ndarray) -> np.ndarray:
    return np.bincount(codes, minlength=BASE_CODES)[1:]


def _base_counts(genome: GenomeBases) -> np.ndarray:
    step = 1 + genome.size // LIFT_SIGNALS.background_sample
    return _count_acgt(genome.sequences.codes[::step]) + 1.0


def _prior_counts(consensus: str) -> np.ndarray:
    odds = np.ones((len(consensus), 4))
    for position, base in enumerate(consensus):
        if base in "ACGT":
            odds[position, "ACGT".index(base)] = LIFT_SIGNALS.invariant_base_odds
        elif base in "acgt":
            odds[position, "acgt".index(base)] = LIFT_SIGNALS.consensus_base_odds
    return LIFT_SIGNALS.prior_sites * odds / odds.sum(axis=1, keepdims=True)


def _site_weights(sites: np.ndarray, consensus: str, background: np.ndarray) -> SiteWeights:
    step = 1 + len(sites) // LIFT_SIGNALS.max_training_sites
    sites = sites[::step]
    counts = np.array([_count_acgt(column) for column in sites.T]) + _prior_counts(consensus)
    frequencies = counts / counts.sum(axis=1, keepdims=True)
    log_odds = np.zeros((len(consensus), BASE_CODES), np.int64)  # an N scores 0
    log_odds[:, 1:] = np.round(_POINTS_PER_BIT * np.log2(frequencies * background.sum() / background))
    if len(sites):
        scores = log_odds[np.arange(len(consensus)), sites].sum(axis=1)
        typical_score = np.percentile(scores, LIFT_SIGNALS.typical_site_percentile)
    else:
        typical_score = (frequencies * log_odds[:, 1:]).sum()
    return SiteWeights(log_odds, int(typical_score))


def _first_codons(cdss: CdsStructures) -> np.ndarray:
    first_exons = cdss.bounds[:-1]
    bases = _bases_around(cdss.genome, cdss.strand_id[first_exons], cdss.start[first_exons], 0, 3)
    return np.where(cdss.starts_in_frame, codons_of(bases.ravel()), UNKNOWN_CODON)


def _codon_number(codon: str) -> int:
    return first_codon(np.frombuffer(encode(codon), np.uint8))


def _start_scores(first_codons: np.ndarray, genetic_codes: set[int]) -> np.ndarray:
    """ATG scores 0. Another codon that a genetic code allows is a start if enough genes open with it."""
    counts = np.bincount(first_codons, minlength=UNKNOWN_CODON + 1)
    atg = _codon_number("ATG")
    counts[atg] += 1
    cutoff = max(LIFT_SIGNALS.max_stray_starts, LIFT_SIGNALS.min_start_fraction * len(first_codons))
    candidates = set(_BACTERIAL_STARTS).union(*(START_CODONS[code] for code in genetic_codes))
    scores = np.full(UNKNOWN_CODON + 1, NO_START)
    scores[atg] = 0
    for codon in map(_codon_number, candidates):
        if counts[codon] > cutoff:
            scores[codon] = min(0, round(_POINTS_PER_BIT * np.log2(counts[codon] / counts[atg])))
    return scores
