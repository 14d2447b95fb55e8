"""Indexed copies of the genomes' DNA. Genes are fetched from them by region, so no genome stays in memory.

A copy is a FASTA file with a samtools index. Its sequences are named by number, and each is one line.
"""

import threading
import zlib
from collections import OrderedDict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyfaidx

from orthoduck.proteins.codons import Gather
from orthoduck.runtime.files import atomic_write

_BLOCK = 1 << 22  # bases
_MOST_OPEN_FILES = 64
_CODE_OF_BASE = bytes(max(b"NACGT".find(byte), 0) for byte in range(256))


class Assembly(NamedTuple):
    """What is known of a copy without opening it. The sequences are in the order of their names."""

    names: list[str]
    lengths: list[int]
    circular: list[int]  # the numbers of the circles
    gaps: list[tuple[int, int, int]]  # the sequence, start and end of each run of N, in order
    crc32: int = 0  # of the copy

    @property
    def size(self) -> int:
        return sum(self.lengths)


def write_copy(path: Path, assembly: Assembly, gather: Gather) -> Assembly:
    """Gives the assembly with the copy's checksum."""
    crc32 = 0
    with atomic_write(path, sync=False) as draft, draft.open("wb") as file:
        for block in _fasta_blocks(assembly, gather):
            file.write(block)
            crc32 = zlib.crc32(block, crc32)
    with atomic_write(_index_of(path), sync=False) as draft:
        draft.write_text(_index_text(assembly))
    return assembly._replace(crc32=crc32)


def is_whole_copy(path: Path, assembly: Assembly) -> bool:
    crc32 = 0
    try:
        with path.open("rb") as file:
            while block := file.read(_BLOCK):
                crc32 = zlib.crc32(block, crc32)
        return crc32 == assembly.crc32 and _index_of(path).read_bytes() == _index_text(assembly).encode()
    except FileNotFoundError:
        return False


def _index_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.fai")


def _fasta_blocks(assembly: Assembly, gather: Gather) -> Iterator[bytes]:
    for batch in _batches(assembly.lengths):
        numbers, starts, ends = zip(*batch, strict=True)
        names = [assembly.names[number] for number in numbers]
        bases, offset = gather(names, np.array(starts), np.array(ends)).tobytes(), 0
        for number, start, end in batch:
            header = f">{number}\n".encode() if start == 0 else b""
            line_end = b"\n" if end == assembly.lengths[number] else b""
            yield header + bases[offset : offset + end - start] + line_end
            offset += end - start


def _batches(lengths: list[int]) -> Iterator[list[tuple[int, int, int]]]:
    """Intervals that cover the sequences, about a block of them at a time."""
    batch, size = [], 0
    for number, length in enumerate(lengths):
        for start in range(0, max(length, 1), _BLOCK):
            end = min(start + _BLOCK, length)
            batch.append((number, start, end))
            size += end - start
            if size >= _BLOCK:
                yield batch
                batch, size = [], 0
    if batch:
        yield batch


def _index_text(assembly: Assembly) -> str:
    lines, offset = [], 0
    for number, length in enumerate(assembly.lengths):
        offset += len(f">{number}\n")
        lines.append(f"{number}\t{length}\t{offset}\t{length}\t{length + 1}\n")
        offset += length + 1
    return "".join(lines)


class Fetcher:
    """Gives bases as codes: 0 for N, and 1 to 4 for A, C, G and T. The copies last used stay open."""

    def __init__(self) -> None:
        self._open: OrderedDict[str, pyfaidx.Faidx] = OrderedDict()
        self._lock = threading.Lock()

    def fetch(self, path: str, sequence: int, start: int, end: int) -> bytes:
        if start >= end:
            return b""
        with self._lock:
            bases: str = self._opened(path).fetch(str(sequence), start + 1, end)
        return bases.encode().translate(_CODE_OF_BASE)

    def fetch_whole(self, path: str, assembly: Assembly) -> np.ndarray:
        """Its sequences end to end."""
        codes, offset = np.empty(assembly.size, np.uint8), 0
        for batch in _batches(assembly.lengths):
            for sequence, start, end in batch:
                block = np.frombuffer(self.fetch(path, sequence, start, end), np.uint8)
                codes[offset : offset + len(block)] = block
                offset += len(block)
        return codes

    def close(self) -> None:
        while self._open:
            self._open.popitem()[1].close()

    def _opened(self, path: str) -> pyfaidx.Faidx:
        if path not in self._open:
            if len(self._open) == _MOST_OPEN_FILES:
                self._open.popitem(last=False)[1].close()
            self._open[path] = pyfaidx.Faidx(path, as_raw=True, build_index=False, rebuild=False)
        self._open.move_to_end(path)
        return self._open[path]
