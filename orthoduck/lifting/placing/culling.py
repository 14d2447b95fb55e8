"""Keep only the best hits to each window of a protein, as BLAST's culling does.

A repeat family gives as many hits as the product of its copies in the two genomes. What is kept of them grows
only with the proteins, and does not depend on the order in which the hits come.
"""

import threading
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.spliced.reference import ReferenceCds
from orthoduck.parameters.lifting import LIFT_ANCHORS

_MIN_WAITING = 1 << 16  # hits; fewer are not worth sorting


class ProteinHits(NamedTuple):
    """The columns of `ProteinHit`."""

    cds: np.ndarray
    first_residue: np.ndarray
    codons: np.ndarray
    strand_id: np.ndarray
    target_start: np.ndarray
    score: np.ndarray

    @staticmethod
    def empty(count: int) -> "ProteinHits":
        return ProteinHits(*np.empty((len(ProteinHits._fields), count), np.int64))

    def take(self, chosen: np.ndarray | slice) -> "ProteinHits":
        return ProteinHits(*(column[chosen] for column in self))


class BestHits:
    """Any thread may add to it. A hit belongs to the window that holds its middle."""

    def __init__(self, reference: ReferenceCds, hits_per_window: int) -> None:
        self._hits_per_window = hits_per_window
        windows = np.diff(reference.bounds) // LIFT_ANCHORS.culling_window + 1
        self._first_window = windows.cumsum() - windows  # by CDS
        self._cutoffs = np.zeros(windows.sum(), np.int64)  # the least score in each window that is full
        self._kept = ProteinHits.empty(0)
        self._waiting: list[ProteinHits] = []
        self._waiting_count = 0
        self._lock = threading.Lock()

    def add(self, hits: ProteinHits) -> None:
        with self._lock:
            hits = hits.take(hits.score >= self._cutoffs[self._windows(hits)])
            self._waiting.append(hits)
            self._waiting_count += len(hits.cds)
            if self._waiting_count > max(_MIN_WAITING, len(self._kept.cds) // 2):
                self._cull()

    def hits(self) -> ProteinHits:
        self._cull()
        return self._kept

    def _windows(self, hits: ProteinHits) -> np.ndarray:
        middle = hits.first_residue + hits.codons // 2
        return self._first_window[hits.cds] + middle // LIFT_ANCHORS.culling_window

    def _cull(self) -> None:
        self._kept = hits = ProteinHits(*map(np.concatenate, zip(self._kept, *self._waiting, strict=True)))
        self._waiting, self._waiting_count = [], 0
        windows = self._windows(hits)
        order = np.lexsort(
            (hits.codons, hits.first_residue, hits.target_start, hits.strand_id, -hits.score, windows)
        )
        windows = windows[order]
        rank = np.arange(len(order)) - np.searchsorted(windows, windows)
        is_last = rank == self._hits_per_window - 1
        self._cutoffs[windows[is_last]] = hits.score[order[is_last]]
        self._kept = hits.take(order[rank < self._hits_per_window])
