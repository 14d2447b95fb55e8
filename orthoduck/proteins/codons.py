"""Translate coding sequences. This needs no database, only a way to get at a genome's letters."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from orthoduck.proteins.genetic_codes import (
    AMINO_ACIDS,
    KNOWN_CODES,
    RESIDUE_OF_NAME,
    STANDARD,
    STOP,
    TABLES,
    UNKNOWN,
)
from orthoduck.readers.annotations.records import REVERSE, Coding
from orthoduck.runtime.jit import kernel, widen

# Takes the sequences, starts and ends of intervals. Gives their letters end to end, as a new array of bytes.
Gather = Callable[[Sequence[str], np.ndarray, np.ndarray], np.ndarray]
_NO_BASE = 64  # spoils the number of any codon that holds it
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
        cls, letters: np.ndarray, lengths: np.ndarray, is_reverse: np.ndarray, first_parts: np.ndarray
    ) -> "Spliced":
        """`letters` is used up."""
        part_bounds = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)
        _orient(letters, part_bounds, np.array(is_reverse, bool))
        return cls(letters, part_bounds[np.append(first_parts, len(lengths))])

    @classmethod
    def of_codings(cls, codings: Sequence[Coding], gather: Gather) -> "Spliced":
        parts = [part for coding in codings for part in coding.parts]
        starts, ends, strands = (np.array([part[field] for part in parts], np.int64) for field in (1, 2, 3))
        counts = np.array([len(coding.parts) for coding in codings], np.int64)
        letters = gather([part[0] for part in parts], starts, ends)
        return cls.of_parts(letters, ends - starts, strands == REVERSE, np.cumsum(counts) - counts)

    def read(
        self, phases: np.ndarray, codes: np.ndarray, recoded: Iterable[tuple[int, int, str]] = ()
    ) -> Proteins:
        """`recoded` gives a coding sequence, the bases before a codon in it, and that codon's amino acid."""
        is_known = np.isin(codes, KNOWN_CODES)
        codes = np.where(is_known, codes, STANDARD).astype(np.int64)
        starts = np.minimum(self.bounds[:-1] + phases, self.bounds[1:])
        sizes, left_over = np.divmod(self.bounds[1:] - starts, 3)
        bounds = np.concatenate([[0], np.cumsum(sizes)])
        residues = np.empty(bounds[-1], np.uint8)
        _read_codons(self.bases, starts, codes, bounds, residues)
        ends_at_stop = np.zeros(len(codes), bool)
        for index, before, amino_acid in recoded:
            codon, residue = (
                (before - int(phases[index])) // 3,
                RESIDUE_OF_NAME.get(amino_acid.lower(), UNKNOWN),
            )
            if 0 <= codon < sizes[index]:
                residues[bounds[index] + codon] = residue
            elif codon == sizes[index] and residue == STOP:  # the poly(A) tail completes it
                left_over[index], ends_at_stop[index] = 0, True
        stops = np.flatnonzero(residues == STOP)
        owners = np.searchsorted(bounds, stops, side="right") - 1
        is_closing = (stops == bounds[owners + 1] - 1) & ~ends_at_stop[owners]
        has_inner_stop = np.zeros(len(codes), bool)
        has_inner_stop[owners[~is_closing]] = ends_at_stop[owners[is_closing]] = True
        return Proteins(
            np.delete(residues, stops[is_closing]),
            bounds - np.searchsorted(stops[is_closing], bounds),
            codes,
            has_inner_stop,
            (left_over != 0) | (phases != 0),
            ~is_known,
            ends_at_stop,
        )


def translate(codings: Sequence[Coding], gather: Gather) -> Proteins:
    """The proteins of fitted coding sequences. Those that came without phases are given them."""
    spliced = Spliced.of_codings(codings, gather)
    phases = np.array([coding.parts[0].phase for coding in codings], np.int64)
    codes = np.array([STANDARD if c.genetic_code is None else c.genetic_code for c in codings], np.int64)
    recoded = [(index, *codon) for index, c in enumerate(codings) if c.transl_except for codon in c.recoded()]
    proteins = spliced.read(phases, codes, recoded)
    is_sound = proteins.ends_at_stop & ~proteins.has_partial_codon
    is_doubtful = ~is_sound & np.array([not coding.is_phased for coding in codings], bool)
    if is_doubtful.any():
        frames = [spliced.read(np.full_like(phases, phase), codes, recoded) for phase in range(3)]
        phases = np.where(is_doubtful, _likeliest_phases(frames, np.diff(spliced.bounds)), phases)
        for index in np.flatnonzero(is_doubtful).tolist():
            codings[index].start_at(int(phases[index]))
        proteins = spliced.read(phases, codes, recoded)
    for coding in codings:
        coding.is_phased = True
    return proteins


def _likeliest_phases(frames: list[Proteins], lengths: np.ndarray) -> np.ndarray:
    """A frame without a stop inside; of those, one from a first ATG, or else one that ends at a stop."""
    merits = np.array(
        [
            ~frame.has_inner_stop * (1 + (frame.ends_at_stop & (lengths % 3 == phase)))
            for phase, frame in enumerate(frames)
        ]
    )
    merits[0] *= 1 + 2 * (np.append(frames[0].residues, UNKNOWN)[frames[0].bounds[:-1]] == _METHIONINE)
    return np.asarray(merits.argmax(axis=0))


@kernel
def _orient(bases: np.ndarray, bounds: np.ndarray, is_reverse: np.ndarray) -> None:
    """Turn letters into numbers from 0 to 3, and each reverse part into its reverse complement."""
    for index in range(len(bases)):
        bases[index] = _BASE_OF_LETTER[bases[index]]
    for part in range(len(is_reverse)):
        low, high = bounds[part], bounds[part + 1] - 1
        while is_reverse[part] and low <= high:
            bases[low], bases[high] = bases[high] ^ 3, bases[low] ^ 3
            low, high = low + 1, high - 1


@kernel
def _read_codons(
    bases: np.ndarray, starts: np.ndarray, codes: np.ndarray, bounds: np.ndarray, residues: np.ndarray
) -> None:
    for protein in range(len(starts)):
        position = starts[protein]
        for index in range(bounds[protein], bounds[protein + 1]):
            codon = 16 * widen(bases[position]) + 4 * widen(bases[position + 1]) + bases[position + 2]
            residues[index] = TABLES[codes[protein], codon] if codon < _NO_BASE else UNKNOWN
            position += 3
