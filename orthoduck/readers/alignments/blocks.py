"""Turn a batch of two-row records into ungapped blocks."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.readers.alignments.records import GAP, Record

BATCH_BASES = 1 << 22
_BASES_PER_ROW = 100  # what a row's Python objects weigh, so that tiny records also fill a batch


class Blocks(NamedTuple):
    """Columns of ungapped blocks, in order. Offsets count from the start of each row of the record."""

    record: np.ndarray
    offset1: np.ndarray
    offset2: np.ndarray
    length: np.ndarray

    def take(self, chosen: np.ndarray) -> "Blocks":
        return Blocks(*(column[chosen] for column in self))

    def parts(self, block: np.ndarray, skipped: np.ndarray, length: np.ndarray) -> "Blocks":
        """For each `block`, the `length` columns after its first `skipped`."""
        return Blocks(
            self.record[block], self.offset1[block] + skipped, self.offset2[block] + skipped, length
        )

    def joined(self) -> "Blocks":
        """The same columns, with each block that continues the one before it made part of that one."""
        opens = np.ones(len(self.length), bool)
        opens[1:] = (
            (np.diff(self.record) != 0)
            | (np.diff(self.offset1) != self.length[:-1])
            | (np.diff(self.offset2) != self.length[:-1])
        )
        return self.take(opens)._replace(length=np.add.reduceat(self.length, np.flatnonzero(opens)))


def batches(records: Iterable[Record]) -> Iterator[list[Record]]:
    batch: list[Record] = []
    bases = 0
    for record in records:
        batch.append(record)
        bases += sum(len(row.text or b"") + _BASES_PER_ROW for row in record.rows)
        bases += 0 if record.steps is None else record.steps.nbytes
        if bases >= BATCH_BASES:
            yield batch
            batch, bases = [], 0
    if batch:
        yield batch


def ungapped_blocks(records: Sequence[Record]) -> Blocks:
    """A column with a gap in both rows, as a third species leaves, does not end a block."""
    steps = [record.steps for record in records if record.steps is not None]
    blocks = _from_steps(steps) if steps else _from_texts(records)
    return blocks.take(blocks.length > 0).joined()


def starts_of(lengths: np.ndarray) -> np.ndarray:
    """Where each piece starts when the pieces lie end to end."""
    return np.cumsum(lengths) - lengths


def _from_steps(steps: list[np.ndarray]) -> Blocks:
    counts = np.array([len(own) for own in steps])
    record = np.repeat(np.arange(len(steps)), counts)
    length, *skipped = np.concatenate(steps).T
    offset1, offset2 = (starts_of(length + extra) for extra in skipped)
    first = starts_of(counts)[record]
    return Blocks(record, offset1 - offset1[first], offset2 - offset2[first], length)


def _from_texts(records: Sequence[Record]) -> Blocks:
    # A column of gaps before and after each record ends its blocks like any other gap.
    texts = [[record.rows[side].text or b"" for record in records] for side in (0, 1)]
    is_gap1, is_gap2 = (np.frombuffer(GAP.join([b"", *own, b""]), np.uint8) == ord(GAP) for own in texts)
    gaps = np.flatnonzero(is_gap1 | is_gap2)
    start, length = gaps[:-1] + 1, np.diff(gaps) - 1
    record_start = starts_of(np.array([len(text) + 1 for text in texts[0]], np.int64)) + 1
    record = np.searchsorted(record_start, start, "right") - 1
    first = np.searchsorted(start, record_start)[record]
    offset1, offset2 = (start - np.cumsum(is_gap[gaps[:-1]]) for is_gap in (is_gap1, is_gap2))
    return Blocks(record, offset1 - offset1[first], offset2 - offset2[first], length)
