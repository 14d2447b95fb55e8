"""Columns of ASCII texts that lie within one buffer, so that only those that are kept become strings."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.runtime.jit import get, inline, kernel, put, widen

_TAB, _NEWLINE, _SPACE, _QUOTE, _SEMICOLON, _EQUALS = b'\t\n ";='
_FNV_PRIME = 0x100000001B3


class TextColumn(NamedTuple):
    """Text n is buffer[starts[n]:ends[n]]. None holds a line end."""

    buffer: np.ndarray
    starts: np.ndarray
    ends: np.ndarray

    @staticmethod
    def of(texts: Sequence[str]) -> "TextColumn":
        encoded = [text.encode(errors="replace") for text in texts]
        lengths = np.fromiter(map(len, encoded), np.int64, len(encoded))
        ends = lengths.cumsum()
        return TextColumn(np.frombuffer(b"".join(encoded), np.uint8), ends - lengths, ends)

    def take(self, chosen: np.ndarray) -> "TextColumn":
        return TextColumn(self.buffer, self.starts[chosen], self.ends[chosen])

    def is_given(self) -> np.ndarray:
        return self.ends > self.starts

    def hashes(self) -> np.ndarray:
        """Of 64 bits, so equal hashes mean equal texts. An empty text has 0."""
        hashes = np.empty(len(self.starts), np.int64)
        _hash_texts(self, hashes)
        return hashes

    def repeats(self) -> np.ndarray:
        """Whether each text is the same as the one before it."""
        found = np.zeros(len(self.starts), bool)
        _find_repeats(self, found)
        return found

    def holds(self, letters: bytes) -> np.ndarray:
        """Whether each text has any of these letters."""
        is_sought, found = np.zeros(256, bool), np.empty(len(self.starts), bool)
        is_sought[list(letters)] = True
        _find_letters(self, is_sought, found)
        return found

    def opens_with(self, prefix: bytes) -> np.ndarray:
        found = self.ends - self.starts >= len(prefix)
        for offset, letter in enumerate(prefix):
            found[found] = self.buffer[self.starts[found] + offset] == letter
        return found

    def without(self, prefix: bytes) -> "TextColumn":
        return self._replace(starts=self.starts + len(prefix) * self.opens_with(prefix))

    def strings(self) -> list[str]:
        return self.joined(np.arange(len(self.starts) + 1))

    def joined(self, bounds: np.ndarray) -> list[str]:
        """For each group, its texts between tabs. Group n has those from bounds[n] to bounds[n + 1]."""
        output = np.empty(int((self.ends - self.starts).sum()) + len(self.starts) + len(bounds), np.uint8)
        size = _join_texts(self, bounds, output)
        return str(output[:size].data, "ascii").split("\n")[:-1]


class AttributeColumns(NamedTuple):
    values: dict[str, TextColumn]  # by key; empty in a row that lacks it
    is_tidy: np.ndarray  # whether all items of a row are key=value, and none is empty, padded or quoted


def split_attributes(column: TextColumn, keys: Sequence[str]) -> AttributeColumns:
    """Of GFF3's last column. The values are not decoded, and hold only for the tidy rows."""
    starts, ends = np.zeros((2, len(keys), len(column.starts)), np.int64)
    is_tidy = np.empty(len(column.starts), bool)
    _find_values(column, TextColumn.of(keys).hashes(), starts, ends, is_tidy)
    values = {key: TextColumn(column.buffer, starts[at], ends[at]) for at, key in enumerate(keys)}
    return AttributeColumns(values, is_tidy)


@inline
def _hash(buffer: np.ndarray, start: int, end: int) -> int:
    value = end - start
    for at in range(start, end):
        value = (value ^ widen(get(buffer, at))) * _FNV_PRIME + (value >> 29)
    return value


@kernel
def _hash_texts(column: TextColumn, hashes: np.ndarray) -> None:
    for row in range(len(hashes)):
        hashes[row] = _hash(column.buffer, column.starts[row], column.ends[row])


@kernel
def _find_repeats(column: TextColumn, found: np.ndarray) -> None:
    for row in range(1, len(found)):
        start, earlier = column.starts[row], column.starts[row - 1]
        length = column.ends[row] - start
        if length == column.ends[row - 1] - earlier:
            differs = False
            for offset in range(length):
                differs |= get(column.buffer, start + offset) != get(column.buffer, earlier + offset)
            found[row] = not differs


@kernel
def _find_letters(column: TextColumn, is_sought: np.ndarray, found: np.ndarray) -> None:
    for row in range(len(found)):
        found[row] = False
        for at in range(column.starts[row], column.ends[row]):
            if is_sought[get(column.buffer, at)]:
                found[row] = True


@kernel
def _join_texts(column: TextColumn, bounds: np.ndarray, output: np.ndarray) -> int:
    """Each group becomes a line. Returns the bytes written."""
    size = 0
    for group in range(len(bounds) - 1):
        for row in range(bounds[group], bounds[group + 1]):
            if row > bounds[group]:
                output[size] = _TAB
                size += 1
            start, length = column.starts[row], column.ends[row] - column.starts[row]
            for offset in range(length):
                put(output, size + offset, get(column.buffer, start + offset))
            size += length
        output[size] = _NEWLINE
        size += 1
    return size


@kernel
def _find_values(
    column: TextColumn, keys: np.ndarray, starts: np.ndarray, ends: np.ndarray, is_tidy: np.ndarray
) -> None:
    """Of a key that is given twice, the last value counts."""
    text = column.buffer
    for row in range(len(is_tidy)):
        at, end = column.starts[row], column.ends[row]
        is_tidy[row] = True
        while at < end and is_tidy[row]:
            item = at
            while at < end and get(text, at) > _QUOTE and get(text, at) not in (_SEMICOLON, _EQUALS):
                at += 1
            is_tidy[row] = item < at < end and get(text, at) == _EQUALS
            key, value = _hash(text, item, at), at + 1
            while at < end and get(text, at) != _SEMICOLON:
                at += 1
            is_tidy[row] &= value < at and get(text, value) > _QUOTE and get(text, at - 1) != _SPACE
            for number in range(len(keys)):
                if keys[number] == key and is_tidy[row]:
                    starts[number, row], ends[number, row] = value, at
            at += 1
