"""The bases of a genome, as codes: 0 for N, and 1 to 4 for A, C, G and T.

A `strand_id` names one strand of one sequence. Positions on a strand count in its own direction, so that a
gene always runs forward.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from orthoduck.core.text import unpack
from orthoduck.database.genomes import StoredGenomes
from orthoduck.database.steps import Database
from orthoduck.readers.annotations.packed import Intervals
from orthoduck.readers.annotations.records import FORWARD, REVERSE, Span
from orthoduck.runtime.jit import get, inline, kernel, put, widen
from orthoduck.runtime.threads import map_threads

BASES = "NACGT"
COMPLEMENT = np.array([0, 4, 3, 2, 1], np.uint8)
_COMPLEMENT_TABLE = COMPLEMENT.tobytes().ljust(256)
_PAIR_SUM = 5  # of the codes of a base and its complement
_ASCII = np.frombuffer(BASES.encode(), np.uint8)


def encode(bases: str) -> bytes:
    return bytes(map(BASES.index, bases))


def strand_id_of(sequence: Any, reverse: Any) -> Any:
    """Of numbers or arrays."""
    return 2 * sequence + reverse


def sequence_of(strand_id: Any) -> Any:
    """Of a number or an array."""
    return strand_id >> 1


def is_reverse(strand_id: Any) -> Any:
    """Of a number or an array."""
    return strand_id & 1 == 1


class CodedSequences(NamedTuple):
    """A genome as the kernels take it."""

    codes: np.ndarray  # the sequences end to end
    starts: np.ndarray  # of each sequence, and of one more
    is_circular: np.ndarray  # such a sequence is read on past its ends


@dataclass(frozen=True, eq=False)
class GenomeBases:
    names: list[str]
    ids: np.ndarray  # of its sequences in the database, which count in the order of the file
    lengths: np.ndarray
    sequences: CodedSequences
    gaps: list[list[Span]]  # for each sequence, its runs of N in order

    @staticmethod
    def load(database: Database, genome: int) -> "GenomeBases":
        """The sequences are put in the order of their names, so that a file's order breaks no tie."""
        ids, names, lengths = zip(*database.rows("lifting/sequences", genome=genome), strict=True)
        first_id, last_id = min(ids), max(ids)
        number_of_id = np.argsort(ids)  # less the first
        starts = np.cumsum([0, *lengths])
        stored = StoredGenomes.load(database, first_id, last_id)
        offsets = starts[number_of_id[stored.segments[0] - first_id]]
        codes = _unpack(stored, offsets, int(starts[-1]), database.threads)
        gaps: list[list[Span]] = [[] for _ in names]
        for sequence_id, start, end in database.rows("lifting/gaps", genome=genome):
            gaps[number_of_id[sequence_id - first_id]].append((start, end))
        sequences = CodedSequences(codes, starts, np.zeros(len(names), bool))
        return GenomeBases(list(names), np.array(ids), np.array(lengths, np.int64), sequences, gaps)

    @property
    def size(self) -> int:
        return len(self.sequences.codes)

    @property
    def strand_lengths(self) -> np.ndarray:
        """By `strand_id`."""
        return np.repeat(self.lengths, 2)

    @cached_property
    def _starts(self) -> list[int]:
        return self.sequences.starts.tolist()

    @cached_property
    def _codes(self) -> memoryview:
        return self.sequences.codes.data

    def name_of(self, strand_id: int) -> str:
        return self.names[strand_id >> 1]

    def length_of(self, strand_id: int) -> int:
        return self._starts[(strand_id >> 1) + 1] - self._starts[strand_id >> 1]

    def is_circular(self, strand_id: int) -> bool:
        return self.sequences.is_circular[strand_id >> 1]

    def readable(self, strand_id: int) -> Span:
        """How far a strand can be read: a circle once more on either side."""
        length = self.length_of(strand_id)
        return (-length, 2 * length) if self.is_circular(strand_id) else (0, length)

    def readable_columns(self, strand_ids: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The same for many."""
        lengths = self.lengths[sequence_of(strand_ids)]
        beyond = lengths * self.sequences.is_circular[sequence_of(strand_ids)]
        return -beyond, lengths + beyond

    def forward_intervals(self, strand_ids: np.ndarray, intervals: Intervals) -> Intervals:
        """Each group lies on its strand. Gives them as an annotation does."""
        strand_ids = strand_ids[intervals.group]
        reverse, lengths = is_reverse(strand_ids), self.lengths[sequence_of(strand_ids)]
        return intervals._replace(
            start=np.where(reverse, lengths - intervals.end, intervals.start),
            end=np.where(reverse, lengths - intervals.start, intervals.end),
            strand=np.where(reverse, REVERSE, FORWARD),
        )

    def forward(self, strand_id: int, start: int, end: int) -> Span:
        """An interval of a strand, on the forward strand. The same turns it back."""
        if not strand_id & 1:
            return start, end
        length = self.length_of(strand_id)
        return length - end, length - start

    def has_gap(self, strand_id: int, start: int, end: int, min_length: int = 1) -> bool:
        """Whether a run of so many N reaches into an interval."""
        gaps = self.gaps[sequence_of(strand_id)]
        if not gaps:
            return False
        start, end = self.forward(strand_id, start, end)
        if not self.is_circular(strand_id):
            return _has_gap(gaps, start, end, min_length)
        length = self.length_of(strand_id)
        return any(_has_gap(gaps, start + turn, end + turn, min_length) for turn in (0, length, -length))

    def read(self, strand_id: int, start: int, end: int) -> np.ndarray:
        return self.read_spans(strand_id, [(start, end)])

    def read_spans(self, strand_id: int, spans: Sequence[Span]) -> np.ndarray:
        """End to end. Most are so short that calling numpy or a kernel for each would cost more."""
        first, stop, codes = self._starts[strand_id >> 1], self._starts[(strand_id >> 1) + 1], self._codes
        for start, end in spans:
            if not 0 <= start <= end <= stop - first:
                starts, ends = np.array(spans, np.int64).T.copy()
                return self.read_intervals(
                    np.full_like(starts, strand_id), starts, np.maximum(ends - starts, 0)
                )
        if strand_id & 1:
            forward = bytearray().join([codes[stop - end : stop - start] for start, end in reversed(spans)])
            forward.reverse()
            return np.frombuffer(forward.translate(_COMPLEMENT_TABLE), np.uint8)
        return np.frombuffer(
            bytearray().join([codes[first + start : first + end] for start, end in spans]), np.uint8
        )

    def read_intervals(self, strand_ids: np.ndarray, starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
        """Their bases end to end."""
        codes = np.empty(int(lengths.sum()), np.uint8)
        _read_intervals(self.sequences, strand_ids, starts, lengths, codes)
        return codes

    def gather(self, names: Sequence[str], starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """The bases of forward intervals, end to end and in ASCII, for `proteins.codons`."""
        forward_ids = {name: strand_id_of(number, False) for number, name in enumerate(self.names)}
        strand_ids = np.fromiter(map(forward_ids.__getitem__, names), np.int64)
        codes = self.read_intervals(strand_ids, np.array(starts, np.int64), np.array(ends - starts, np.int64))
        _spell(codes)
        return codes


def _has_gap(gaps: list[Span], start: int, end: int, min_length: int) -> bool:
    first = bisect_right(gaps, start, key=itemgetter(1))
    for index in range(first, len(gaps)):
        gap_start, gap_end = gaps[index]
        if gap_start >= end:
            break
        if gap_end - gap_start >= min_length:
            return True
    return False


def _unpack(stored: StoredGenomes, offsets: np.ndarray, size: int, threads: int) -> np.ndarray:
    """The database holds only the segments between the gaps. `offsets` are those of their sequences."""
    codes = np.zeros(size, np.uint8)
    _, starts, ends, text_starts = stored.segments

    def unpack_batch(batch: np.ndarray) -> None:
        code_starts, code_ends = offsets[batch] + starts[batch], offsets[batch] + ends[batch]
        _unpack_segments(stored.words, text_starts[batch].astype(np.int64), code_starts, code_ends, codes)

    map_threads(unpack_batch, np.array_split(np.arange(len(starts)), 8 * threads), threads)
    return codes


@kernel
def _unpack_segments(
    words: np.ndarray, text_starts: np.ndarray, starts: np.ndarray, ends: np.ndarray, codes: np.ndarray
) -> None:
    for segment in range(len(starts)):
        unpack(words, text_starts[segment], codes[starts[segment] : ends[segment]])


@kernel
def _spell(codes: np.ndarray) -> None:
    for index in range(len(codes)):
        put(codes, index, get(_ASCII, get(codes, index)))


@kernel
def _read_intervals(
    sequences: CodedSequences,
    strand_ids: np.ndarray,
    starts: np.ndarray,
    lengths: np.ndarray,
    codes: np.ndarray,
) -> None:
    written = 0
    for interval in range(len(starts)):
        window = codes[written : written + lengths[interval]]
        read_strand(sequences, strand_ids[interval], starts[interval], window)
        written += lengths[interval]


@inline
def locate_strand(sequences: CodedSequences, strand_id: int) -> tuple[int, int, bool]:
    """Where its sequence starts among the codes, its length, and whether it is a circle."""
    sequence = strand_id >> 1
    first = sequences.starts[sequence]
    return first, sequences.starts[sequence + 1] - first, sequences.is_circular[sequence]


@inline
def base_at(sequences: CodedSequences, strand_id: int, position: int) -> int:
    """Beyond the ends of a linear sequence lies N."""
    first, length, is_circular = locate_strand(sequences, strand_id)
    if is_circular and not 0 <= position < length:
        position %= length
    if not 0 <= position < length:
        return 0
    if strand_id & 1 == 1:
        return widen(get(COMPLEMENT, get(sequences.codes, first + length - 1 - position)))
    return widen(get(sequences.codes, first + position))


@kernel
def read_strand(sequences: CodedSequences, strand_id: int, start: int, window: np.ndarray) -> None:
    """Fill `window` from `start` on, as `base_at` would."""
    first, length, _ = locate_strand(sequences, strand_id)
    if start < 0 or start + len(window) > length:
        for index in range(len(window)):
            window[index] = base_at(sequences, strand_id, start + index)
    elif strand_id & 1 == 1:
        last = first + length - 1 - start
        for index in range(len(window)):
            base = get(sequences.codes, last - index)
            put(window, index, np.uint8(_PAIR_SUM - base if base else 0))
    else:
        for index in range(len(window)):
            put(window, index, get(sequences.codes, first + start + index))
