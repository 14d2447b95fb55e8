"""Translate coding sequences. This needs no database, only a way to get at a genome's bases."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from orthoduck.proteins.genetic_codes import (
    AMINO_ACIDS,
    CLOSES,
    KNOWN_CODES,
    RESIDUE_OF_NAME,
    STANDARD,
    STOP,
    STOPS_ONLY_AT_END,
    TABLES,
    UNKNOWN,
)
from orthoduck.readers.annotations.packed import intervals_of, parts_of
from orthoduck.readers.annotations.records import REVERSE, Cds
from orthoduck.runtime.jit import kernel, widen

# Takes the sequences, starts and ends of intervals. Gives their bases end to end, as a new array of ASCII.
Gather = Callable[[Sequence[str], np.ndarray, np.ndarray], np.ndarray]
NO_CODON = 64  # the number of a codon with an unknown base; the others go from 0 to 63
_NO_BASE = 64  # raises the number of any codon that holds it to NO_CODON or more
_COMPLEMENT = 3  # XOR with it turns A into T, and C into G
_BASE_OF_LETTER = np.full(256, _NO_BASE, np.uint8)
_BASE_OF_LETTER[list(b"ACGTacgt")] = [0, 1, 2, 3] * 2
_LETTER_OF_RESIDUE = np.frombuffer(f"X{AMINO_ACIDS}*".encode(), np.uint8)
_METHIONINE = RESIDUE_OF_NAME["met"]


@dataclass
class Proteins:
    """Protein i is residues[bounds[i]:bounds[i + 1]], without its closing stop."""

    residues: np.ndarray
    bounds: np.ndarray
    genetic_code: np.ndarray
    has_inner_stop: np.ndarray
    has_partial_codon: np.ndarray
    has_unknown_code: np.ndarray
    ends_at_stop: np.ndarray

    def letters(self) -> list[str]:
        text, bounds = _LETTER_OF_RESIDUE[self.residues].tobytes().decode(), self.bounds.tolist()
        return [text[start:end] for start, end in pairwise(bounds)]


@dataclass
class Spliced:
    """Coding sequence i is bases[bounds[i]:bounds[i + 1]], as numbers from 0 to 3 on its own strand."""

    bases: np.ndarray
    bounds: np.ndarray

    @classmethod
    def of_parts(
        cls, bases: np.ndarray, lengths: np.ndarray, is_reverse: np.ndarray, first_parts: np.ndarray
    ) -> "Spliced":
        """`bases` holds the parts end to end, as a Gather gives them, and is used up."""
        part_bounds = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)
        _orient(bases, part_bounds, np.array(is_reverse, bool))
        return cls(bases, part_bounds[np.append(first_parts, len(lengths))])

    @classmethod
    def of_cdss(cls, cdss: Sequence[Cds], gather: Gather) -> "Spliced":
        sequences, parts = parts_of(cdss)
        bases = gather(sequences, parts.start, parts.end)
        return cls.of_parts(bases, parts.end - parts.start, parts.strand == REVERSE, parts.bounds[:-1])

    @property
    def lengths(self) -> np.ndarray:
        return np.diff(self.bounds)

    def codons(self, index: int, phase: int) -> tuple[np.ndarray, bool]:
        """The numbers of the whole codons of one CDS, and whether it ends with one."""
        bases = self.bases[self.bounds[index] + phase : self.bounds[index + 1]]
        left_over = len(bases) % 3
        triplets = bases[: len(bases) - left_over].reshape(-1, 3)
        return np.minimum(triplets @ np.array([16, 4, 1]), NO_CODON), left_over == 0

    def count_codons(self, chosen: np.ndarray, phases: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For some CDSs, how often each codon lies inside; and the last, or NO_CODON if that is not whole."""
        inner, last = np.zeros((len(chosen), NO_CODON + 1), np.int32), np.full(len(chosen), NO_CODON)
        _count_codons(self.bases, self.bounds[chosen] + phases, self.bounds[chosen + 1], inner, last)
        return inner, last

    def translate(
        self,
        phases: np.ndarray,
        codes: np.ndarray,
        recoded: Iterable[tuple[int, int, str]] = (),
        *,
        by_table_alone: bool = False,
    ) -> Proteins:
        """`recoded` gives a CDS, the bases before a codon in it, and that codon's amino acid.

        With `by_table_alone`, a codon of two meanings is an amino acid at the end of a CDS too.
        """
        is_known = np.isin(codes, KNOWN_CODES)
        codes = np.where(is_known, codes, STANDARD).astype(np.int64)
        starts = np.minimum(self.bounds[:-1] + phases, self.bounds[1:])
        codon_counts, left_over = np.divmod(self.bounds[1:] - starts, 3)
        bounds = np.concatenate([[0], np.cumsum(codon_counts)])
        residues = np.empty(bounds[-1], np.uint8)
        _read_codons(self.bases, starts, codes, bounds, residues)

        if not by_table_alone:
            may_close = np.isin(codes, list(STOPS_ONLY_AT_END)) & (codon_counts > 0)
            for index in np.flatnonzero(may_close).tolist():
                codons, is_whole = self.codons(index, phases[index])
                if is_whole and codons[-1] != NO_CODON and CLOSES[codes[index], codons[-1]]:
                    residues[bounds[index + 1] - 1] = STOP

        ends_in_tail = np.zeros(len(codes), bool)  # the poly(A) tail completes the stop codon
        for index, bases_before, amino_acid in recoded:
            codon = (bases_before - int(phases[index])) // 3
            residue = RESIDUE_OF_NAME.get(amino_acid.lower(), UNKNOWN)
            if 0 <= codon < codon_counts[index]:
                residues[bounds[index] + codon] = residue
            elif codon == codon_counts[index] and residue == STOP:
                ends_in_tail[index] = True

        stops = np.flatnonzero(residues == STOP)
        owners = np.searchsorted(bounds, stops, side="right") - 1
        is_last = (stops == bounds[owners + 1] - 1) & ~ends_in_tail[owners]
        every_cds = np.arange(len(codes))
        return Proteins(
            residues=np.delete(residues, stops[is_last]),
            bounds=bounds - np.searchsorted(stops[is_last], bounds),
            genetic_code=codes,
            has_inner_stop=np.isin(every_cds, owners[~is_last]),
            has_partial_codon=((left_over != 0) & ~ends_in_tail) | (phases != 0),
            has_unknown_code=~is_known,
            ends_at_stop=ends_in_tail | np.isin(every_cds, owners[is_last]),
        )


def first_phases(cdss: Sequence[Cds]) -> np.ndarray:
    parts = intervals_of([cds.parts for cds in cdss])
    return parts.phase[parts.bounds[:-1]]


def translate(cdss: Sequence[Cds], gather: Gather, *, by_table_alone: bool = False) -> Proteins:
    """The proteins of fitted CDSs. Those that came without phases are given them."""
    return translate_spliced(cdss, Spliced.of_cdss(cdss, gather), by_table_alone=by_table_alone)


def translate_spliced(cdss: Sequence[Cds], spliced: Spliced, *, by_table_alone: bool = False) -> Proteins:
    """As `translate`, for CDSs whose bases are at hand."""
    phases = first_phases(cdss)
    codes = np.array([STANDARD if cds.genetic_code is None else cds.genetic_code for cds in cdss], np.int64)
    recoded = [
        (index, bases_before, amino_acid)
        for index, cds in enumerate(cdss)
        if cds.transl_except
        for bases_before, amino_acid in cds.recoded()
    ]
    proteins = spliced.translate(phases, codes, recoded, by_table_alone=by_table_alone)
    is_complete = proteins.ends_at_stop & ~proteins.has_partial_codon
    is_doubtful = ~is_complete & np.array([not cds.is_phased for cds in cdss], bool)
    if is_doubtful.any():
        frames = [spliced.translate(np.full_like(phases, phase), codes, recoded) for phase in range(3)]
        phases = np.where(is_doubtful, _likeliest_phases(frames, spliced.lengths), phases)
        for index in np.flatnonzero(is_doubtful).tolist():
            cdss[index].start_at(int(phases[index]))
        proteins = spliced.translate(phases, codes, recoded, by_table_alone=by_table_alone)
    for cds in cdss:
        cds.is_phased = True
    return proteins


def _likeliest_phases(frames: list[Proteins], lengths: np.ndarray) -> np.ndarray:
    """A frame without a stop inside; of those, one from a first ATG, or else one that ends at a stop."""
    ranks = np.zeros((len(frames), len(lengths)), np.int64)
    for phase, frame in enumerate(frames):
        is_open = ~frame.has_inner_stop
        ranks[phase, is_open] = 1
        ranks[phase, is_open & frame.ends_at_stop & (lengths % 3 == phase)] = 2
    first_residues = np.append(frames[0].residues, UNKNOWN)[frames[0].bounds[:-1]]
    ranks[0, ~frames[0].has_inner_stop & (first_residues == _METHIONINE)] = 3
    return np.asarray(ranks.argmax(axis=0))


@kernel
def _orient(bases: np.ndarray, bounds: np.ndarray, is_reverse: np.ndarray) -> None:
    """Turn ASCII into numbers from 0 to 3, and each reverse part into its reverse complement."""
    for index in range(len(bases)):
        bases[index] = _BASE_OF_LETTER[bases[index]]
    for part in range(len(is_reverse)):
        if not is_reverse[part]:
            continue
        low, high = bounds[part], bounds[part + 1] - 1
        while low <= high:
            bases[low], bases[high] = bases[high] ^ _COMPLEMENT, bases[low] ^ _COMPLEMENT
            low, high = low + 1, high - 1


@kernel
def _read_codons(
    bases: np.ndarray, starts: np.ndarray, codes: np.ndarray, bounds: np.ndarray, residues: np.ndarray
) -> None:
    for protein in range(len(starts)):
        position = starts[protein]
        for index in range(bounds[protein], bounds[protein + 1]):
            codon = 16 * widen(bases[position]) + 4 * widen(bases[position + 1]) + bases[position + 2]
            residues[index] = TABLES[codes[protein], codon] if codon < NO_CODON else UNKNOWN
            position += 3


@kernel
def _count_codons(
    bases: np.ndarray, starts: np.ndarray, ends: np.ndarray, inner: np.ndarray, last: np.ndarray
) -> None:
    for cds in range(len(starts)):
        for position in range(starts[cds], ends[cds] - 2, 3):
            codon = 16 * widen(bases[position]) + 4 * widen(bases[position + 1]) + bases[position + 2]
            if position + 3 == ends[cds]:
                last[cds] = min(codon, NO_CODON)
            else:
                inner[cds, min(codon, NO_CODON)] += 1
