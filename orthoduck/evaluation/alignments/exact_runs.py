"""Cut ungapped blocks into exact runs: stretches of columns that hold the same A, C, G or T twice."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orthoduck.database.genomes import StoredGenomes
from orthoduck.readers.alignments.blocks import BATCH_BASES, Blocks, starts_of

UNKNOWN = ord("N")
COMPLEMENT = bytes.maketrans(b"ACGTacgt", b"TGCAtgca")
Columns = dict[str, np.ndarray]


class Places(NamedTuple):
    """Where one row of each record lies, as an interval of the forward strand."""

    sequence_id: np.ndarray
    start: np.ndarray
    end: np.ndarray
    is_reverse: np.ndarray

    def take(self, chosen: np.ndarray) -> "Places":
        return Places(*(column[chosen] for column in self))

    def within(self, record: np.ndarray, offset: np.ndarray, length: np.ndarray) -> "Places":
        """The `length` bases that follow the first `offset` of each `record`, along its strand."""
        rows = self.take(record)
        start = np.where(rows.is_reverse, rows.end - offset - length, rows.start + offset)
        return Places(rows.sequence_id, start, start + length, rows.is_reverse)


class Cut(NamedTuple):
    runs: Columns
    compared: int  # columns with a known base in both genomes
    identical: int


def cut_exact_runs(
    blocks: Blocks, places1: Places, places2: Places, genomes: StoredGenomes, min_length: int
) -> Cut:
    found = [blocks.take(np.empty(0, int))]
    compared = identical = 0
    orientation = (2 * places1.is_reverse + places2.is_reverse)[blocks.record]
    for pieces in (part for each in range(4) for part in _slices(blocks.take(orientation == each))):
        letters1 = _along_strand(places1.within(pieces.record, pieces.offset1, pieces.length), genomes)
        letters2 = _along_strand(places2.within(pieces.record, pieces.offset2, pieces.length), genomes)
        is_known = (letters1 != UNKNOWN) & (letters2 != UNKNOWN)
        is_equal = (letters1 == letters2) & is_known
        compared += int(np.count_nonzero(is_known))
        identical += int(np.count_nonzero(is_equal))
        found.append(_equal_stretches(pieces, is_equal, min_length))
    runs = Blocks(*map(np.concatenate, zip(*found, strict=True))).joined()
    return Cut(_as_matches(runs.take(runs.length >= min_length), places1, places2), compared, identical)


def _slices(blocks: Blocks) -> Iterator[Blocks]:
    """The same columns, BATCH_BASES at a time: one line of a chain can span a chromosome."""
    starts = starts_of(blocks.length)
    ends = starts + blocks.length
    for low in range(0, int(blocks.length.sum()), BATCH_BASES):
        high = low + BATCH_BASES
        block = np.arange(np.searchsorted(ends, low, "right"), np.searchsorted(starts, high))
        first, last = np.maximum(starts[block], low), np.minimum(ends[block], high)
        yield blocks.parts(block, first - starts[block], last - first)


def _along_strand(places: Places, genomes: StoredGenomes) -> np.ndarray:
    """The letters of intervals that all lie on one strand, end to end, as that strand reads them."""
    if not places.is_reverse[0]:
        return genomes.gather(places.sequence_id, places.start, places.end)
    last_first = places.take(np.arange(len(places.start))[::-1])
    letters = genomes.gather(last_first.sequence_id, last_first.start, last_first.end)
    return np.frombuffer(letters.tobytes().translate(COMPLEMENT)[::-1], np.uint8)


def true_stretches(flags: np.ndarray, lengths: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The (piece, offset, length) of each run of true flags, where pieces of `lengths` lie end to end."""
    piece_starts = starts_of(lengths)
    parted = np.insert(flags, np.append(piece_starts, len(flags)), False)
    starts, ends = np.flatnonzero(parted[1:] != parted[:-1]).reshape(-1, 2).T
    piece_starts += np.arange(len(lengths))
    piece = np.searchsorted(piece_starts, starts, "right") - 1
    return piece, starts - piece_starts[piece], ends - starts


def _equal_stretches(pieces: Blocks, is_equal: np.ndarray, min_length: int) -> Blocks:
    piece, offset, length = true_stretches(is_equal, pieces.length)
    may_continue = (offset == 0) | (offset + length == pieces.length[piece])
    kept = (length >= min_length) | may_continue
    return pieces.parts(piece[kept], offset[kept], length[kept])


def _as_matches(runs: Blocks, places1: Places, places2: Places) -> Columns:
    one = places1.within(runs.record, runs.offset1, runs.length)
    two = places2.within(runs.record, runs.offset2, runs.length)
    return {
        "sequence_id1": one.sequence_id,
        "start1": one.start,
        "sequence_id2": two.sequence_id,
        "start2": two.start,
        "length": runs.length,
        "is_reverse": one.is_reverse != two.is_reverse,
    }
