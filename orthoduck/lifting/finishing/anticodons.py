"""Carry the position of a tRNA's anticodon through an alignment of its DNA."""

import re

import numpy as np

from orthoduck.alignment.dna.pairwise import align_dna
from orthoduck.lifting.bases import GenomeBases, is_reverse, strand_id_of
from orthoduck.lifting.finishing.stated import stated
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.readers.annotations.records import FORWARD, REVERSE, Gene, Transcript

_ANTICODON = re.compile(r"\(pos:([^:]{1,200}?)(,\s*aa:.*)?\)")
_RANGE = re.compile(r"(\d{1,15})(?:\.\.(\d{1,15}))?")
_CODON_LENGTH = 3


def lift_anticodons(inputs: LiftInputs, source: Gene, gene: Gene) -> dict[str | None, str]:
    """By transcript, the attribute's new value. There is none unless all three bases are unchanged."""
    anticodons = {}
    for lifted in gene.transcripts:
        values = stated(lifted.attributes, "anticodon")
        found = _ANTICODON.fullmatch(",".join(values)) if values else None
        if found is None:
            continue
        old = next(own for own in source.transcripts if own.transcript_id == lifted.transcript_id)
        old_positions, old_bases = _read(inputs.source.genome, source, old)
        new_positions, new_bases = _read(inputs.target, gene, lifted)
        runs = align_dna(old_bases, new_bases)
        moved = {
            old_positions[start1 + offset]: new_positions[start2 + offset]
            for start1, start2, length in zip(runs.start1, runs.start2, runs.length, strict=True)
            for offset in range(length)
            if old_bases[start1 + offset] == new_bases[start2 + offset]
        }
        positions = sorted(moved[position] for position in _positions(found[1]) if position in moved)
        if len(positions) == _CODON_LENGTH:
            anticodons[lifted.transcript_id] = f"(pos:{_location(positions, gene.strand)}{found[2] or ''})"
    return anticodons


def _read(genome: GenomeBases, gene: Gene, transcript: Transcript) -> tuple[list[int], np.ndarray]:
    """The positions of a transcript's spliced bases, from 1 on the forward strand, and those bases."""
    extents = [exon[:4] for exon in transcript.exons]
    if not extents:
        extents = [(gene.sequence, transcript.start, transcript.end, gene.strand or FORWARD)]
    positions: list[int] = []
    bases = []
    for name, start, end, strand in extents:
        strand_id = strand_id_of(genome.names.index(name), strand == REVERSE)
        positions += range(end, start, -1) if is_reverse(strand_id) else range(start + 1, end + 1)
        bases.append(genome.read(strand_id, *genome.forward(strand_id, start, end)))
    return positions, np.concatenate(bases)


def _positions(location: str) -> list[int]:
    ranges = [range(int(first), int(last or first) + 1) for first, last in _RANGE.findall(location)]
    if sum(map(len, ranges)) != _CODON_LENGTH:
        return []
    return [position for own in ranges for position in own]


def _location(positions: list[int], strand: int | None) -> str:
    if positions[-1] - positions[0] < _CODON_LENGTH:
        location = f"{positions[0]}..{positions[-1]}"
    else:  # an intron lies within it
        location = f"join({','.join(map(str, positions))})"
    return f"complement({location})" if strand == REVERSE else location
