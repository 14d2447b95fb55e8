"""A genome in memory: 2 bits a base, with everything that matches nothing kept only as intervals."""

import hashlib
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

_BYTES_PER_RECORD = 400  # its name and description as Python objects, here and on their way to the database


class Intervals(NamedTuple):
    sequence: np.ndarray
    start: np.ndarray
    end: np.ndarray


@dataclass
class Genome:
    path: str
    names: list[str]
    descriptions: list[str]
    lengths: np.ndarray
    segments: Intervals  # the runs of A, C, G and T
    masked: Intervals
    packed: list[np.ndarray]  # the segments end to end, 32 bases a word; joining the genomes empties it
    base_count: int
    file_sha256: str | None = None
    sequence_sha256: str = ""

    def content_digest(self) -> str:
        digest = hashlib.sha256("\n".join(self.names).encode())
        for array in (self.lengths, *self.segments, *self.masked, *self.packed):
            digest.update(array.data)
        return digest.hexdigest()

    def memory(self) -> int:
        return genome_memory(
            self.base_count, len(self.names), len(self.segments.start), len(self.masked.start)
        )


def genome_memory(bases: int, records: int, segments: int, masked: int) -> int:
    """Bytes needed to hold a genome, and to lay it out for the core."""
    return bases // 4 + records * _BYTES_PER_RECORD + segments * 100 + masked * 48
