"""Spell intervals of the stored genomes."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from orthoduck.database.genomes import StoredGenomes

_LETTERS_AT_ONCE = 1 << 24
_COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")


def reverse_complement(letters: bytes) -> bytes:
    return letters.translate(_COMPLEMENT)[::-1]


def spell(genomes: StoredGenomes, rows: Sequence[Sequence[Any]]) -> Iterator[bytes]:
    """The forward strand for each row, which opens with a sequence id, a start and an end."""
    intervals = np.array([row[:3] for row in rows], np.int64)
    lengths = intervals[:, 2] - intervals[:, 1]
    lots = np.cumsum(lengths) // _LETTERS_AT_ONCE
    for lot in np.split(intervals, np.flatnonzero(np.diff(lots)) + 1):
        letters, at = genomes.gather(*lot.T).tobytes(), 0
        for length in (lot[:, 2] - lot[:, 1]).tolist():
            yield letters[at : at + length]
            at += length
