"""Open any input once, front to back: a file or a pipe, compressed or not, told by content."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from orthoduck.errors import InputError

PathLike = str | os.PathLike[str]
HEAD_BYTES = 1 << 16
_STANDARD_INPUT = 0

_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    b"BZh": bz2.open,
}
_UNSUPPORTED = {b"\x28\xb5\x2f\xfd": "zstd", b"PK\x03\x04": "zip (or Excel)", b"7z\xbc\xaf": "7-Zip"}
# An empty block that ends every whole bgzip file.
_BGZIP_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")


class Source(io.RawIOBase):
    """A byte stream whose first bytes can be looked at in `head` without using them up."""

    def __init__(self, stream: IO[bytes], observe: Callable[[memoryview], None] | None = None) -> None:
        self._stream, self._observe = stream, observe
        self.head = stream.read(HEAD_BYTES)
        self.tail = b""
        self._unread = io.BytesIO(self.head)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        count = self._unread.readinto(buffer) or self._stream.readinto(buffer)  # type: ignore[attr-defined]
        filled = memoryview(buffer)[:count]
        self.tail = (self.tail + bytes(filled[-len(_BGZIP_END) :]))[-len(_BGZIP_END) :]
        if self._observe:
            self._observe(filled)
        return count


class _Utf16AsUtf8(io.RawIOBase):
    def __init__(self, source: Source, encoding: str) -> None:
        self._text = io.TextIOWrapper(io.BufferedReader(source), encoding=encoding, newline="")
        self._pending = io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if count := self._pending.readinto(buffer):
            return count
        self._pending = io.BytesIO(self._text.read(HEAD_BYTES).encode())
        return self._pending.readinto(buffer)


@contextmanager
def open_bytes(path: PathLike, observe: Callable[[memoryview], None] | None = None) -> Iterator[Source]:
    """Yield the content of `path` ("-" is standard input), decompressed, with UTF-16 turned to UTF-8.

    A byte-order mark is dropped. `observe` sees the bytes as they are stored.
    """
    with ExitStack() as stack:
        with _reaching(path):
            # Not sys.stdin, whose lock a stalled reader would hold while Python exits.
            place = _place(path)
            file = stack.enter_context(open(place, "rb", closefd=place != _STANDARD_INPUT))
        with unpacked(file, path, observe) as content:
            yield content


def stored_status(path: PathLike) -> os.stat_result:
    """Look at an input without opening it, which would block on a named pipe."""
    with _reaching(path):
        return os.stat(_place(path))  # noqa: PTH116


def _place(path: PathLike) -> PathLike | int:
    if os.fspath(path) != "-":
        return path
    if os.isatty(_STANDARD_INPUT):
        raise InputError(path, "nothing is piped to standard input. Pipe a file in, or name it.")
    return _STANDARD_INPUT


@contextmanager
def _reaching(path: PathLike) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(path, "no such file. Check the path.") from None
    except IsADirectoryError:
        raise InputError(path, "this is a folder. Name a file inside it.") from None
    except OSError as error:
        raise InputError(path, f"cannot be read ({error.strerror}). Check the path.") from None


@contextmanager
def unpacked(
    file: IO[bytes], path: PathLike, observe: Callable[[memoryview], None] | None = None
) -> Iterator[Source]:
    """The same for a stream that is already open, such as a member of a tar file."""
    try:
        stored = Source(file, observe)
        yield _as_utf8(_decompressed(stored, path))
        if _is_bgzip(stored.head) and not stored.read(1) and stored.tail != _BGZIP_END:
            raise EOFError
    except EOFError:
        raise InputError(path, "the compressed file is truncated. Download or copy it again.") from None
    except (gzip.BadGzipFile, zlib.error, lzma.LZMAError, OSError) as error:
        if getattr(error, "errno", None):  # the system's fault, not the content's; bz2 sets none
            raise
        raise InputError(path, f"the compressed data is damaged ({error}). Download it again.") from None
    except UnicodeError:
        raise InputError(path, "the text is damaged or in an unknown encoding. Save it as UTF-8.") from None


def _is_bgzip(head: bytes) -> bool:
    return head[:4] == _BGZIP_END[:4] and head[12:14] == b"BC"


def _decompressed(source: Source, path: PathLike) -> Source:
    for magic, name in _UNSUPPORTED.items():
        if source.head.startswith(magic):
            raise InputError(path, f"this is a {name} file. Unpack it, or save it as plain text.")
    for magic, decompress in _DECOMPRESSORS.items():
        if source.head.startswith(magic):
            return _decompressed(Source(decompress(io.BufferedReader(source, HEAD_BYTES))), path)
    return source


def _utf16_encoding(head: bytes) -> str | None:
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[0:16:2], head[1:16:2]
    if len(odd) >= 2 and all(even) and not any(odd):
        return "utf-16-le"
    if len(odd) >= 2 and all(odd) and not any(even):
        return "utf-16-be"
    return None


def _as_utf8(source: Source) -> Source:
    if encoding := _utf16_encoding(source.head):
        return Source(io.BufferedReader(_Utf16AsUtf8(source, encoding)))
    if source.head.startswith(codecs.BOM_UTF8):
        source.read(len(codecs.BOM_UTF8))
        source.head = source.head[len(codecs.BOM_UTF8) :]
    return source


def numbered_lines(source: Source, path: PathLike) -> Iterator[tuple[int, str]]:
    """Yield (line number, text without its line end), whether lines end in LF, CRLF or CR."""
    text = io.TextIOWrapper(io.BufferedReader(source), encoding="utf-8", errors="surrogateescape")
    for number, line in enumerate(text, start=1):
        if not line.isascii():
            line = checked_text(line, path, number).lstrip("\ufeff")  # joined files repeat the mark
        yield number, line.rstrip("\n")


def checked_text(line: str, path: PathLike, number: int) -> str:
    """Refuse a line that was not UTF-8: its code page cannot be told, and names must not change."""
    try:
        line.encode()
    except UnicodeEncodeError:
        raise InputError(path, "this line is not UTF-8 text. Save the file as UTF-8.", number) from None
    return line
