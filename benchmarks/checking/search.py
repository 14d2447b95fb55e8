"""Find every occurrence of many strings in one pass over a genome, and note the letters beside them."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numba
import numpy as np

ALPHABET = b"ACGTN"
OTHER = 4
CODES = bytes(ALPHABET.index(letter) if letter in ALPHABET else OTHER for letter in bytes(range(256)).upper())
COMPLEMENTS = bytes.maketrans(b"ACGT", b"TGCA")
LONGEST_SEED, SEED_CANDIDATES = 31, 16
FILTER_MODULUS = 1_048_573  # a prime


@dataclass
class Occurrences:
    """Of one string in one genome. The letters are read on the string's strand, and N is left out."""

    count: int = 0
    left: set[str] = field(default_factory=set)
    right: set[str] = field(default_factory=set)


def reverse_complement(text: bytes) -> bytes:
    return text.translate(COMPLEMENTS)[::-1]


def find_occurrences(
    strings: set[bytes], records: Iterable[bytes | bytearray], both_strands: bool
) -> dict[bytes, Occurrences]:
    """The strings hold only A, C, G and T. A palindrome counts once for each strand."""
    patterns = sorted(strings | set(map(reverse_complement, strings)) if both_strands else strings)
    contexts = dict(zip(patterns, _count_contexts(patterns, records), strict=True)) if patterns else {}
    found = {}
    for string in strings:
        counts = contexts[string]
        if both_strands:
            complement = [3, 2, 1, 0, OTHER]
            counts = counts + contexts[reverse_complement(string)][complement][:, complement].T
        left, right = ({"ACGT"[code] for code in np.flatnonzero(counts.sum(axis)[:OTHER])} for axis in (1, 0))
        found[string] = Occurrences(int(counts.sum()), left, right)
    return found


def _count_contexts(patterns: list[bytes], records: Iterable[bytes | bytearray]) -> np.ndarray:
    """The forward occurrences of each pattern, by left and right letter."""
    width = min(LONGEST_SEED, *map(len, patterns))
    bounds = np.cumsum([0, *map(len, patterns)])
    seeds = np.array(sorted((*_choose_seed(pattern, width), index) for index, pattern in enumerate(patterns)))
    may_be_seed = np.zeros(FILTER_MODULUS, bool)
    may_be_seed[seeds[:, 0] % FILTER_MODULUS] = True
    joined, contexts = _encode(b"".join(patterns)), np.zeros((len(patterns), 5, 5), np.int64)
    for letters in records:
        _scan(_encode(letters), width, may_be_seed, seeds.T.copy(), joined, bounds, contexts)
    return contexts


def _encode(letters: bytes | bytearray) -> np.ndarray:
    return np.frombuffer(bytes(letters).translate(CODES), np.uint8)


def _choose_seed(pattern: bytes, width: int) -> tuple[int, int]:
    """The value and offset of a varied window of the pattern; a poly-A seed would hit all the time."""

    def variety(offset: int) -> int:
        return len({pattern[start : start + 3] for start in range(offset, offset + width - 2)})

    last = len(pattern) - width
    offset = max(range(0, last + 1, 1 + last // SEED_CANDIDATES), key=variety)
    return int(pattern[offset : offset + width].translate(bytes.maketrans(b"ACGT", b"0123")), 4), offset


# Plain numba, so that no fault in the package under test can reach the check.
@numba.njit(cache=True)
def _scan(
    text: np.ndarray,
    width: int,
    may_be_seed: np.ndarray,
    seeds: np.ndarray,
    patterns: np.ndarray,
    bounds: np.ndarray,
    contexts: np.ndarray,
) -> None:
    """Wherever a window equals a pattern's seed, compare the whole pattern letter by letter."""
    values, offsets, owners = seeds[0], seeds[1], seeds[2]
    window, mask = 0, (1 << 2 * width) - 1
    for last in range(len(text)):
        window = (window << 2 | text[last] & 3) & mask
        if text[last] == OTHER or not may_be_seed[window % FILTER_MODULUS]:
            continue
        for seed in range(np.searchsorted(values, window), len(values)):
            if values[seed] != window:
                break
            owner, start = owners[seed], last + 1 - width - offsets[seed]
            end = start + bounds[owner + 1] - bounds[owner]
            if start < 0 or end > len(text):
                continue
            site = start
            while site < end and text[site] == patterns[bounds[owner] + site - start]:
                site += 1
            if site == end:
                contexts[
                    owner, text[start - 1] if start else OTHER, text[end] if end < len(text) else OTHER
                ] += 1
