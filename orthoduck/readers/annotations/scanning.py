"""Boil a block of GFF or GTF lines down in a kernel, so that Python sees few and short records.

Unwanted rows and attributes go, and the pieces of a transcript that then read the same become one record.
A line that is in any way unusual is left for Python to judge.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from orthoduck.readers.annotations.records import FORWARD, REVERSE, UNKNOWN_PHASE
from orthoduck.runtime.jit import inline, kernel, widen

Place = tuple[int, int, int, int]  # start, end, strand and phase
_TAB, _NEWLINE, _SPACE, _QUOTE, _HASH, _SEMICOLON, _EQUALS, _GREATER = b'\t\n "#;=>'
_PLUS, _MINUS, _DOT, _QUERY, _ZERO = b"+-.?0"
_HASH_FACTOR, _HASH_MASK = 1_000_003, (1 << 40) - 1
_MOST_DIGITS = 15
_SKIPPED = -1  # in place of a line's record


def _hashes(words: Iterable[str]) -> np.ndarray:
    hashes = []
    for word in words:
        value = 0
        for letter in word.encode():
            value = (value * _HASH_FACTOR + letter) & _HASH_MASK
        hashes.append(value)
    return np.array(hashes, np.int64)


class Scanner:
    def __init__(self, is_gtf: bool, skipped: Iterable[str], joined: Iterable[str], keys: Iterable[str]):
        """`skipped` and `joined` are types of row. With no `keys`, all attributes are kept."""
        self._settings = is_gtf, _hashes(skipped), _hashes(joined), _hashes(keys)

    def records(self, block: bytes) -> Iterator[tuple[int, bytes | str, list[Place]]]:
        """The index of each record's first line, its text, and its places.

        The text is the sequence, source, type, strand and attributes; or bytes, for an unusual line.
        """
        text = np.frombuffer(block, np.uint8)
        line_ends = np.flatnonzero(text == _NEWLINE)
        record_of_line, places = np.empty_like(line_ends), np.zeros((len(line_ends), 4), np.int64)
        output, work = np.empty(2 * len(text), np.uint8), np.zeros((4, 16), np.int64)
        size = _scan(text, line_ends, *self._settings, work, record_of_line, places, output)
        lines = np.flatnonzero(record_of_line != _SKIPPED)
        lines = lines[np.argsort(record_of_line[lines], kind="stable")]
        firsts = np.flatnonzero(np.diff(record_of_line[lines], prepend=-1))
        rows = list(zip(*places[lines].T.tolist(), strict=True))
        bounds = [*firsts.tolist(), len(lines)]
        texts = output[:size].tobytes().decode().split("\n")
        for line, record, first, stop in zip(lines[firsts].tolist(), texts, bounds, bounds[1:], strict=False):
            if record:
                yield line, record, rows[first:stop]
            else:
                yield line, block[line_ends[line - 1] + 1 if line else 0 : line_ends[line] + 1], []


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
    output: np.ndarray,
) -> int:
    """Write the records to `output`, one a line, and empty for an unusual line. Gives the bytes written."""
    # Where each column starts; and for each joined type, the number and the text of its latest record.
    columns, latest, latest_start, latest_end = work[0], work[1], work[2], work[3]
    size = records = barrier = widen(0)  # no row joins a record that comes before the barrier
    for line in range(len(line_ends)):
        start, end = line_ends[line - 1] + 1 if line else 0, line_ends[line]
        stop, slot = size, widen(-1)
        if end - start == 3 and text[start] == text[start + 1] == _HASH:  # GFF3's ### between genes
            record_of_line[line] = _SKIPPED
            continue
        if _find_columns(text, start, end, columns) and _read_place(text, columns, places[line]):
            if _find(skipped, text, columns[2], columns[3] - 1) >= 0:
                record_of_line[line] = _SKIPPED
                continue
            if _is_plain(text, columns[8], end):
                slot = _find(joined, text, columns[2], columns[3] - 1)
                stop = _copy(
                    text, columns[6], columns[7], output, _copy(text, start, columns[3], output, size)
                )
                stop = _copy_attributes(text, columns[8], end, is_gtf, keys, output, stop)
        if (
            slot >= 0
            and latest[slot] >= barrier
            and _same(output, latest_start[slot], latest_end[slot], size, stop)
        ):
            record_of_line[line] = latest[slot]
            continue
        if slot >= 0:
            latest[slot], latest_start[slot], latest_end[slot] = records, size, stop
        else:
            barrier = records + 1
        record_of_line[line], output[stop] = records, _NEWLINE
        size, records = stop + 1, records + 1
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
