"""Open any input once, front to back: a file or a pipe, compressed or not, told by content."""

import codecs
import io
import logging
import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from orthoduck.errors import InputError
from orthoduck.readers import zip_files
from orthoduck.readers.compression import Checked, decompressor
from orthoduck.readers.source import BLOCK_BYTES, HEAD_BYTES, Observer, PathLike, Source
from orthoduck.runtime import limits
from orthoduck.runtime.locks import is_duckdb_file

_STANDARD_INPUT = 0


@contextmanager
def open_bytes(
    path: PathLike, observe: Observer | None = None, in_zip: Sequence[str] | None = ()
) -> Iterator[Source]:
    """Yield the content of `path` ("-" is standard input), decompressed, with UTF-16 turned to UTF-8.

    A byte-order mark is dropped. `observe` sees the bytes as they are stored. Of several files in a zip,
    the patterns `in_zip` choose one; with None, a zip is left as it is.
    """
    with ExitStack() as stack:
        with _reaching(path):
            # Not sys.stdin, whose lock a stalled reader would hold while Python exits.
            place = _place(path)
            file = stack.enter_context(open(place, "rb", closefd=place != _STANDARD_INPUT))
        yield stack.enter_context(unpacked(file, path, observe, in_zip))


def stored_status(path: PathLike) -> os.stat_result:
    """Look at an input without opening it, which would block on a named pipe."""
    with _reaching(path):
        return os.stat(_place(path))  # noqa: PTH116


def _place(path: PathLike) -> PathLike | int:
    if os.fspath(path) != "-":
        if is_duckdb_file(Path(path)):  # reading it would drop this process's lock on it
            raise InputError(path, "this is a database, not an input file. Check the order of the arguments.")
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
    file: IO[bytes], path: PathLike, observe: Observer | None = None, in_zip: Sequence[str] | None = ()
) -> Iterator[Source]:
    """The same for a stream that is already open, such as a member of a tar file."""
    source = stored = Source(file, observe)
    with ExitStack() as stack:
        for _ in range(limits.MAX_PACKINGS + 1):
            if source.head.startswith(b"7z\xbc\xaf"):
                raise InputError(path, "this is a 7-Zip file. Unpack it first.")
            if in_zip is not None and zip_files.is_zip(source.head):
                archive = stack.enter_context(zip_files.open_zip(source, path))
                stream = zip_files.open_file(archive, zip_files.choose_file(archive, in_zip, path), path)
            elif (stream := decompressor(source)) is None:  # type: ignore[assignment]
                yield _as_utf8(source, path)
                return
            source = Source(io.BufferedReader(Checked(stack.enter_context(stream), source, stored, path)))
    raise InputError(path, f"it is packed over {limits.MAX_PACKINGS} times. Unpack it first.")


def zipped_files(source: Source, path: PathLike) -> Iterator[tuple[str, Source]]:
    """The name and content of each data file in a zip."""
    with zip_files.open_zip(source, path) as archive:
        for name in sorted(zip_files.files_in(archive)):
            place = f"{path}/{name}"
            with (
                zip_files.open_file(archive, name, path) as file,
                unpacked(io.BufferedReader(Checked(file, source, source, place)), place) as content,
            ):
                yield place, content


class _Utf16AsUtf8(io.RawIOBase):
    def __init__(self, source: Source, encoding: str, path: PathLike) -> None:
        self._text = io.TextIOWrapper(io.BufferedReader(source), encoding=encoding, newline="")
        self._pending, self._path = io.BytesIO(), path

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if count := self._pending.readinto(buffer):
            return count
        try:
            self._pending = io.BytesIO(self._text.read(HEAD_BYTES).encode())
        except UnicodeError:
            problem = "the text is damaged or in an unknown encoding. Save it as UTF-8."
            raise InputError(self._path, problem) from None
        return self._pending.readinto(buffer)


def _utf16_encoding(head: bytes) -> str | None:
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[0:16:2], head[1:16:2]
    if len(odd) >= 2 and all(even) and not any(odd):
        return "utf-16-le"
    if len(odd) >= 2 and all(odd) and not any(even):
        return "utf-16-be"
    return None


def _as_utf8(source: Source, path: PathLike) -> Source:
    if encoding := _utf16_encoding(source.head):
        return Source(io.BufferedReader(_Utf16AsUtf8(source, encoding, path)))
    if source.head.startswith(codecs.BOM_UTF8):
        source.read(len(codecs.BOM_UTF8))
        source.head = source.head[len(codecs.BOM_UTF8) :]
    return source


def blocks_with_lf(source: Source, size: int = BLOCK_BYTES) -> Iterator[bytes]:
    """The bytes in blocks, with CRLF and CR turned to LF."""
    after_return = False
    while block := source.read(size):
        if after_return:
            block = block.removeprefix(b"\n")
        after_return = block.endswith(b"\r")
        yield block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block


def line_blocks(source: Source, path: PathLike, longest: int | None = None) -> Iterator[tuple[int, bytes]]:
    """Blocks of whole lines that end in LF, each with the number of its first line."""
    longest = longest or limits.MAX_LINE_BYTES
    number, carried = 1, bytearray()
    for block in blocks_with_lf(source):
        cut = block.rfind(b"\n") + 1
        if len(carried) + (block.find(b"\n") if cut else len(block)) > longest:
            problem = f"this line is longer than {longest:,} bytes. Check that this is the right file."
            raise InputError(path, problem, number)
        if cut:
            lines = b"".join((carried, memoryview(block)[:cut]))
            if len(lines) < HEAD_BYTES // 2 or not lines.isspace():  # millions of blank lines take no time
                yield number, lines
            number += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
            carried = bytearray()
        carried += block[cut:]
    if carried:
        yield number, bytes(carried + b"\n")


def numbered_lines(
    source: Source, path: PathLike, longest: int | None = None, warned: set[PathLike] | None = None
) -> Iterator[tuple[int, str]]:
    """Yield (line number, text without its line end). A file read repeatedly passes the same `warned`."""
    warned = set() if warned is None else warned
    for first, block in line_blocks(source, path, longest):
        yield from block_lines(first, block, path, warned)


def block_lines(first: int, block: bytes, path: PathLike, warned: set[PathLike]) -> Iterator[tuple[int, str]]:
    """The numbered lines of one of `line_blocks`."""
    if block.isascii():
        yield from enumerate(block[:-1].decode().split("\n"), first)
        return
    for number, line in enumerate(block[:-1].split(b"\n"), first):
        line = line.removeprefix(codecs.BOM_UTF8)  # joined files repeat the mark
        if (text := decoded(line)).encode() != line and path not in warned:
            warned.add(path)
            logging.getLogger("orthoduck").warning(
                f"{path}, line {number}: this line is not UTF-8, so such lines were read as Latin-1. "
                "If names look wrong, save the file as UTF-8."
            )
        yield number, text


def decoded(text: bytes) -> str:
    """UTF-8, or else Latin-1 with the additions of Windows."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252", errors="replace")
