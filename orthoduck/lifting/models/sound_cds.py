"""Settle at once all the CDSs that are plainly sound, as `reading_frame` would one by one.

Such a CDS aligns from its start codon to its stop codon, in frame and without another stop, and has its
introns at the homologous sites. A short exon, a long intron or an indel beside a splice site leaves a
*doubt*, which only that step of `reading_frame` has to clear.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.alignment import statistics
from orthoduck.alignment.blosum import BLOSUM62
from orthoduck.alignment.spliced.matrix import STOP_RESIDUE
from orthoduck.alignment.spliced.reference import ReferenceCds
from orthoduck.alignment.spliced.signals import NO_START, UNKNOWN_CODON, Signals, codon_at
from orthoduck.alignment.spliced.traceback import INTRON, MATCH, CigarColumns
from orthoduck.lifting.bases import CodedSequences, read_strand
from orthoduck.lifting.cds_alignment import AlignedCds, cigars_of
from orthoduck.lifting.codons import CODON_TABLES
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.exon_evidence import settle_exons
from orthoduck.lifting.models.findings import Findings
from orthoduck.lifting.models.homology import read_cigar
from orthoduck.lifting.models.lifted_cds import GeneDna, LiftedCds
from orthoduck.lifting.models.splice_sites import join_exons
from orthoduck.lifting.models.tandem_copies import keep_to_one_copy
from orthoduck.lifting.models.utrs import CodingExons
from orthoduck.parameters.lifting import LIFT_EXONS, LIFT_VERDICTS, SPLICED_BANDING
from orthoduck.parameters.scoring import SCORING
from orthoduck.readers.annotations.packed import Intervals, rows_of
from orthoduck.readers.annotations.records import PackedParts
from orthoduck.runtime.jit import get, inline, kernel, widen


class Doubts(NamedTuple):
    has_grown_intron: bool
    has_weak_exon: bool
    has_loose_junction: bool


class SoundCds(NamedTuple):
    parts: PackedParts
    exons: CodingExons
    findings: Findings
    doubts: Doubts


class _Batch(NamedTuple):
    cds: np.ndarray
    strand_id: np.ndarray
    cigars: CigarColumns  # each from its first operation to its last
    cigar_bounds: np.ndarray
    exon_bounds: np.ndarray
    is_sound: np.ndarray
    has_grown_intron: np.ndarray
    has_loose_junction: np.ndarray


class _Exons(NamedTuple):
    """One for each exon of the reference."""

    start: np.ndarray  # on the strand
    end: np.ndarray
    # As in a `Similarity`.
    residues: np.ndarray
    identical: np.ndarray
    score: np.ndarray


class _Blocks(NamedTuple):
    """The columns of `Block`, for one CDS."""

    exon: np.ndarray
    offset: np.ndarray
    start: np.ndarray
    length: np.ndarray


def find_sound_cdss(
    inputs: LiftInputs, cds: np.ndarray, strand_ids: np.ndarray, alignments: Sequence[AlignedCds]
) -> list[SoundCds | None]:
    """For each reference CDS, aligned on its strand; None if there is more to it."""
    reference = inputs.source.reference
    cigars, cigar_bounds = cigars_of(alignments)
    rows, bounds = rows_of(reference.exon_bounds, cds)
    batch = _Batch(cds, strand_ids, cigars, cigar_bounds, bounds, *np.zeros((3, len(cds)), bool))
    exons = _Exons(*np.zeros((len(_Exons._fields), len(rows)), np.int64))
    blocks = _Blocks(*np.empty((4, (2 * np.diff(cigar_bounds) + np.diff(bounds)).max(initial=0)), np.int64))
    residues = reference.bounds[cds + 1] - reference.bounds[cds]
    spliced = np.empty(6 * residues.max(initial=0) + 3, np.uint8)  # a CDS that has doubled is not plain
    _read_alignments(
        reference, inputs.signals, inputs.target.sequences, CODON_TABLES, batch, blocks, spliced, exons
    )

    numbers = np.arange(len(rows)) - np.repeat(bounds[:-1], np.diff(bounds))
    written = Intervals(exons.start, exons.end, 0 * numbers, numbers, bounds)
    is_supported = _is_supported(reference.exons.start[rows], reference.exons.end[rows], exons, written)
    codons = written.lengths() // 3
    is_sound = batch.is_sound & (codons >= LIFT_VERDICTS.min_length_ratio * residues)
    has_weak_exon = written.sum_by_group(~is_supported) > 0
    doubts = map(
        Doubts, batch.has_grown_intron.tolist(), has_weak_exon.tolist(), batch.has_loose_junction.tolist()
    )

    parts = inputs.target.forward_intervals(strand_ids, written._replace(phase=-written.bases_before() % 3))
    identity = written.sum_by_group(exons.identical) / np.maximum(written.sum_by_group(exons.residues), 1)
    sequences = map(inputs.target.name_of, strand_ids.tolist())
    findings = [
        Findings([], own_residues, own_codons, own_identity, kept_introns=introns)
        for own_residues, own_codons, own_identity, introns in zip(
            *(own.tolist() for own in (residues, codons, identity, written.counts - 1)), strict=True
        )
    ]
    found = map(
        SoundCds,
        map(PackedParts, sequences, parts.packed(), (3 * codons).tolist()),
        map(CodingExons, written.packed()),
        findings,
        doubts,
    )
    return [own if is_plain else None for own, is_plain in zip(found, is_sound.tolist(), strict=True)]


def are_cleared(doubts: Doubts, dna: GeneDna, cds: int, alignment: AlignedCds) -> bool:
    """Whether the steps that are in doubt leave the alignment as it is."""
    if not any(doubts):
        return True
    blocks, introns = read_cigar(alignment.cigar(), dna.inputs.source.coding_exons(cds))
    lifted = LiftedCds(dna, cds, list(blocks), list(introns))
    for is_in_doubt, step in zip(doubts, (keep_to_one_copy, settle_exons, join_exons), strict=True):
        if is_in_doubt:
            step(lifted)
            if lifted.mutations or lifted.obstacles or (lifted.blocks, lifted.introns) != (blocks, introns):
                return False
    return True


def _is_supported(
    old_starts: np.ndarray, old_ends: np.ndarray, exons: _Exons, written: Intervals
) -> np.ndarray:
    """As `exon_evidence` weighs an exon whose two ends are in place."""
    owner = written.group
    is_first, is_last = written.phase == 0, written.phase == written.counts[owner] - 1
    with_intron = np.where(is_first, np.roll(old_starts, -1) - old_starts, old_ends - np.roll(old_ends, 1))
    searched = np.where(
        is_first | is_last,
        SPLICED_BANDING.intron_growth * with_intron + SPLICED_BANDING.intron_reach,
        np.roll(exons.start, -1) - np.roll(exons.end, 1),
    )
    codons = np.maximum((old_ends - old_starts) // 3, 1)
    bits = (
        statistics.significance(exons.score, codons * np.maximum(searched, 1)) + 2 * LIFT_EXONS.bits_per_end
    )

    other_residues = written.sum_by_group(exons.residues)[owner] - exons.residues
    other_identity = (written.sum_by_group(exons.identical)[owner] - exons.identical) / np.maximum(
        other_residues, 1
    )
    residues = np.where(is_first | is_last, exons.residues, np.maximum(exons.residues, codons - 2))
    is_as_conserved = exons.identical >= LIFT_EXONS.min_identity_ratio * other_identity * residues

    is_supported = (bits >= LIFT_EXONS.sure_significance) & is_as_conserved
    best_first = np.lexsort((-exons.score, owner))
    is_supported[best_first[written.bounds[:-1]]] = True
    return is_supported


@kernel
def _read_alignments(
    reference: ReferenceCds,
    signals: Signals,
    target: CodedSequences,
    codon_tables: np.ndarray,
    batch: _Batch,
    blocks: _Blocks,
    spliced: np.ndarray,
    exons: _Exons,
) -> None:
    """Tell which are sound but for their doubts, and fill in their exons."""
    for number in range(len(batch.cds)):
        cds, first, stop = batch.cds[number], batch.cigar_bounds[number], batch.cigar_bounds[number + 1]
        if not (reference.starts_in_frame[cds] and reference.has_stop[cds]):
            continue
        count = _read_blocks(reference, cds, batch.cigars, first, stop, blocks)
        if count == 0 or not _is_whole(reference, cds, blocks, count):
            continue
        first_exon, stop_exon = batch.exon_bounds[number], batch.exon_bounds[number + 1]
        for block in range(count):
            exon = first_exon + blocks.exon[block]
            if block == 0 or blocks.exon[block] != blocks.exon[block - 1]:
                exons.start[exon] = blocks.start[block]
            exons.end[exon] = blocks.start[block] + blocks.length[block]
        starts, ends = exons.start[first_exon:stop_exon], exons.end[first_exon:stop_exon]
        if not _has_these_introns(batch.cigars, first, stop, starts, ends):
            continue
        table = codon_tables[reference.genetic_code[cds]]
        if not _is_open(target, batch.strand_id[number], starts, ends, table, spliced):
            continue
        if signals.has_start[cds] and signals.start_scores[codon_at(spliced, 0)] == NO_START:
            continue
        protein = reference.residues[reference.bounds[cds] : reference.bounds[cds + 1]]
        _compare_exons(protein, table, spliced, blocks, count, exons, first_exon)
        batch.is_sound[number] = True
        batch.has_grown_intron[number], batch.has_loose_junction[number] = _doubts(
            reference, cds, blocks, count
        )


@kernel
def _add_bases(
    reference: ReferenceCds, cds: int, offset: int, start: int, length: int, blocks: _Blocks, count: int
) -> int:
    """Cut aligned bases at the reference's introns, and join them to a block that they continue."""
    old, first_exon = reference.exons, reference.exon_bounds[cds]
    for exon in range(first_exon + (blocks.exon[count - 1] if count else 0), reference.exon_bounds[cds + 1]):
        own = min(length, old.offset[exon] + old.end[exon] - old.start[exon] - offset)
        if own <= 0:
            continue
        last = count - 1
        is_same_exon = count > 0 and blocks.exon[last] == exon - first_exon
        if is_same_exon and offset - blocks.offset[last] == start - blocks.start[last] == blocks.length[last]:
            blocks.length[last] += own
        else:
            blocks.exon[count], blocks.offset[count] = exon - first_exon, offset
            blocks.start[count], blocks.length[count] = start, own
            count += 1
        offset, start, length = offset + own, start + own, length - own
    return count


@inline
def _read_blocks(
    reference: ReferenceCds, cds: int, cigar: CigarColumns, first: int, stop: int, blocks: _Blocks
) -> int:
    """As `read_cigar`. Returns their number, or 0 if there is a frameshift or a stop codon."""
    count, in_frame = 0, cigar.start[first]
    for operation in range(first, stop):
        start, end, offset = cigar.start[operation], cigar.end[operation], 3 * cigar.residue[operation]
        phase, in_frame = (start - in_frame) % 3, end
        if cigar.kind[operation] == MATCH:
            count = _add_bases(reference, cds, offset, start, end - start, blocks, count)
        elif cigar.kind[operation] != INTRON:
            return 0
        elif phase > 0:
            count = _add_bases(reference, cds, offset, start - phase, phase, blocks, count)
            count = _add_bases(reference, cds, offset + phase, end, 3 - phase, blocks, count)
            in_frame += 3 - phase
    return count


@inline
def _is_firm(blocks: _Blocks, count: int, block: int) -> bool:
    """Whether it is too long to be chance, or else its exon's only one."""
    is_first = block == 0 or blocks.exon[block - 1] != blocks.exon[block]
    is_last = block == count - 1 or blocks.exon[block + 1] != blocks.exon[block]
    return blocks.length[block] >= LIFT_EXONS.min_firm_block or (is_first and is_last)


@inline
def _is_whole(reference: ReferenceCds, cds: int, blocks: _Blocks, count: int) -> bool:
    """Whether the blocks reach both ends of every exon, with only whole codons between them."""
    old, last = reference.exons, count - 1
    length = 3 * (reference.bounds[cds + 1] - reference.bounds[cds] + 1)
    last_exon = reference.exon_bounds[cds + 1] - 1
    if old.offset[last_exon] + old.end[last_exon] - old.start[last_exon] != length:
        return False
    if blocks.offset[0] != 0 or blocks.offset[last] + blocks.length[last] != length:
        return False
    if blocks.length[0] == 3 or blocks.length[last] == 3:  # a start or stop codon that may stand apart
        return False
    for block in range(last):
        skipped = blocks.offset[block + 1] - blocks.offset[block] - blocks.length[block]
        gap = blocks.start[block + 1] - blocks.start[block] - blocks.length[block]
        if blocks.exon[block + 1] != blocks.exon[block]:
            if skipped != 0:
                return False
        elif min(gap, skipped) < 0 or (gap - skipped) % 3 != 0:
            return False
    return True


@inline
def _doubts(reference: ReferenceCds, cds: int, blocks: _Blocks, count: int) -> tuple[bool, bool]:
    """Whether any gap has room for another copy, and whether a block beside an intron is not firm."""
    old = reference.exons
    has_grown = is_loose = False
    for block in range(count - 1):
        exon = reference.exon_bounds[cds] + blocks.exon[block]
        old_gap = blocks.offset[block + 1] - blocks.offset[block] - blocks.length[block]
        if blocks.exon[block + 1] != blocks.exon[block]:
            old_gap = old.start[exon + 1] - old.end[exon]
            is_loose |= not (_is_firm(blocks, count, block) and _is_firm(blocks, count, block + 1))
        gap = blocks.start[block + 1] - blocks.start[block] - blocks.length[block]
        has_grown |= gap >= old_gap + LIFT_EXONS.min_copy_room
    return has_grown, is_loose


@inline
def _has_these_introns(
    cigar: CigarColumns, first: int, stop: int, starts: np.ndarray, ends: np.ndarray
) -> bool:
    """Whether the alignment has those between the exons, and no other."""
    exon = 0
    for operation in range(first, stop):
        if cigar.kind[operation] == INTRON:
            exon += 1
            if exon == len(starts) or (cigar.start[operation], cigar.end[operation]) != (
                ends[exon - 1],
                starts[exon],
            ):
                return False
    return exon == len(starts) - 1


@inline
def _is_open(
    target: CodedSequences,
    strand_id: int,
    starts: np.ndarray,
    ends: np.ndarray,
    table: np.ndarray,
    spliced: np.ndarray,
) -> bool:
    """Read the exons into `spliced`. Their last codon must be the only stop codon, and none may hold an N."""
    length = 0
    for exon in range(len(starts)):
        first, length = length, length + ends[exon] - starts[exon]
        if length > len(spliced):
            return False
        read_strand(target, strand_id, starts[exon], spliced[first:length])
    for position in range(0, length, 3):
        codon = codon_at(spliced, position)
        if codon == UNKNOWN_CODON or (get(table, codon) == STOP_RESIDUE) != (position == length - 3):
            return False
    return True


@inline
def _compare_exons(
    protein: np.ndarray,
    table: np.ndarray,
    spliced: np.ndarray,
    blocks: _Blocks,
    count: int,
    exons: _Exons,
    first_exon: int,
) -> None:
    """As `exon_similarities`."""
    running = bases_before = 0
    for block in range(count):
        exon, offset = first_exon + blocks.exon[block], blocks.offset[block]
        if block > 0 and blocks.exon[block - 1] != blocks.exon[block]:
            running, bases_before = 0, bases_before + exons.end[exon - 1] - exons.start[exon - 1]
        running = max(running - SCORING.gap_open, 0)
        shift = bases_before + blocks.start[block] - exons.start[exon] - offset
        for codon in range((offset + 2) // 3, min((offset + blocks.length[block]) // 3, len(protein))):
            residue = get(table, codon_at(spliced, 3 * codon + shift))
            running += widen(BLOSUM62[protein[codon], residue])
            exons.identical[exon] += residue == protein[codon]
            exons.residues[exon] += 1
        exons.score[exon] = max(exons.score[exon], running)
