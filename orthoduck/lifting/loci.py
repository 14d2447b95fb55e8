"""Candidate loci: chains of anchors, aligned to their unit by its protein or else by its DNA."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.dna.pairwise import align_dna
from orthoduck.lifting.aligning import PUT_OFF, Paths, align_chains
from orthoduck.lifting.assembly import Assembly
from orthoduck.lifting.band import MOST_CELLS
from orthoduck.lifting.chains import Anchors, Chains
from orthoduck.lifting.signals import Signals
from orthoduck.lifting.source import NO_TEMPLATE, Source
from orthoduck.lifting.tracing import RUN, SCORE
from orthoduck.runtime.threads import map_threads

POINTS_PER_BASE, POINTS_PER_MISMATCH = 1.7, 2.0  # on the scale of the proteins
_END_REACH, _SURE_BITS = 300, 60
_MOST_CELLS_BY_NEMS = 1 << 19  # a larger band waits for the anchors of the six frames, which narrow it


class Setting(NamedTuple):
    source: Source
    target: Assembly
    signals: Signals
    threads: int


@dataclass(slots=True, eq=False)
class Locus:
    unit: int
    track: int
    chains: Chains
    chain: int
    found_by: str
    score: float = 0
    bits: float = 0  # against a search of one sequence of its own size
    identity: float = 0
    coverage: float = 0
    covered: tuple[float, float] = (0, 0)  # from where to where in its protein or unit, as shares
    nem_score: int = 0
    events: np.ndarray | None = None  # of the protein's alignment, from the last
    runs: np.ndarray | None = None  # of the DNA's: rows of x, y and length
    blocks: np.ndarray = field(init=False)  # what is aligned, as intervals of the track

    @property
    def anchors(self) -> Anchors:
        return self.chains.anchors.take(slice(*self.chains.bounds[self.chain : self.chain + 2]))


def align_loci(setting: Setting, chains: Chains, found_by: str) -> list[Locus]:
    """Those that align at all."""
    (source, target, signals, threads), anchors, first = setting, chains.anchors, chains.bounds[:-1]
    nem_scores = chains.total(anchors.score * anchors.is_nem).tolist()
    places = enumerate(zip(anchors.unit[first].tolist(), anchors.track[first].tolist(), strict=True))
    loci = [Locus(unit, track, chains, n, found_by, nem_score=nem_scores[n]) for n, (unit, track) in places]
    chosen = np.array([source.units[locus.unit].template for locus in loci], np.int64)
    most_cells = _MOST_CELLS_BY_NEMS if found_by == "nems" else MOST_CELLS
    paths = align_chains(source.templates, chosen, chains, target.tracks, signals, threads, most_cells)
    _take_paths(loci, paths, np.append(np.diff(source.templates.bounds), 1)[chosen].tolist())
    put_off = set(anchors.unit[first][paths.totals[:, SCORE] == PUT_OFF].tolist())
    unchanged = _unchanged(setting, chains)
    by_dna = [
        locus
        for locus in loci
        if chosen[locus.chain] == NO_TEMPLATE or (locus.chain in unchanged and not locus.score)
    ]
    map_threads(lambda locus: _align_by_dna(setting, locus), by_dna, threads)
    for chain, bits in unchanged.items():
        loci[chain].bits, loci[chain].identity, loci[chain].coverage = max(loci[chain].bits, bits), 1, 1
    return [locus for locus in loci if locus.score > 0 and (found_by != "nems" or locus.unit not in put_off)]


def _take_paths(loci: list[Locus], paths: Paths, sizes: list[int]) -> None:
    bounds, is_run = paths.bounds.tolist(), paths.events[:, 0] == RUN
    runs, run_bounds = paths.events[is_run], np.concatenate([[0], is_run]).cumsum()[paths.bounds].tolist()
    for n, (score, identical, columns, _) in enumerate(paths.totals.tolist()):
        if columns:
            locus, own = loci[n], runs[run_bounds[n] : run_bounds[n + 1]]
            locus.events, locus.blocks = paths.events[bounds[n] : bounds[n + 1]], own[:, 1:3]
            locus.score, locus.identity, locus.coverage = score, identical / columns, columns / sizes[n]
            locus.bits = (0.267 * score - math.log(0.041 * sizes[n] * sizes[n])) / math.log(2)
            (_, start, end, last), first_letter = own[0].tolist(), int(own[-1, 3])
            locus.covered = first_letter / sizes[n], min(1, (last + (end - start) // 3) / sizes[n])


def _unchanged(setting: Setting, chains: Chains) -> dict[int, float]:
    """The chains in which one nem holds the whole unit, with that nem's bits, which a tiny gene needs."""
    anchors, sizes = chains.anchors, np.array([unit.size for unit in setting.source.units])
    whole = np.flatnonzero(
        anchors.is_nem & (anchors.x <= 0) & (anchors.x + anchors.length >= sizes[anchors.unit])
    )
    owners, bits = (
        np.searchsorted(chains.bounds, whole, "right") - 1,
        np.minimum(anchors.score[whole], _SURE_BITS),
    )
    return dict(zip(owners.tolist(), bits.tolist(), strict=True))


def dna_runs(setting: Setting, locus: Locus) -> np.ndarray:
    """The unit's alignment to its locus, as rows of x, y and length."""
    unit, anchors = setting.source.units[locus.unit], locus.anchors
    if (same := identical_run(setting, locus)) is not None:
        return same
    ahead, behind = int(anchors.x[0]), unit.size - int(anchors.x[-1])
    least, most = setting.target.bounds(locus.track)
    low = max(least, int(anchors.y[0]) - ahead - max(ahead, 0) // 2 - _END_REACH)
    high = min(most, int(anchors.y[-1]) + behind + max(behind, 0) // 2 + _END_REACH)
    runs = align_dna(setting.source.letters(unit, 0, unit.size), setting.target.read(locus.track, low, high))
    return np.column_stack(runs.shifted(0, low))


def identical_run(setting: Setting, locus: Locus) -> np.ndarray | None:
    """The one run of a unit that stands unchanged at its locus."""
    unit, anchors = setting.source.units[locus.unit], locus.anchors
    inside = np.minimum(anchors.x + anchors.length, unit.size) - np.maximum(anchors.x, 0)
    longest = (inside * anchors.is_nem).argmax()
    low, (least, most) = int(anchors.y[longest] - anchors.x[longest]), setting.target.bounds(locus.track)
    if not anchors.is_nem[longest] or low < least or low + unit.size > most:
        return None
    there = setting.target.read(locus.track, low, low + unit.size)
    is_same = np.array_equal(setting.source.letters(unit, 0, unit.size), there)
    return np.array([[0, low, unit.size]]) if is_same else None


def _align_by_dna(setting: Setting, locus: Locus) -> None:
    """Only the exons count, so that a long intron cannot outweigh a coding gene."""
    unit = setting.source.units[locus.unit]
    locus.runs = runs = dna_runs(setting, locus)
    exons = np.array(setting.source.exonic(unit))
    lows, highs = np.maximum(runs[:, :1], exons[:, 0]), np.minimum(runs[:, :1] + runs[:, 2:], exons[:, 1])
    run, _ = inside = np.nonzero(lows < highs)
    if not len(run):
        return
    lows, lengths, shifts = lows[inside], (highs - lows)[inside], (runs[:, 1] - runs[:, 0])[run]
    x = np.arange(lengths.sum()) + np.repeat(lows - lengths.cumsum() + lengths, lengths)
    y = x + np.repeat(shifts, lengths)
    there = setting.target.read(locus.track, int(y[0]), int(y[-1]) + 1)[y - y[0]]
    equal = int(np.count_nonzero(setting.source.letters(unit, 0, unit.size)[x] == there))
    locus.score = POINTS_PER_BASE * equal - POINTS_PER_MISMATCH * (len(x) - equal) - 8 * (len(set(run)) - 1)
    locus.bits, locus.identity = locus.score - 2 * math.log2(unit.size), equal / len(x)
    locus.coverage, locus.covered = (
        len(x) / int(np.diff(exons).sum()),
        (x[0] / unit.size, (x[-1] + 1) / unit.size),
    )
    locus.blocks = np.stack([lows + shifts, lows + shifts + lengths], axis=1)
