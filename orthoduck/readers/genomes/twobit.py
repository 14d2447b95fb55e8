"""Read UCSC 2bit, front to back, as FASTA text."""

import io
import struct
from collections.abc import Iterator

import numpy as np

from orthoduck.errors import InputError
from orthoduck.readers.genomes.selection import Selection
from orthoduck.readers.streams import Source

_BYTE_ORDERS = {struct.pack(f"{order}I", 0x1A412743): order for order in "<>"}
_BLOCK_LETTERS = 1 << 20
_LETTERS_OF_BYTE = np.frombuffer(b"TCAG", np.uint8)[(np.arange(256)[:, None] >> [6, 4, 2, 0]) & 3]
_LOWER_CASE_BIT = 0x20


def is_twobit(head: bytes) -> bool:
    return head[:4] in _BYTE_ORDERS


class _Reader:
    def __init__(self, source: Source, path: str) -> None:
        self.order, self.path, self.offset = _BYTE_ORDERS[source.head[:4]], path, 0
        self._stream = io.BufferedReader(source)

    def damaged(self) -> InputError:
        return InputError(self.path, "the 2bit file is truncated or damaged. Download or copy it again.")

    def blocks(self, count: int) -> Iterator[bytes]:
        if count < 0:
            raise self.damaged()
        self.offset += count
        while count:
            if not (block := self._stream.read(min(count, _BLOCK_LETTERS))):
                raise self.damaged()
            count -= len(block)
            yield block

    def take(self, count: int) -> bytes:
        return b"".join(self.blocks(count))

    def number(self, code: str = "I") -> int:
        return struct.unpack(self.order + code, self.take(struct.calcsize(code)))[0]

    def intervals(self) -> tuple[np.ndarray, np.ndarray]:
        count = self.number()
        starts, sizes = (
            np.frombuffer(self.take(8 * count), f"{self.order}u4").astype(np.int64).reshape(2, count)
        )
        return np.sort(starts), np.sort(starts + sizes)


def fasta_blocks(source: Source, path: str, selection: Selection) -> Iterator[bytes]:
    reader = _Reader(source, path)
    _, version, count, _ = (reader.number() for _ in range(4))
    if version > 1:
        raise InputError(path, f"2bit version {version} is unknown. Convert the file with twoBitToFa.")
    index = [(reader.take(reader.number("B")), reader.number("Q" if version else "I")) for _ in range(count)]
    for name, offset in sorted(index, key=lambda entry: entry[1]):
        yield b">" + name + b"\n"
        if selection.wants(name.decode(errors="replace")):
            for _ in reader.blocks(offset - reader.offset):
                pass
            yield from _letters(reader)
            yield b"\n"


def _letters(reader: _Reader) -> Iterator[bytes]:
    length, unknown, masked = reader.number(), reader.intervals(), reader.intervals()
    reader.number()  # reserved
    for start in range(0, length, _BLOCK_LETTERS):
        size = min(_BLOCK_LETTERS, length - start)
        letters = _LETTERS_OF_BYTE[np.frombuffer(reader.take((size + 3) // 4), np.uint8)].ravel()[:size]
        for piece in _pieces(unknown, start, size):
            letters[piece] = ord("N")
        for piece in _pieces(masked, start, size):
            letters[piece] |= _LOWER_CASE_BIT
        yield letters.tobytes()


def _pieces(intervals: tuple[np.ndarray, np.ndarray], start: int, size: int) -> Iterator[slice]:
    starts, ends = intervals
    touching = slice(np.searchsorted(ends, start, side="right"), np.searchsorted(starts, start + size))
    for low, high in zip(starts[touching].tolist(), ends[touching].tolist(), strict=True):
        yield slice(max(low - start, 0), high - start)
