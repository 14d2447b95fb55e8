"""The intervals of many CDSs or transcripts as columns, and back."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orthoduck.readers.annotations.records import INTERVAL, Cds, Exon, PackedExons, PackedParts, Part, Span


class Intervals(NamedTuple):
    """Group n, a CDS or a transcript, has the rows from bounds[n] to bounds[n + 1]."""

    start: np.ndarray
    end: np.ndarray
    strand: np.ndarray
    phase: np.ndarray  # of a part of a CDS. An exon has its number among its labels here
    bounds: np.ndarray

    @property
    def counts(self) -> np.ndarray:
        return np.diff(self.bounds)

    @property
    def group(self) -> np.ndarray:
        """Of each row."""
        return groups_of(self.bounds)

    def bases_before(self) -> np.ndarray:
        """Of each row, within its group."""
        before = bounds_of(self.end - self.start)
        return before[:-1] - np.repeat(before[self.bounds[:-1]], self.counts)

    def lengths(self) -> np.ndarray:
        """Of each group."""
        return self.sum_by_group(self.end - self.start)

    def sum_by_group(self, values: np.ndarray) -> np.ndarray:
        return np.diff(bounds_of(values)[self.bounds])

    def take(self, groups: np.ndarray) -> "Intervals":
        rows, bounds = rows_of(self.bounds, groups)
        return Intervals(self.start[rows], self.end[rows], self.strand[rows], self.phase[rows], bounds)

    def packed(self) -> list[bytes]:
        """The rows of each group, as `PackedParts` and `PackedExons` hold them."""
        rows = np.column_stack(self[:-1]).astype(np.int64, copy=False).tobytes()
        return [rows[first:stop] for first, stop in pairwise((INTERVAL.size * self.bounds).tolist())]


def bounds_of(counts: np.ndarray | Sequence[int]) -> np.ndarray:
    """Where each group starts if they lie end to end, and where the last ends."""
    bounds = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, dtype=np.int64, out=bounds[1:])
    return bounds


def groups_of(bounds: np.ndarray) -> np.ndarray:
    """The group of each row."""
    return np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))


def rows_of(bounds: np.ndarray, groups: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows of some groups end to end, and their new bounds."""
    counts = bounds[groups + 1] - bounds[groups]
    new_bounds = bounds_of(counts)
    return np.arange(new_bounds[-1]) + np.repeat(bounds[groups] - new_bounds[:-1], counts), new_bounds


def intervals_of(groups: Sequence[Sequence[Part] | Sequence[Exon]]) -> Intervals:
    """Only the phases of parts tell anything."""
    return unpacked(
        [own.rows if isinstance(own, (PackedParts, PackedExons)) else _packed(own) for own in groups]
    )


def unpacked(rows: Sequence[bytes]) -> Intervals:
    start, end, strand, phase = np.frombuffer(b"".join(rows), np.int64).reshape(-1, 4).T.copy()
    sizes = np.fromiter(map(len, rows), np.int64, len(rows))
    return Intervals(start, end, strand, phase, bounds_of(sizes // INTERVAL.size))


def _packed(group: Sequence[Part] | Sequence[Exon]) -> bytes:
    return b"".join([INTERVAL.pack(*own[1:4], own.phase if isinstance(own, Part) else 0) for own in group])


def packed_parts(parts: Sequence[Part]) -> PackedParts:
    """They must lie on one strand, in the order of transcription."""
    rows = b"".join([INTERVAL.pack(*part[1:]) for part in parts])
    return PackedParts(parts[0].sequence, rows, sum([part.end - part.start for part in parts]))


def spans_of(group: Sequence[Part] | Sequence[Exon]) -> list[Span]:
    if isinstance(group, (PackedParts, PackedExons)):
        return [row[:2] for row in INTERVAL.iter_unpack(group.rows)]
    return [own[1:3] for own in group]


def extent_of(group: Sequence[Part] | Sequence[Exon]) -> Span:
    """From the lowest start to the highest end."""
    if isinstance(group, (PackedParts, PackedExons)):
        first, last = INTERVAL.unpack_from(group.rows), INTERVAL.unpack_from(group.rows, -INTERVAL.size)
        return (first[0], last[1]) if first < last else (last[0], first[1])
    return min(own.start for own in group), max(own.end for own in group)


def parts_of(cdss: Sequence[Cds]) -> tuple[list[str], Intervals]:
    """The sequence of each part, and its interval."""
    groups = [cds.parts for cds in cdss]
    sequences: list[str] = []
    for parts in groups:
        if isinstance(parts, PackedParts):
            sequences += [parts.sequence] * (len(parts.rows) // INTERVAL.size)
        else:
            sequences += [part.sequence for part in parts]
    return sequences, intervals_of(groups)
