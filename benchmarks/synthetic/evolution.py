"""What happens along a lineage: substitutions, duplications, indels and rearrangements."""

from dataclasses import dataclass, replace

import numba
import numpy as np
from numpy.random import Generator

from benchmarks.synthetic import dna

WINDOW = 128  # the length of a conserved element
CONSERVED_SLOWDOWN = 0.2
LONGEST_INDEL = 2000


@dataclass(frozen=True)
class Distance:
    """The changes on each of the two branches. Rates are per base."""

    substitutions: float
    indels: float
    small_inversions: float
    breakpoints: float
    moved_blocks: float  # the share of blocks between breakpoints that change place
    conserved: float  # the share of the genome that evolves slowly
    duplicated: float  # the share that new segmental duplications overwrite
    new_repeats: float  # new transposon copies, relative to the ancestor's

    def both_branches(self) -> "Distance":
        rates = ("substitutions", "indels", "small_inversions", "breakpoints")
        return replace(self, **{rate: 2 * getattr(self, rate) for rate in rates})


DISTANCES = {
    "chimp": Distance(0.0053, 8e-4, 2.5e-7, 3e-8, 0.0, 0.0, 0.01, 0.01),
    "mouse": Distance(0.205, 0.015, 2e-6, 3e-7, 0.5, 0.05, 0.02, 0.6),
}


@dataclass(frozen=True)
class Intervals:
    starts: np.ndarray
    ends: np.ndarray
    is_reverse: np.ndarray

    @classmethod
    def none(cls) -> "Intervals":
        return cls(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0, bool))


def choose_conserved(bases: np.ndarray, share: float, rng: Generator) -> np.ndarray:
    """For each window, whether it is conserved; repeats and gaps are not."""
    eligible = bases[::WINDOW] < dna.MASKED
    return eligible & (rng.random(len(eligible)) * eligible.mean() < share)


def diverge(ancestor: np.ndarray, conserved: np.ndarray, rate: float, rng: Generator) -> np.ndarray:
    """A copy with substitutions, fewer of them in conserved windows."""
    bases = ancestor.copy()
    dna.age(bases, rate, rng)
    whole = len(bases) // WINDOW
    windows = np.flatnonzero(conserved[:whole])
    slow = ancestor[: whole * WINDOW].reshape(whole, WINDOW)[windows]
    dna.age(slow.ravel(), rate * CONSERVED_SLOWDOWN, rng)
    bases[: whole * WINDOW].reshape(whole, WINDOW)[windows] = slow
    return bases


def duplicate(
    bases: np.ndarray, source: np.ndarray, share: float, oldest_rate: float, rng: Generator
) -> None:
    """Overwrite `share` of `bases` with segmental duplications of 1 to 200 kb from `source`."""
    longest = min(200_000, len(source) // 4, len(bases) // 4)
    shortest = min(1000, longest // 2)
    mean = (longest - shortest) / np.log(longest / shortest)
    lengths = dna.log_uniform(shortest, longest, rng.poisson(share * len(bases) / mean), rng)
    starts, origins = rng.integers(0, len(bases) - lengths), rng.integers(0, len(source) - lengths)
    rates = oldest_rate * rng.uniform(0.01, 1, len(lengths))
    dna.paste(bases, starts, source, origins, lengths, rates, rng)


def restructure(
    bases: np.ndarray, genes: Intervals, conserved: np.ndarray, distance: Distance, rng: Generator
) -> tuple[np.ndarray, Intervals]:
    """Apply inversions, indels and moves. Gives the new chromosome, and where the genes went."""
    for length in dna.log_uniform(100, 20_000, rng.poisson(len(bases) * distance.small_inversions), rng):
        dna.invert(bases[rng.integers(len(bases)) :][:length])
    sites, changes = _choose_indels(bases, conserved, distance.indels, rng)
    shifts = np.concatenate([[0], np.cumsum(changes)])
    edited = np.empty(len(bases) + shifts[-1], np.uint8)
    _apply_indels(bases, sites, changes, edited, rng)

    def shifted(positions: np.ndarray) -> np.ndarray:
        return np.clip(positions + shifts[np.searchsorted(sites, positions)], 0, len(edited) - 1)

    return _rearrange(
        edited, Intervals(shifted(genes.starts), shifted(genes.ends), genes.is_reverse), distance, rng
    )


def _choose_indels(
    bases: np.ndarray, conserved: np.ndarray, rate: float, rng: Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Ascending sites, and the bases gained or lost at each. No deletion reaches past the next site."""
    sites = np.sort(rng.integers(0, len(bases), rng.poisson(len(bases) * rate)))
    sites = sites[(bases[sites] != dna.GAP) & ~conserved[sites // WINDOW]]
    room = np.minimum(np.diff(sites, append=len(bases)), LONGEST_INDEL)
    return sites, np.minimum(rng.zipf(1.8, len(sites)), room) * rng.choice([-1, 1], len(sites))


@numba.njit(cache=True, nogil=True, error_model="numpy")
def _apply_indels(
    bases: np.ndarray, sites: np.ndarray, changes: np.ndarray, edited: np.ndarray, rng: Generator
) -> None:
    """Half of the insertions repeat the bases that follow, as slippage does; the others are random."""
    read = written = 0
    for index in range(len(sites) + 1):
        stop = sites[index] if index < len(sites) else len(bases)
        for offset in range(stop - read):
            edited[written + offset] = bases[read + offset]
        written += stop - read
        change = changes[index] if index < len(sites) else 0
        slips = rng.random() < 0.5
        for offset in range(change):
            edited[written + offset] = bases[stop + offset] if slips else int(4 * rng.random())
        read, written = stop + max(-change, 0), written + max(change, 0)


def _rearrange(
    bases: np.ndarray, genes: Intervals, distance: Distance, rng: Generator
) -> tuple[np.ndarray, Intervals]:
    """Cut into blocks, invert some and move some. A broken gene keeps the part that holds its middle."""
    cuts = rng.integers(0, len(bases), rng.poisson(len(bases) * distance.breakpoints))
    bounds = np.unique(np.concatenate([[0, len(bases)], cuts]))
    sizes = np.diff(bounds)
    inverted = (rng.random(len(sizes)) < 0.3) & (len(sizes) > 1)
    order = np.arange(len(sizes))
    moved = np.flatnonzero(rng.random(len(sizes)) < distance.moved_blocks)
    order[moved] = rng.permutation(moved)
    blocks = np.split(bases, bounds[1:-1])
    for index in np.flatnonzero(inverted):
        dna.invert(blocks[index])
    new_starts = np.empty_like(sizes)
    new_starts[order] = np.cumsum(sizes[order]) - sizes[order]

    block = np.searchsorted(bounds, (genes.starts + genes.ends) // 2, side="right") - 1
    first = np.clip(genes.starts - bounds[block], 0, sizes[block] - 1)
    last = np.clip(genes.ends - bounds[block], first + 1, sizes[block])
    starts = new_starts[block] + np.where(inverted[block], sizes[block] - last, first)
    placed = Intervals(starts, starts + last - first, genes.is_reverse ^ inverted[block])
    return np.concatenate([blocks[index] for index in order]), placed
