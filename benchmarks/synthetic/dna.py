"""DNA as byte arrays: A 0, C 1, G 2, T 3, plus MASKED in a repeat; GAP is N."""

import numba
import numpy as np
from numpy.random import Generator

A, C, G, T, MASKED, GAP = 0, 1, 2, 3, 4, 8
LETTERS = b"ACGTacgt"
TO_LETTER = LETTERS.ljust(256, b"N")
TO_CODE = bytes(LETTERS.index(letter) if letter in LETTERS else GAP for letter in range(256))
CPG_EXCESS = 6.0  # how much more often a base of a CpG deaminates than any base is substituted

# The chance of each base after A, C, G and T, in 256ths: about 41% GC, and few CpG.
_NEXT_BASE = np.array(
    [
        np.repeat(np.arange(4, dtype=np.uint8), weights)
        for weights in ([84, 44, 63, 65], [89, 66, 13, 88], [74, 54, 66, 62], [56, 52, 64, 84])
    ]
)


def to_letters(bases: np.ndarray) -> bytes:
    return bases.tobytes().translate(TO_LETTER)


def from_letters(letters: bytes | bytearray) -> np.ndarray:
    return np.frombuffer(bytearray(letters).translate(TO_CODE), np.uint8)


def uniform(length: int, rng: Generator) -> np.ndarray:
    return rng.integers(0, 4, length, dtype=np.uint8)


def background(length: int, rng: Generator) -> np.ndarray:
    """Random DNA with a mammal's dinucleotide frequencies."""
    bases = rng.integers(0, 256, length, dtype=np.uint8)
    _walk_chain(bases, _NEXT_BASE)
    return bases


def log_uniform(low: float, high: float, count: int, rng: Generator) -> np.ndarray:
    return np.exp(rng.uniform(np.log(low), np.log(high), count)).astype(np.int64)


def spread(lengths: np.ndarray, room: int, rng: Generator) -> np.ndarray:
    """Random starts that keep intervals of these lengths in order and apart; they must fit in `room`."""
    slack = np.sort(rng.integers(0, room - lengths.sum() + 1, len(lengths)))
    return slack + np.cumsum(lengths) - lengths


def mutated(bases: np.ndarray, rate: float, rng: Generator) -> np.ndarray:
    copy = bases.copy()
    substitute(copy, rate, rng)
    return copy


@numba.njit(cache=True, nogil=True, error_model="numpy")
def _walk_chain(draws: np.ndarray, next_base: np.ndarray) -> None:
    base = np.uint8(A)
    for site in range(len(draws)):
        base = next_base[base, draws[site]]
        draws[site] = base


@numba.njit(cache=True, nogil=True, error_model="numpy")
def invert(bases: np.ndarray) -> None:
    """Reverse-complement in place."""
    for left in range((len(bases) + 1) // 2):
        right = len(bases) - 1 - left
        first, last = bases[left], bases[right]
        bases[left] = last if last == GAP else last ^ 3
        bases[right] = first if first == GAP else first ^ 3


@numba.njit(cache=True, nogil=True, error_model="numpy")
def substitute(bases: np.ndarray, rate: float, rng: Generator) -> None:
    """Apply `rate` substitutions a site, two thirds of them transitions."""
    place = rng.standard_exponential() / rate
    while place < len(bases):
        site, kind = int(place), int(6 * rng.random())
        if bases[site] != GAP:
            bases[site] ^= 2 if kind < 4 else 2 * kind - 7
        place += rng.standard_exponential() / rate


@numba.njit(cache=True, nogil=True, error_model="numpy")
def age(bases: np.ndarray, rate: float, rng: Generator) -> None:
    """Turn CpG into TpG or CpA, as deamination does on either strand, then substitute anywhere."""
    decay = 1 - np.exp(-2 * CPG_EXCESS * rate)
    for site in range(len(bases) - 1):
        if ((bases[site] & 3) << 2 | bases[site + 1] & 3) == (C << 2 | G) and rng.random() < decay:
            bases[site + (rng.random() < 0.5)] ^= 2
    substitute(bases, rate, rng)


@numba.njit(cache=True, nogil=True, error_model="numpy")
def paste(
    bases: np.ndarray,
    starts: np.ndarray,
    source: np.ndarray,
    origins: np.ndarray,
    lengths: np.ndarray,
    rates: np.ndarray,
    rng: Generator,
) -> None:
    """Overwrite `bases` at each start with an aged copy of a piece of `source`, on a random strand."""
    for index in range(len(starts)):
        copy = source[origins[index] : origins[index] + lengths[index]].copy()
        age(copy, rates[index], rng)
        if rng.random() < 0.5:
            invert(copy)
        target = bases[starts[index] : starts[index] + len(copy)]
        for site in range(len(target)):
            target[site] = copy[site]
