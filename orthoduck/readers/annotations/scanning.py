"""Boil a block of GFF or GTF lines down in a kernel, so that Python sees few and short records.

Unwanted rows and attributes go, and the pieces of a transcript that then read the same become one record.
A line that is in any way unusual is left for Python to judge.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.readers.annotations.packed import bounds_of
from orthoduck.readers.annotations.records import FORWARD, REVERSE, UNKNOWN_PHASE
from orthoduck.readers.annotations.text_columns import TextColumn
from orthoduck.runtime.jit import inline, kernel, widen

Place = tuple[int, int, int, int]  # start, end, strand and phase
Row = tuple[int, str, list[Place], str]  # a record's line, its text up to the strand, places and attributes
UnusualLine = tuple[int, bytes]  # with its number
_TAB, _NEWLINE, _SPACE, _QUOTE, _HASH, _SEMICOLON, _EQUALS, _GREATER = b'\t\n "#;=>'
_PLUS, _MINUS, _DOT, _QUERY, _ZERO = b"+-.?0"
_HASH_FACTOR, _HASH_MASK = 1_000_003, (1 << 40) - 1
_MOST_DIGITS = 15
_SKIPPED, _UNUSUAL = -1, -2  # in place of a line's record
SEQUENCE, SOURCE, TYPE, STRAND, ATTRIBUTES = range(5)  # the cells of a record


def _hashes(words: Iterable[str]) -> np.ndarray:
    hashes = []
    for word in words:
        value = 0
        for letter in word.encode():
            value = (value * _HASH_FACTOR + letter) & _HASH_MASK
        hashes.append(value)
    return np.array(hashes, np.int64)


class Records(NamedTuple):
    """A record's text is its sequence, source, type, strand and attributes, between tabs."""

    buffer: np.ndarray
    cells: np.ndarray  # by record, where each of those five starts in the buffer, and where a sixth would
    lines: np.ndarray  # the number of each one's first line
    places: np.ndarray  # by row, its start, end, strand and phase
    place_counts: np.ndarray  # by record

    @staticmethod
    def join(blocks: "Sequence[Records]") -> "Records":
        offsets = bounds_of([len(block.buffer) for block in blocks])
        shifted = [block._replace(cells=block.cells + at) for block, at in zip(blocks, offsets, strict=False)]
        return Records(*map(np.concatenate, zip(*shifted, strict=True)))

    def take(self, is_chosen: np.ndarray) -> "Records":
        places = self.places[np.repeat(is_chosen, self.place_counts)]
        return Records(
            self.buffer, self.cells[is_chosen], self.lines[is_chosen], places, self.place_counts[is_chosen]
        )

    def texts(self, first: int, last: int | None = None) -> TextColumn:
        """One of the five, or all from one to another."""
        stop = (first if last is None else last) + 1
        return TextColumn(self.buffer, self.cells[:, first].copy(), self.cells[:, stop] - 1)

    def rows(self) -> Iterator[Row]:
        places = list(zip(*self.places.T.tolist(), strict=True))
        bounds = bounds_of(self.place_counts).tolist()
        return zip(
            self.lines.tolist(),
            self.texts(SEQUENCE, STRAND).strings(),
            map(places.__getitem__, map(slice, bounds, bounds[1:])),
            self.texts(ATTRIBUTES).strings(),
            strict=True,
        )


class Scanner:
    def __init__(self, is_gtf: bool, skipped: Iterable[str], joined: Iterable[str], keys: Iterable[str]):
        """`skipped` and `joined` are types of row. With no `keys`, all attributes are kept."""
        self._settings = is_gtf, _hashes(skipped), _hashes(joined), _hashes(keys)

    def scan(self, first_line: int, block: bytes) -> tuple[Records, list[UnusualLine]]:
        text = np.frombuffer(block, np.uint8)
        line_ends = np.flatnonzero(text == _NEWLINE)
        record_of_line, places = np.empty_like(line_ends), np.zeros((len(line_ends), 4), np.int64)
        cells = np.empty((len(line_ends), ATTRIBUTES + 2), np.int64)
        output, work = np.empty(len(text), np.uint8), np.zeros((4, 16), np.int64)
        size = _scan(text, line_ends, *self._settings, work, record_of_line, places, cells, output)
        lines = np.flatnonzero(record_of_line >= 0)
        lines = lines[np.argsort(record_of_line[lines], kind="stable")]
        counts = np.bincount(record_of_line[lines])
        first_lines = first_line + lines[bounds_of(counts)[:-1]]
        unusual = [
            (first_line + line, block[line_ends[line - 1] + 1 if line else 0 : line_ends[line] + 1])
            for line in np.flatnonzero(record_of_line == _UNUSUAL).tolist()
        ]
        return Records(
            output[:size].copy(), cells[: len(counts)], first_lines, places[lines], counts
        ), unusual


@kernel
def _scan(
    text: np.ndarray,
    line_ends: np.ndarray,
    is_gtf: bool,
    skipped: np.ndarray,
    joined: np.ndarray,
    keys: np.ndarray,
    work: np.ndarray,
    record_of_line: np.ndarray,
    places: np.ndarray,
    cells: np.ndarray,
    output: np.ndarray,
) -> int:
    """Write the records to `output`, end to end. Gives the bytes written."""
    # Where each column starts; and for each joined type, the number and the text of its latest record.
    columns, latest, latest_start, latest_end = work[0], work[1], work[2], work[3]
    size = records = barrier = widen(0)  # no row joins a record that comes before the barrier
    for line in range(len(line_ends)):
        start, end = line_ends[line - 1] + 1 if line else 0, line_ends[line]
        is_separator = end - start == 3 and text[start] == text[start + 1] == _HASH  # ### between genes
        is_row = _find_columns(text, start, end, columns) and _read_place(text, columns, places[line])
        if is_separator or (is_row and _find(skipped, text, columns[2], columns[3] - 1) >= 0):
            record_of_line[line] = _SKIPPED
            continue
        if not (is_row and _is_plain(text, columns[8], end)):
            record_of_line[line], barrier = _UNUSUAL, records
            continue
        strand = _copy(text, start, columns[3], output, size)
        attributes = _copy(text, columns[6], columns[7], output, strand)
        stop = _copy_attributes(text, columns[8], end, is_gtf, keys, output, attributes)
        slot = _find(joined, text, columns[2], columns[3] - 1)
        if slot < 0:
            barrier = records + 1
        elif latest[slot] >= barrier and _same(output, latest_start[slot], latest_end[slot], size, stop):
            record_of_line[line] = latest[slot]
            continue
        else:
            latest[slot], latest_start[slot], latest_end[slot] = records, size, stop
        for cell in range(ATTRIBUTES):
            cells[records, cell] = size + columns[cell] - start
        cells[records, ATTRIBUTES], cells[records, ATTRIBUTES + 1] = attributes, stop + 1
        record_of_line[line] = records
        size, records = stop, records + 1
    return size


@inline
def _find_columns(text: np.ndarray, start: int, end: int, columns: np.ndarray) -> bool:
    """Whether nine columns start here, the first eight of ASCII, and none empty, padded or quoted."""
    if text[start] == _HASH or text[start] == _GREATER:
        return False
    count, columns[0] = 1, start
    for at in range(start, end):
        if text[at] == _TAB:
            if at == start or text[columns[count - 1]] <= _QUOTE or text[at - 1] <= _QUOTE:
                return False
            columns[count] = at + 1
            count += 1
            if count == 9:
                return bool(text[at + 1] > _QUOTE)
        elif text[at] > 127:
            return False
    return False


@inline
def _read_place(text: np.ndarray, columns: np.ndarray, place: np.ndarray) -> bool:
    for field in range(2):
        if columns[field + 4] - columns[field + 3] > _MOST_DIGITS:
            return False
        for at in range(columns[field + 3], columns[field + 4] - 1):
            if not _ZERO <= text[at] <= _ZERO + 9:
                return False
            place[field] = 10 * place[field] + text[at] - _ZERO
    strand, phase = text[columns[6]], text[columns[7]]
    place[0] -= 1
    place[2] = REVERSE if strand == _MINUS else FORWARD
    place[3] = UNKNOWN_PHASE if phase == _DOT else widen(phase) - _ZERO
    is_strand = (strand == _PLUS) | (strand == _MINUS) | (strand == _DOT) | (strand == _QUERY)
    is_phase = (phase == _DOT) | (_ZERO <= phase <= _ZERO + 2)
    return bool(is_strand & is_phase & (columns[8] - columns[6] == 4) & (0 <= place[0] < place[1]))


@inline
def _is_plain(text: np.ndarray, start: int, end: int) -> bool:
    unusual = False
    for letter in text[start:end]:
        unusual |= (letter < _SPACE) | (letter > 127)
    return not unusual


@inline
def _find(hashes: np.ndarray, text: np.ndarray, start: int, end: int) -> int:
    value = 0
    for letter in text[start:end]:
        value = (value * _HASH_FACTOR + letter) & _HASH_MASK
    for index in range(len(hashes)):
        if hashes[index] == value:
            return index
    return -1


@inline
def _copy(text: np.ndarray, start: int, end: int, output: np.ndarray, size: int) -> int:
    source, target = text[start:end], output[size:]
    for at in range(end - start):
        target[at] = source[at]
    return size + end - start


@inline
def _same(output: np.ndarray, start: int, end: int, other_start: int, other_end: int) -> bool:
    one, other, differs = output[start:end], output[other_start:other_end], False
    for at in range(min(len(one), len(other))):
        differs |= one[at] != other[at]
    return len(one) == len(other) and not differs


@inline
def _copy_attributes(
    text: np.ndarray, start: int, end: int, is_gtf: bool, keys: np.ndarray, output: np.ndarray, size: int
) -> int:
    """Copy the first attribute and those with a wanted key; or all, if any is unusual."""
    at, sign, stop = start, _SPACE if is_gtf else _EQUALS, size
    while at < end:
        item = at
        while text[at] > _QUOTE and text[at] != _SEMICOLON and text[at] != _EQUALS:
            at += 1
        key_end, is_usual = at, len(keys) > 0 and at > item and text[at] == sign
        if is_usual and is_gtf and text[at + 1] == _QUOTE:
            at += 2
            while at < end and text[at] != _QUOTE:
                at += 1
            is_usual = key_end + 2 < at < end or (item > start and at < end)
            at += 1
        else:
            while at < end and text[at] != _SEMICOLON:
                is_usual &= not (is_gtf and text[at] == _QUOTE)
                at += 1
        if not is_usual or (at < end and text[at] != _SEMICOLON):
            return _copy(text, start, end, output, size)
        at += at < end
        if item == start or _find(keys, text, item, key_end) >= 0:
            stop = _copy(text, item, at, output, stop)
        while text[at] == _SPACE:
            at += 1
    return stop
