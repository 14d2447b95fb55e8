"""The byte stream that every reader takes."""

import io
import os
from collections.abc import Callable
from typing import IO, Any

PathLike = str | os.PathLike[str]
Observer = Callable[[memoryview], None]
HEAD_BYTES = 1 << 16
BLOCK_BYTES = 1 << 20  # large, since a thread waits for the GIL after each read
_TAIL_BYTES = 1 << 16  # the largest block of bgzip


class Source(io.RawIOBase):
    """A byte stream whose first bytes can be looked at in `head` without using them up."""

    def __init__(self, stream: IO[bytes], observe: Observer | None = None) -> None:
        self.stream, self._observe = stream, observe
        self.head = stream.read(HEAD_BYTES)
        self.tail, self.size = b"", 0  # of what was read so far
        self.failure: Exception | None = None
        self._unread = io.BytesIO(self.head)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            count = self._unread.readinto(buffer) or self.stream.readinto(buffer)  # type: ignore[attr-defined]
            filled = memoryview(buffer)[:count]
            if self._observe:
                self._observe(filled)
        except Exception as error:
            self.failure = error
            raise
        self.tail = (self.tail + bytes(filled[-_TAIL_BYTES:]))[-_TAIL_BYTES:]
        self.size += count
        return count

    def drain(self) -> None:
        """Read to the end, so that the checksums cover the whole file."""
        while self.read(BLOCK_BYTES):
            pass
