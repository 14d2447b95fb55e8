"""Plain FASTA, a record at a time. It shares no code with the readers whose results it helps to check."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np

LINE = 60
BLOCK = LINE << 16
WHITE_SPACE = b" \t\r\n"


def read_records(path: Path) -> Iterator[tuple[str, bytearray]]:
    """Each record's name and letters."""
    with path.open("rb") as file:
        if file.read(1) != b">":
            raise SystemExit(f"{path}: it does not start with '>'. Give an uncompressed FASTA file.")
        while header := file.readline():
            yield b"".join(header.split()[:1]).decode(), _read_letters(file)


def _read_letters(file: BinaryIO) -> bytearray:
    """Read up to the next '>' and leave the file just past it."""
    letters, size = bytearray(), 1 << 10
    while block := file.read(size):
        lines, marker, rest = block.partition(b">")
        letters += lines.translate(None, WHITE_SPACE)
        if marker:
            file.seek(-len(rest), 1)
            break
        size = min(2 * size, BLOCK)
    return letters


def write_record(file: BinaryIO, name: str, letters: bytes | bytearray) -> None:
    file.write(f">{name}\n".encode())
    whole = len(letters) - len(letters) % LINE
    for start in range(0, whole, BLOCK):
        lines = np.frombuffer(letters, np.uint8, min(BLOCK, whole - start), start).reshape(-1, LINE)
        file.write(np.pad(lines, ((0, 0), (0, 1)), constant_values=ord("\n")).tobytes())
    if whole < len(letters):
        file.write(letters[whole:] + b"\n")


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Open a file that gets its name only when complete, so that a cache never holds half of one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(path.name + ".partial")
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
