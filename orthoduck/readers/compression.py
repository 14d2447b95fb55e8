"""Decompress gzip, xz, bzip2 and zstd, told by content. Each library frees the GIL while it works."""

import bz2
import io
import lzma
import re
import sys
import zipfile
import zlib
from collections.abc import Callable
from typing import IO, Any

from isal import igzip, isal_zlib

from orthoduck.errors import InputError
from orthoduck.readers.source import BLOCK_BYTES, PathLike, Source
from orthoduck.runtime import limits

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

_GZIP = b"\x1f\x8b"
_LONGEST_MAGIC = 6
_DECOMPRESSORS: dict[bytes, Callable[[], Any]] = {
    rb"\xfd7zXZ\x00": lzma.LZMADecompressor,
    rb"BZh[1-9][1\x17]": bz2.BZ2Decompressor,
    # pzstd opens with a frame to skip, and zstd --long needs the wide window.
    rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18": lambda: zstd.ZstdDecompressor(
        options={zstd.DecompressionParameter.window_log_max: 31}
    ),
}
_DAMAGE: tuple[type[Exception], ...] = (
    EOFError,
    OSError,
    isal_zlib.error,  # type: ignore[assignment]  # its stub calls the class an instance
    zlib.error,
    lzma.LZMAError,
    zstd.ZstdError,
    zipfile.BadZipFile,
)
_BGZIP_HEADER = re.compile(rb"\x1f\x8b\x08\x04.{6}\x06\x00BC\x02\x00(..)", re.DOTALL)
_TRUNCATED = "the compressed file is truncated. Download or copy it again."


def decompressor(packed: Source) -> IO[bytes] | None:
    """The stream of what a compressed source holds; None if it is not compressed."""
    if packed.head.startswith(_GZIP):
        return igzip.open(packed)
    return io.BufferedReader(_Members(packed)) if _opened_by(packed.head) else None


def _opened_by(start: bytes) -> Any:
    return next((make() for magic, make in _DECOMPRESSORS.items() if re.match(magic, start)), None)


class _Members(io.RawIOBase):
    """Compressed streams end to end. The libraries' own files drop what follows a damaged join."""

    def __init__(self, packed: Source) -> None:
        self._packed, self._member, self._waiting = packed, _opened_by(packed.head), b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while self._member and (not self._member.eof or self._open_next()):
            given = b""
            if self._member.needs_input:
                given, self._waiting = self._waiting or self._packed.read(BLOCK_BYTES), b""
                if not given:
                    raise EOFError
            if content := self._member.decompress(given, len(buffer)):
                buffer[: len(content)] = content
                return len(content)
        return 0

    def _open_next(self) -> bool:
        rest = self._member.unused_data.lstrip(b"\0")
        while len(rest) < _LONGEST_MAGIC and (more := self._packed.read(BLOCK_BYTES)):
            rest = (rest + more).lstrip(b"\0")
        self._member, self._waiting = _opened_by(rest), rest
        if rest and not self._member:
            raise OSError("other data follows its end")
        return bool(rest)


class Checked(io.RawIOBase):
    """What a decompressor gives, within the limit on size, with its errors put in the user's terms."""

    def __init__(self, stream: IO[bytes], packed: Source, stored: Source, path: PathLike) -> None:
        self._stream, self._packed, self._stored, self._path = stream, packed, stored, path
        self._size = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            count = self._stream.readinto(buffer)  # type: ignore[attr-defined]
        except _DAMAGE as error:
            if error is self._packed.failure:  # of the disk, or of whoever observes the bytes
                raise
            problem = f"the compressed data is damaged ({error}). Download it again."
            raise InputError(self._path, _TRUNCATED if isinstance(error, EOFError) else problem) from None
        self._size += count
        if self._size > limits.FREE_EXPANSION_BYTES + limits.MAX_EXPANSION * self._stored.size:
            problem = f"it unpacks to over {limits.MAX_EXPANSION} times its size, far beyond real data."
            raise InputError(self._path, f"{problem} If it is sound, unpack it first.")
        if not count and self._packed.head.startswith(_GZIP) and _ends_in_bgzip_data(self._packed.tail):
            raise InputError(self._path, _TRUNCATED)
        return count


def _ends_in_bgzip_data(tail: bytes) -> bool:
    """A whole bgzip file ends in an empty block, but plain gzip may have been joined to it."""
    ends = (block.start() + int.from_bytes(block[1], "little") + 1 for block in _BGZIP_HEADER.finditer(tail))
    return len(tail) in ends and any(tail[-4:])
