"""Pack sequence letters at 2 bits a base, noting where runs of bases and of lower case begin and end."""

import numpy as np

from orthoduck.readers.genomes.genome import Intervals
from orthoduck.runtime.jit import get, get_eight, inline, kernel, leading_zeros, put, widen

# A byte's entry is kind << 2 | detail. The detail of a base is its code; that of another letter, these.
LOWER_CASE, NOT_A_BASE, SPACE, COMMENT, INVALID = 1, 2, 4, 5, 6
_UNKNOWN, _AMBIGUOUS, _NOT_DNA = 0, 1, 2
# The packer's state between blocks.
_KIND, _WORD, BASES, LETTERS, AMBIGUOUS_LETTERS, NOT_DNA_LETTERS = range(6)
_WORDS_MADE, _SEGMENT_BOUNDS_MADE, _MASK_BOUNDS_MADE = range(6, 9)
_PIECE_WORDS = 1 << 22  # large enough that freeing a piece returns its memory to the system


def _byte_table() -> np.ndarray:
    table = np.full(256, INVALID << 2, np.uint8)
    entries = dict.fromkeys("EFIJLOPQZ*", NOT_A_BASE << 2 | _NOT_DNA)
    entries |= dict.fromkeys("RYSWKMBDHVU", NOT_A_BASE << 2 | _AMBIGUOUS)
    entries |= dict.fromkeys("NX-.?", NOT_A_BASE << 2 | _UNKNOWN)
    entries |= {base: code for code, base in enumerate("ACGT")}
    for letter, entry in entries.items():
        table[ord(letter.lower())] = entry | LOWER_CASE << 2
        table[ord(letter)] = entry
    table[list(b" \t\n\r\f\v\x1a")] = SPACE << 2
    table[list(b"#;")] = COMMENT << 2
    return table


_BYTE_TABLE = _byte_table()
_NEWLINE = ord("\n")
_EACH_BYTE = 0x0101010101010101
_A, _C, _G, _T, _N = b"ACGTN"
_CASE_BIT = ord("a") - ord("A")


@kernel
def _change_kind(kind: int, state: np.ndarray, segment_bounds: np.ndarray, mask_bounds: np.ndarray) -> None:
    if (kind ^ state[_KIND]) & NOT_A_BASE:
        segment_bounds[state[_SEGMENT_BOUNDS_MADE]] = state[LETTERS]
        state[_SEGMENT_BOUNDS_MADE] += 1
    if (kind ^ state[_KIND]) & LOWER_CASE:
        mask_bounds[state[_MASK_BOUNDS_MADE]] = state[LETTERS]
        state[_MASK_BOUNDS_MADE] += 1
    state[_KIND] = kind


@inline
def _codes_of_bases(letters: int) -> int:
    """For eight bytes at once. In ASCII, two bits of A, C, G and T give 0, 1, 2 and 3, in either case."""
    return (letters >> 1 ^ letters >> 2) & 3 * _EACH_BYTE


@inline
def _bases_of_codes(codes: int) -> int:
    """The inverse, in upper case. A byte that does not come back as it was is no base."""
    is_c_or_t, is_g_or_t = codes & _EACH_BYTE, codes >> 1 & _EACH_BYTE
    is_t = is_c_or_t & is_g_or_t
    return _A * _EACH_BYTE + (_C - _A) * is_c_or_t + (_G - _A) * is_g_or_t + (_T - _G - _C + _A) * is_t


@inline
def _side_by_side(codes: int) -> int:
    """Eight codes, one to a byte, as 16 bits."""
    codes = (codes | codes >> 6) & 0x000F000F000F000F
    codes = (codes | codes >> 12) & 0x000000FF000000FF
    return (codes | codes >> 24) & 0xFFFF


@inline
def _append(
    words: np.ndarray, made: int, word: int, bases: int, codes: int, count: int
) -> tuple[int, int, int]:
    """Add up to eight codes to the unfinished word. Returns the words made, that word, and the bases."""
    room = 32 - (bases & 31)
    if count >= room:
        put(words, made, word << 2 * room | codes >> 2 * (count - room))
        made += 1
    return made, word << 2 * count | codes, bases + count


@kernel
def _pack_bases(block: np.ndarray, at: int, end: int, state: np.ndarray, words: np.ndarray) -> int:
    """Take bases of the current case, and line ends, eight bytes at a time. Returns where it stopped."""
    case = (state[_KIND] & LOWER_CASE) * _CASE_BIT * _EACH_BYTE
    made, word, bases = state[_WORDS_MADE], state[_WORD], state[BASES]
    while at + 8 <= end:
        letters = get_eight(block, at)
        codes = _codes_of_bases(letters)
        misfits = letters ^ (_bases_of_codes(codes) | case)
        if not misfits:
            made, word, bases = _append(words, made, word, bases, _side_by_side(codes), 8)
            at += 8
            continue
        count = leading_zeros(misfits) >> 3
        made, word, bases = _append(words, made, word, bases, _side_by_side(codes) >> 2 * (8 - count), count)
        at += count
        if get(block, at) != _NEWLINE:
            break
        at += 1
    state[LETTERS] += bases - state[BASES]
    state[_WORDS_MADE], state[_WORD], state[BASES] = made, word, bases
    return at


@kernel
def _skip_gap(block: np.ndarray, at: int, end: int, state: np.ndarray) -> int:
    """The same for a run of N."""
    gap = (_N | (state[_KIND] & LOWER_CASE) * _CASE_BIT) * _EACH_BYTE
    letters = 0
    while at + 8 <= end:
        misfits = get_eight(block, at) ^ gap
        if not misfits:
            letters, at = letters + 8, at + 8
            continue
        count = leading_zeros(misfits) >> 3
        letters, at = letters + count, at + count
        if get(block, at) != _NEWLINE:
            break
        at += 1
    state[LETTERS] += letters
    return at


@kernel
def _pack_run(block: np.ndarray, at: int, end: int, state: np.ndarray, words: np.ndarray) -> int:
    """Take letters of the current kind, and white space. Returns the offset of the first other byte."""
    kind = state[_KIND]
    while at < end:
        entry = widen(_BYTE_TABLE[get(block, at)])
        if entry >> 2 != kind:
            if entry >> 2 != SPACE:
                break
        elif kind & NOT_A_BASE:
            state[LETTERS] += 1
            state[AMBIGUOUS_LETTERS] += entry & _AMBIGUOUS
            state[NOT_DNA_LETTERS] += (entry & _NOT_DNA) >> 1
        else:
            state[LETTERS] += 1
            state[_WORDS_MADE], state[_WORD], state[BASES] = _append(
                words, state[_WORDS_MADE], state[_WORD], state[BASES], entry & 3, 1
            )
        if kind & NOT_A_BASE:
            at = _skip_gap(block, at + 1, end, state)
        else:
            at = _pack_bases(block, at + 1, end, state, words)
    return at


@kernel
def _pack_spans(
    block: np.ndarray,
    spans: np.ndarray,
    state: np.ndarray,
    words: np.ndarray,
    segment_bounds: np.ndarray,
    mask_bounds: np.ndarray,
) -> int:
    """Pack each span (start, end, opens a record), whose last field becomes its place among the letters.

    Returns the offset of an invalid byte, or -1.
    """
    for span in range(len(spans)):
        at, end = spans[span, 0], spans[span, 1]
        if spans[span, 2]:
            _change_kind(NOT_A_BASE, state, segment_bounds, mask_bounds)
        spans[span, 2] = state[LETTERS]
        at = _pack_run(block, at, end, state, words)
        while at < end:
            kind = widen(_BYTE_TABLE[block[at]]) >> 2
            if kind == COMMENT and (at == 0 or block[at - 1] == _NEWLINE):
                while at < end and block[at] != _NEWLINE:
                    at += 1
            elif kind >= COMMENT:
                return at
            else:
                _change_kind(kind, state, segment_bounds, mask_bounds)
            at = _pack_run(block, at, end, state, words)
    return -1


@kernel
def count_lines(block: np.ndarray) -> int:
    lines = 0
    for at in range(len(block)):
        lines += get(block, at) == _NEWLINE
    return lines


class Packer:
    """Gathers the packed bases and the intervals of one genome, block by block."""

    def __init__(self) -> None:
        self.state = np.zeros(9, np.int64)
        self.state[_KIND] = NOT_A_BASE
        self.segment_count = self.mask_count = 0
        self._pieces: list[np.ndarray] = []
        self._piece = np.empty(0, np.int64)
        self._bounds = np.empty((2, 0), np.int64)
        self._segment_bounds: list[np.ndarray] = []
        self._mask_bounds: list[np.ndarray] = []
        self._record_starts: list[np.ndarray] = []

    def add(self, block: np.ndarray, spans: list[tuple[int, int, bool]]) -> int:
        """Pack the spans (start, end, opens a record). Returns the offset of an invalid byte, or -1."""
        self._make_room(len(block) + len(spans))
        table = np.array(spans, np.int64).reshape(-1, 3)
        opens_record = table[:, 2] == 1
        invalid = _pack_spans(block, table, self.state, self._piece, *self._bounds)
        self._record_starts.append(table[opens_record, 2])
        self._segment_bounds.append(self._bounds[0, : self.state[_SEGMENT_BOUNDS_MADE]].copy())
        self._mask_bounds.append(self._bounds[1, : self.state[_MASK_BOUNDS_MADE]].copy())
        self.segment_count += (len(self._segment_bounds[-1]) + 1) // 2
        self.mask_count += (len(self._mask_bounds[-1]) + 1) // 2
        self.state[_SEGMENT_BOUNDS_MADE] = self.state[_MASK_BOUNDS_MADE] = 0
        return invalid

    def _make_room(self, letters: int) -> None:
        if self._bounds.shape[1] < letters:
            self._bounds = np.empty((2, 2 * letters), np.int64)
        if self.state[_WORDS_MADE] + letters // 32 + 1 > len(self._piece):
            self._close_piece()
            self._piece = np.empty(_PIECE_WORDS + letters // 32, np.int64)

    def _close_piece(self) -> None:
        self._pieces.append(self._piece[: self.state[_WORDS_MADE]])
        self.state[_WORDS_MADE] = 0

    def finish(self) -> tuple[np.ndarray, Intervals, Intervals, list[np.ndarray]]:
        """The record lengths, the segments, the masked intervals and the packed words."""
        self.add(np.frombuffer(b"", np.uint8), [(0, 0, True)])
        self._close_piece()
        if left_over := self.state[BASES] % 32:
            self._pieces.append(self.state[_WORD : _WORD + 1] << 2 * (32 - left_over))
        record_starts = np.concatenate(self._record_starts)
        segments = _by_record(self._segment_bounds, record_starts)
        return np.diff(record_starts), segments, _by_record(self._mask_bounds, record_starts), self._pieces


def _by_record(bound_blocks: list[np.ndarray], record_starts: np.ndarray) -> Intervals:
    bounds = np.concatenate(bound_blocks)
    bound_blocks.clear()
    record = (np.searchsorted(record_starts, bounds[::2], side="right") - 1).astype(np.int32)
    origin = record_starts[record]
    return Intervals(record, bounds[::2] - origin, bounds[1::2] - origin)
