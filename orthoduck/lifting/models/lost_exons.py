"""Which exons of the reference a lifted CDS lacks, and whether they are lost or only hidden."""

from dataclasses import replace

import numpy as np

from orthoduck.lifting.bases import encode
from orthoduck.lifting.cds_alignment import Cigar, Operation
from orthoduck.lifting.codons import CODON_TABLES, codons_of
from orthoduck.lifting.models.causes import FRAMESHIFT, LOST_EXON, obstacle_within
from orthoduck.lifting.models.lifted_cds import LiftedCds
from orthoduck.lifting.source import CodingExon
from orthoduck.parameters.lifting import LIFT_VERDICTS

_DONOR, _ACCEPTOR = encode("GT"), encode("AG")


def note_lost_exons(lifted: LiftedCds, matches: Cigar) -> None:
    """Where a gap or the end of the sequence may hide an exon, it is not called lost."""
    exons = lifted.inputs.source.coding_exons(lifted.cds)
    missing = _missing_exons(lifted, exons, matches) if len(exons) > 1 else []
    if not missing:
        return
    present = [number for number in range(len(exons)) if number not in missing] or [0]
    lifted.has_first_exon = present[0] == 0
    lifted.has_last_exon = present[-1] == len(exons) - 1

    start, end = lifted.segments[0].start, lifted.segments[-1].end
    reference_span = exons[-1].end - exons[0].start
    reach = reference_span + max(reference_span - (end - start), 0)
    for number in missing:
        is_inner = present[0] <= number <= present[-1]
        if is_inner:
            sought = start, end
        elif number < present[0]:
            sought = start - reach, start
        else:
            sought = end, end + reach
        min_codons = LIFT_VERDICTS.min_lost_exon if is_inner else LIFT_VERDICTS.min_lost_end_exon
        if obstacle := obstacle_within(lifted.inputs.target, lifted.strand_id, *sought):
            lifted.note(obstacle)
        elif exons[number].end - exons[number].start >= 3 * min_codons:
            if is_inner and number - 1 in present:
                following = next(other for other in present if other > number)
                _splice_over(lifted, exons[number - 1], exons[following], matches)
            lifted.note(LOST_EXON)


def _missing_exons(lifted: LiftedCds, exons: list[CodingExon], matches: Cigar) -> list[int]:
    """An alignment may stray into an intron to shorten a gap, so what counts is how much is identical."""
    residues = lifted.reference_residues
    is_aligned = bytearray(residues + 1)
    for match in matches:
        is_aligned[match.residue : match.end_residue] = b"\1" * match.codons
    missing = []
    for number, exon in enumerate(exons):
        first, stop = (exon.offset + 2) // 3, min(exon.end_offset // 3, residues)  # its whole codons
        if is_aligned.count(1, first, stop) >= LIFT_VERDICTS.whole_coverage * (stop - first):
            continue
        identical = sum(_identical_residues(lifted, match, first, stop) for match in matches)
        if identical < LIFT_VERDICTS.min_exon_identity * (stop - first):
            missing.append(number)
    return missing


def _identical_residues(lifted: LiftedCds, match: Operation, first: int, stop: int) -> int:
    """Among the residues from `first` to `stop`."""
    first, stop = max(first, match.residue), min(stop, match.end_residue)
    if first >= stop:
        return 0
    bases = lifted.inputs.target.read(
        lifted.strand_id, match.position_of(3 * first), match.position_of(3 * stop)
    )
    translated = CODON_TABLES[lifted.genetic_code][codons_of(bases)]
    return int(np.count_nonzero(translated == lifted.inputs.source.protein(lifted.cds)[first:stop]))


def _splice_over(lifted: LiftedCds, before: CodingExon, after: CodingExon, matches: Cigar) -> None:
    """Join two exons at their own splice sites, though some other site nearby would keep the frame."""
    donor = _main_match(before, matches).position_of(before.end_offset)
    acceptor = _main_match(after, matches).position_of(after.offset)
    target = lifted.inputs.target
    has_donor = target.read(lifted.strand_id, donor, donor + 2).tobytes() == _DONOR
    has_acceptor = target.read(lifted.strand_id, acceptor - 2, acceptor).tobytes() == _ACCEPTOR
    earlier = [segment for segment in lifted.segments if segment.start < donor]
    later = [segment for segment in lifted.segments if segment.end > acceptor]
    if has_donor and has_acceptor and donor < acceptor and earlier and later:
        earlier[-1] = replace(earlier[-1], end=donor)
        later[0] = replace(later[0], start=acceptor, follows_intron=True)
        lifted.segments = earlier + later
    if (after.offset - before.end_offset) % 3:
        lifted.note(FRAMESHIFT)


def _main_match(exon: CodingExon, matches: Cigar) -> Operation:
    """The one that holds most of an exon."""

    def shared_bases(match: Operation) -> int:
        return min(exon.end_offset, 3 * match.end_residue) - max(exon.offset, 3 * match.residue)

    return max(matches, key=shared_bases)
