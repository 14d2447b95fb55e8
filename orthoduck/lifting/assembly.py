"""The letters of the two genomes, as codes: 0 for N, and 1 to 4 for A, C, G and T.

A *track* is one strand of one sequence: twice the sequence's number, plus 1 for the reverse. Places on a
track count along that strand, so that a gene always runs forward.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from orthoduck.core.text import unpack
from orthoduck.database.genomes import StoredGenomes
from orthoduck.database.steps import Database
from orthoduck.runtime.jit import get, inline, kernel, put
from orthoduck.runtime.threads import map_threads

SHORTEST_GAP = (
    5  # fewer letters that match nothing may be ambiguous bases: they rule out a loss, but leave a gene whole
)
_SIMILAR_LENGTHS = 0.7
_COMPLEMENT = np.array([0, 4, 3, 2, 1], np.uint8)
_LETTERS = np.frombuffer(b"NACGT", np.uint8)


class Tracks(NamedTuple):
    codes: np.ndarray  # the sequences end to end
    starts: np.ndarray  # of each sequence, and of one more
    is_circular: np.ndarray  # such a sequence is read on past its ends


@dataclass(frozen=True, eq=False)
class Assembly:
    names: list[str]
    first_id: int  # of its sequences in the database
    lengths: np.ndarray
    tracks: Tracks
    gaps: list[list[int]]  # for each sequence, the start and the end of each run of N in turn

    @staticmethod
    def load(database: Database, genome: int) -> "Assembly":
        rows = [row for row in database.rows("database/genomes/sequences") if row[0] == genome]
        lengths, first_id = np.array([row[2] for row in rows], np.int64), rows[0][4]
        starts = np.concatenate([[0], lengths]).cumsum()
        stored, codes = StoredGenomes.load(database, first_id, rows[-1][4]), np.zeros(starts[-1], np.uint8)
        ids, lows, highs, text_starts = stored.segments
        pieces = np.stack([starts[ids - first_id] + lows, highs - lows, text_starts], axis=1)
        shares = np.array_split(pieces, 8 * database.threads)
        map_threads(lambda own: _unpack_segments(stored.words, own, codes), shares, database.threads)
        gaps: list[list[int]] = [[] for _ in rows]
        for sequence_id, start, end in database.rows("lifting/gaps", genome=genome):
            gaps[sequence_id - first_id] += start, end
        tracks = Tracks(codes, starts, np.zeros(len(rows), bool))
        return Assembly([row[1] for row in rows], first_id, lengths, tracks, gaps)

    def take_for_circles(self, lengths: Sequence[int]) -> None:
        """FASTA marks no circles. The sequence nearest in length to each of the source's is taken for one."""
        for length in filter(None, lengths):
            shares = np.minimum(self.lengths, length) / np.maximum(self.lengths, length)
            self.tracks.is_circular[shares.argmax()] |= shares.max() >= _SIMILAR_LENGTHS

    def has_gap(self, track: int, low: int, high: int, shortest: int = SHORTEST_GAP) -> bool:
        gaps, (start, end) = self.gaps[track >> 1], self.forward(track, low, high)
        turn = int(self.lengths[track >> 1])
        for shift in (0, turn, -turn) if gaps and self.tracks.is_circular[track >> 1] else (0,):
            at = bisect_right(gaps, start + shift) // 2 * 2
            while at < len(gaps) and gaps[at] < end + shift:
                if gaps[at + 1] - gaps[at] >= shortest:
                    return True
                at += 2
        return False

    def read(self, track: int, low: int, high: int) -> np.ndarray:
        """Not to be written to."""
        first, stop = self.tracks.starts[track >> 1 : (track >> 1) + 2].tolist()
        if 0 <= low <= high <= stop - first:  # most reads are so short that a kernel's call costs more
            if track & 1:
                return _COMPLEMENT.take(self.tracks.codes[stop - high : stop - low][::-1])
            return self.tracks.codes[first + low : first + high]
        window = np.empty(max(high - low, 0), np.uint8)
        read_track(self.tracks, track, low, window)
        return window

    def codon(self, track: int, place: int) -> int:
        """Its number, or 64 if it holds an N."""
        one, two, three = self.read(track, place, place + 3).tolist()
        return 16 * one + 4 * two + three - 21 if one and two and three else 64

    def bounds(self, track: int) -> tuple[int, int]:
        """How far a track can be read."""
        length = int(self.lengths[track >> 1])
        return (-length, 2 * length) if self.tracks.is_circular[track >> 1] else (0, length)

    def forward(self, track: int, low: int, high: int) -> tuple[int, int]:
        """An interval of a track on the forward strand. The same turns it back."""
        length = int(self.lengths[track >> 1])
        return (length - high, length - low) if track & 1 else (low, high)

    def gather(self, names: Sequence[str], starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """The letters of forward intervals, end to end, for `proteins.codons`."""
        tracks = {name: 2 * number for number, name in enumerate(self.names)}
        spans = np.array([np.fromiter(map(tracks.__getitem__, names), np.int64), starts, ends]).T.copy()
        codes = np.empty(int((ends - starts).sum()), np.uint8)
        _read_spans(self.tracks, spans, codes)
        return _LETTERS[codes]


@kernel
def _read_spans(tracks: Tracks, spans: np.ndarray, codes: np.ndarray) -> None:
    written = 0
    for span in range(len(spans)):
        read_track(
            tracks, spans[span, 0], spans[span, 1], codes[written : written + spans[span, 2] - spans[span, 1]]
        )
        written += spans[span, 2] - spans[span, 1]


@kernel
def _unpack_segments(words: np.ndarray, pieces: np.ndarray, codes: np.ndarray) -> None:
    for piece in range(len(pieces)):
        unpack(words, pieces[piece, 2], codes[pieces[piece, 0] : pieces[piece, 0] + pieces[piece, 1]])


@inline
def track_length(tracks: Tracks, track: int) -> int:
    return tracks.starts[(track >> 1) + 1] - tracks.starts[track >> 1]


@kernel
def read_track(tracks: Tracks, track: int, low: int, window: np.ndarray) -> None:
    """Beyond the ends of a linear sequence lies N."""
    origin, length, is_circular = (
        tracks.starts[track >> 1],
        track_length(tracks, track),
        tracks.is_circular[track >> 1],
    )
    for index in range(len(window)):
        place, code = low + index, 0
        if is_circular and not 0 <= place < length:
            place %= length
        if 0 <= place < length:
            code = get(tracks.codes, origin + (length - 1 - place if track & 1 else place))
        put(window, index, np.uint8(5 - code if track & 1 and code else code))
