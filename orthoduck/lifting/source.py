"""The genes to lift, laid out for the kernels.

A *unit* is what is placed as a whole: a gene, or one part of a gene whose parts lie apart. Places in a unit
count from its start, along its strand. A *template* is a coding sequence that can be aligned by its protein.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orthoduck.lifting.assembly import Assembly
from orthoduck.proteins.codons import translate
from orthoduck.readers.annotations.records import REVERSE, Coding, Exon, Gene, Part, Span

SHORTEST_INTRON = 20  # a shorter break in a coding sequence is a frameshift
NO_TEMPLATE = -1
LONGEST_TEMPLATE = 60_000  # codons; the score of a longer one might not fit in 32 bits


@dataclass(slots=True)
class Unit:
    gene: Gene
    sequence: str
    track: int
    low: int  # on its track
    size: int
    sequence_length: int
    template: int = NO_TEMPLATE  # the longest
    templates: dict[str, int] = field(default_factory=dict)  # by the label of the coding sequence

    def inside(self, start: int, end: int) -> Span:
        """A forward interval of its sequence, as places in the unit. It may lie beyond an origin."""
        low = (self.sequence_length - end if self.track & 1 else start) - self.low
        if not 0 <= low < self.size:
            low %= self.sequence_length
        return low, low + end - start

    def holds(self, sequence: str, start: int, end: int, strand: int) -> bool:
        is_same_strand = (strand == REVERSE) == bool(self.track & 1)
        return sequence == self.sequence and is_same_strand and self.inside(start, end)[1] <= self.size


class Templates(NamedTuple):
    residues: np.ndarray
    bounds: np.ndarray  # of each protein among the residues
    exons: (
        np.ndarray
    )  # start and end in the unit, and the bases of whole codons before it, which may be negative
    exon_bounds: np.ndarray
    unit: np.ndarray
    genetic_code: np.ndarray
    has_start: np.ndarray  # it opens with a whole codon; `signals` asks whether that is a start codon
    has_stop: np.ndarray


@dataclass(frozen=True, eq=False)
class Source:
    assembly: Assembly
    units: list[Unit]
    templates: Templates

    def letters(self, unit: Unit, low: int, high: int) -> np.ndarray:
        return self.assembly.read(unit.track, unit.low + low, unit.low + high)

    def exons(self, template: int) -> np.ndarray:
        return self.templates.exons[
            self.templates.exon_bounds[template] : self.templates.exon_bounds[template + 1]
        ]

    def exonic(self, unit: Unit) -> list[Span]:
        """What any transcript holds, merged; or else the whole unit."""
        pieces: list[Exon | Part] = [piece for own in unit.gene.transcripts for piece in own.exons]
        pieces = pieces or [part for coding in unit.gene.codings for part in coding.parts]
        merged: list[Span] = []
        for low, high in sorted(unit.inside(*piece[1:3]) for piece in pieces if unit.holds(*piece[:4])):
            is_joined = merged and low <= merged[-1][1]
            merged.append((merged[-1][0], max(high, merged.pop()[1])) if is_joined else (low, high))
        return merged or [(0, unit.size)]

    def protein_length(self, template: int) -> int:
        return int(self.templates.bounds[template + 1] - self.templates.bounds[template])


def prepare_source(genes: list[Gene], assembly: Assembly) -> Source:
    numbers = {name: number for number, name in enumerate(assembly.names)}
    units, found = [], []
    for gene in genes:
        for sequence, start, end, strand in _extents(gene):
            track = 2 * numbers[sequence] + (strand == REVERSE)
            length, low = int(assembly.lengths[track >> 1]), assembly.forward(track, start, end)[0]
            assembly.tracks.is_circular[track >> 1] |= end > length
            units.append(Unit(gene, sequence, track, low, end - start, length))
        if units[-2:-1] == [] or units[-2].gene is not gene:
            for coding in sorted(gene.codings, key=lambda coding: (-coding.length, coding.label)):
                if exons := _plain_exons(units[-1], coding):
                    found.append((len(units) - 1, coding, exons))
    return Source(assembly, units, _templates(units, found, assembly))


def _extents(gene: Gene) -> list[tuple[str, int, int, int]]:
    """A gene in parts is one unit if they lie close on one strand, as on either side of an origin."""
    parts = [part[:4] for part in gene.parts]
    is_whole = (
        all(part[0] == gene.sequence and part[3] == (gene.strand or part[3]) for part in parts)
        and len({part[3] for part in parts}) < 2
    )
    covered = sum(part[2] - part[1] for part in parts)
    if not parts or (is_whole and 2 * covered >= gene.end - gene.start):
        strands = (part.strand for coding in gene.codings for part in coding.parts)
        return [(gene.sequence, gene.start, gene.end, gene.strand or next(strands, 1))]
    return parts


def _plain_exons(unit: Unit, coding: Coding) -> list[Span] | None:
    """None if it does not run forward through the unit with introns between, or is tiny or giant."""
    exons: list[Span] = []
    for part in coding.parts:
        if not unit.holds(*part[:4]):
            return None
        low, high = unit.inside(part.start, part.end)
        exons.append((exons.pop()[0], high) if exons and exons[-1][1] == low else (low, high))
    is_plain = all(later[0] - earlier[1] >= SHORTEST_INTRON for earlier, later in pairwise(exons))
    return exons if is_plain and 9 <= coding.length <= 3 * LONGEST_TEMPLATE else None


def _templates(
    units: list[Unit], found: list[tuple[int, Coding, list[Span]]], assembly: Assembly
) -> Templates:
    """Coding sequences with a stop inside are left out, and so are lifted by their DNA. Twins share one."""
    proteins = translate([coding for _, coding, _ in found], assembly.gather)
    kept, rows, exon_bounds = list[int](), [], [0]
    known: dict[tuple[object, ...], int] = {}
    for index, (number, coding, exons) in enumerate(found):
        if proteins.has_inner_stop[index]:
            continue
        before, unit = -coding.parts[0].phase, units[number]
        unit.templates[coding.label] = known.setdefault((number, before, *exons), len(kept))
        if unit.templates[coding.label] == len(kept):
            unit.template = len(kept) if unit.template == NO_TEMPLATE else unit.template
            kept.append(index)
            for low, high in exons:
                rows.append((low, high, before))
                before += high - low
            exon_bounds.append(len(rows))
    chosen = np.zeros(len(found), bool)
    chosen[kept] = True
    lengths = np.diff(proteins.bounds)
    return Templates(
        proteins.residues[np.repeat(chosen, lengths)],
        np.concatenate([[0], lengths[chosen]]).cumsum(),
        np.array(rows, np.int64).reshape(-1, 3),
        np.array(exon_bounds, np.int64),
        np.array([found[index][0] for index in kept], np.int64),
        proteins.genetic_code[chosen],
        np.array([found[index][1].parts[0].phase == 0 for index in kept], bool),
        proteins.ends_at_stop[chosen],
    )
