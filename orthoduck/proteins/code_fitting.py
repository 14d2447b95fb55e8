"""Find the genetic code of a genome, and of each sequence, from the stop codons in its CDSs."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.parameters.reading import GENETIC_CODES
from orthoduck.proteins.codons import NO_CODON, Spliced, first_phases
from orthoduck.proteins.genetic_codes import KNOWN_CODES, STANDARD, STOP, STOPS_ONLY_AT_END, TABLES
from orthoduck.readers.annotations.packed import parts_of
from orthoduck.readers.annotations.records import Cds

_COMMON_CODES = (STANDARD, 4, 6, 5, 2)
_INVERTEBRATE_MITOCHONDRIAL = 5
# A code that has no stop codon inside a CDS would fit anything.
_CANDIDATES = [
    code for code in dict.fromkeys((*_COMMON_CODES, *KNOWN_CODES)) if code not in STOPS_ONLY_AT_END
]
_IS_STOP = np.pad(TABLES == STOP, ((0, 0), (0, 1)))  # by code and codon; NO_CODON is no stop
_T = 3  # as a base's number


class CodeFit(NamedTuple):
    code: int
    rivals: list[int]  # the codes with the same stop codons, which fit as well

    def __str__(self) -> str:
        rivals = f" (or {', '.join(map(str, self.rivals))})" if self.rivals else ""
        return f"{self.code}{rivals}"


class CodonUsage:
    """The codons of some CDSs: for each, the counts of those inside, and the last one."""

    def __init__(self, cdss: Sequence[Cds], spliced: Spliced, chosen: Sequence[int]) -> None:
        own = [cdss[index] for index in chosen]
        self.inner, self.last = spliced.count_codons(np.array(chosen, np.int64), first_phases(own))
        sequences, parts = parts_of(own)
        self._is_on_one_sequence = len(set(sequences)) == 1
        self._extent = int(parts.end.max())

    def inner_stops(self, code: int) -> np.ndarray:
        return np.asarray(self.inner[:, _IS_STOP[code]].sum(axis=1))

    def closed(self, code: int) -> int:
        """The CDSs that end at a stop codon."""
        return int(np.count_nonzero(_IS_STOP[code, self.last]))

    def fit(self, code: int) -> int:
        """A point for each CDS without a stop codon inside, and another if it ends at one."""
        is_open = self.inner_stops(code) == 0
        return int(np.count_nonzero(is_open) + np.count_nonzero(is_open & _IS_STOP[code, self.last]))

    def mended_share(self, code: int, is_broken: np.ndarray) -> float:
        return float(np.mean(self.inner_stops(code)[is_broken] == 0))

    def avoids_stops(self, code: int) -> bool:
        """Whether this code's stop codons are too rare inside the CDSs for chance, as Poisson counts.

        Short frames of random bases are often open under a code that has only one stop codon.
        """
        observed, expected = int(self.inner_stops(code).sum()), self._expected(_IS_STOP[code])
        if observed >= expected:
            return False
        log_likelihood_ratio = expected - observed
        if observed:
            log_likelihood_ratio += observed * math.log(observed / expected)
        return log_likelihood_ratio >= GENETIC_CODES.min_expected_codons

    def best_code(self) -> CodeFit:
        """Of the codes that fit about equally, the most common, unless another explains absent codons."""
        fits = {code: self.fit(code) for code in _CANDIDATES}
        cutoff = max(fits.values()) - GENETIC_CODES.tolerance * len(self.last)
        tied = [code for code in _CANDIDATES if fits[code] >= cutoff]
        if _INVERTEBRATE_MITOCHONDRIAL in tied and self._is_animal_mitochondrion():
            tied.insert(0, _INVERTEBRATE_MITOCHONDRIAL)
        best = tied[0]
        for code in tied:
            # A mouse mitochondrion ends no gene with AGA or AGG, but only code 2 tells why it lacks them.
            has_all_stops = _IS_STOP[code, _IS_STOP[best]].all()
            if has_all_stops and self._is_absent(_IS_STOP[code] & ~_IS_STOP[best]):
                best = code
        same_stops = [code for code in _CANDIDATES if np.array_equal(_IS_STOP[code], _IS_STOP[best])]
        return CodeFit(best, [code for code in same_stops if code != best])

    def _base_shares(self) -> np.ndarray:
        """The share of each base, at each of a codon's three positions."""
        counts = self.inner.sum(axis=0)[:NO_CODON].reshape(4, 4, 4)
        totals = np.array([counts.sum(axis=(1, 2)), counts.sum(axis=(0, 2)), counts.sum(axis=(0, 1))])
        return np.asarray(totals / max(counts.sum(), 1))

    def _expected(self, codons: np.ndarray) -> float:
        """How often these codons would occur inside the CDSs, by their bases alone."""
        chances = np.einsum("i,j,k->ijk", *self._base_shares()).ravel()
        return float(self.inner.sum() * chances[codons[:NO_CODON]].sum())

    def _is_absent(self, codons: np.ndarray) -> bool:
        """Whether these codons never occur inside a CDS, though their bases are common enough."""
        return self._expected(codons) >= GENETIC_CODES.min_expected_codons and not self.inner[:, codons].any()

    def _is_animal_mitochondrion(self) -> bool:
        return bool(
            self._is_on_one_sequence
            and self._extent <= GENETIC_CODES.max_animal_mitochondrion
            and self._base_shares()[1, _T] >= GENETIC_CODES.min_hydrophobic_codons
        )


def find_codes(cdss: Sequence[Cds], spliced: Spliced, evidence: Sequence[int]) -> dict[str | None, CodeFit]:
    """The codes that the CDSs numbered in `evidence` show: the genome's under None, if it is not the standard
    one, and that of each sequence that differs from its genome."""
    phases = first_phases(cdss)
    is_broken = spliced.translate(phases, np.full_like(phases, STANDARD)).has_inner_stop
    if np.count_nonzero(is_broken[list(evidence)]) < GENETIC_CODES.min_broken:
        return {}
    on_sequence: dict[str, list[int]] = defaultdict(list)
    for index in evidence:
        on_sequence[cdss[index].parts[0].sequence].append(index)
    found: dict[str | None, CodeFit] = {}
    usual = STANDARD
    affected = [own for own in on_sequence.values() if _are_many(is_broken[own], in_genome=True)]
    broken_alone = [own for own in on_sequence.values() if len(own) < GENETIC_CODES.min_broken]
    affected += [own for own in broken_alone if is_broken[own].any()]
    is_widespread = 2 * sum(map(len, affected)) > len(evidence)
    if is_widespread and (fit := _other_code(CodonUsage(cdss, spliced, evidence), STANDARD, in_genome=True)):
        found[None], usual = fit, fit.code
    for sequence, own in on_sequence.items():
        if len(own) < GENETIC_CODES.min_broken or (usual == STANDARD and not is_broken[own].any()):
            continue
        usage = CodonUsage(cdss, spliced, own)
        if usage.fit(STANDARD) >= usage.fit(usual) + GENETIC_CODES.min_broken:
            found[sequence] = CodeFit(STANDARD, [])
        elif fit := _other_code(usage, usual, in_genome=False):
            found[sequence] = fit
    return found


def _are_many(is_broken: np.ndarray, in_genome: bool) -> bool:
    share = GENETIC_CODES.min_broken_in_genome if in_genome else GENETIC_CODES.min_broken_on_sequence
    return bool(np.count_nonzero(is_broken) >= max(GENETIC_CODES.min_broken, share * len(is_broken)))


def _other_code(usage: CodonUsage, current: int, in_genome: bool) -> CodeFit | None:
    """The best code, if it explains the stop codons inside the CDSs and leaves those at their ends."""
    stops = usage.inner_stops(current)
    if not _are_many(stops > 0, in_genome):
        return None
    best = usage.best_code()
    reassigned = stops.sum() - usage.inner_stops(best.code).sum()
    lost_ends = usage.closed(current) - usage.closed(best.code)
    is_shown = (
        usage.mended_share(best.code, stops > 0) >= GENETIC_CODES.min_mended
        and reassigned >= GENETIC_CODES.min_reassigned_codons
        and usage.avoids_stops(best.code)
        and lost_ends <= max(1, GENETIC_CODES.tolerance * len(stops))
    )
    return best if is_shown else None
