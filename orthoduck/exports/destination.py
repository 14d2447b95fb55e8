"""Where an export goes: standard output, a pipe, or a file that appears only when it is whole."""

import gzip
import io
import os
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, TextIO

from orthoduck.errors import InputError, OrthoduckError
from orthoduck.exports.inputs import Inputs, is_input
from orthoduck.runtime.files import atomic_write
from orthoduck.runtime.locks import is_duckdb_file, try_claim

Destination = str | os.PathLike[str] | None


@contextmanager
def output_file(path: Destination, inputs: Inputs = (), draft: Path | None = None) -> Iterator[TextIO]:
    """A text file that replaces `path` if the block ends well. None and "-" are standard output.

    A name ending in .gz is compressed. No database is ever replaced, nor any of `inputs`.
    The `draft` is that of `claimed_draft`, if the file was claimed.
    """
    if path is None or os.fspath(path) == "-":
        yield sys.stdout
        sys.stdout.flush()
        return
    path = Path(path)
    with _explained(path), ExitStack() as stack:
        target = path if _is_stream(path) else stack.enter_context(_replacing(path, inputs, draft))
        raw = stack.enter_context(_open_bytes(target))
        packed = gzip.GzipFile("", "wb", 6, raw, mtime=0) if path.suffix == ".gz" else raw
        yield stack.enter_context(io.TextIOWrapper(packed, encoding="utf-8", newline="\n"))


@contextmanager
def output_path(path: Destination, inputs: Inputs = (), claimed: Path | None = None) -> Iterator[Path]:
    """Like `output_file`, for a writer of binary data that takes a path."""
    is_stdout = path is None or os.fspath(path) == "-"
    path = Path("standard output" if is_stdout or path is None else path)
    if is_stdout and (sys.stdout.isatty() or not hasattr(sys.stdout, "buffer")):
        raise OrthoduckError("This format is binary. Name a file with -o, or redirect the output.")
    if path.suffix == ".gz":
        raise InputError(path, "this format is compressed already. Leave out the .gz.")
    with _explained(path):
        if not is_stdout and not _is_stream(path):
            with _replacing(path, inputs, claimed) as draft:
                yield draft
            return
        with tempfile.TemporaryDirectory(prefix="orthoduck-") as folder, ExitStack() as stack:
            yield Path(folder, "export")
            stream = sys.stdout.buffer if is_stdout else stack.enter_context(_open_bytes(path))
            shutil.copyfileobj(stack.enter_context(Path(folder, "export").open("rb")), stream)
            stream.flush()


@contextmanager
def output_draft(path: Path, inputs: Inputs = ()) -> Iterator[Path]:
    """Like `output_path`, for what must be an ordinary file."""
    if _is_stream(path):
        raise InputError(path, "this is not an ordinary file. Name one.")
    with _explained(path), _replacing(path, inputs) as draft:
        yield draft


@contextmanager
def output_folder(path: Path, inputs: Inputs = ()) -> Iterator[Path]:
    """A hidden folder, whose files move into `path` if the block ends well. Other files there stay."""
    if path.exists() and not path.is_dir():
        raise InputError(path, "this is a file. Name a folder.")
    if not path.parent.is_dir():
        raise InputError(path, "its folder does not exist. Create it, or choose another path.")
    with _explained(path):
        path.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".orthoduck-", dir=path) as drafts:
            yield Path(drafts)
            names = sorted(draft.name for draft in Path(drafts).iterdir())
            for name in names:
                _check_replaceable(path / name, path / name, inputs)
            for name in names:
                Path(drafts, name).replace(path / name)


def is_file_name(path: str | os.PathLike[str]) -> bool:
    """False for standard output, a pipe or a device."""
    return os.fspath(path) != "-" and not _is_stream(Path(path))


def check_destination(path: Path, inputs: Inputs = ()) -> None:
    """Refuse now what `output_file` would refuse after a long job."""
    if is_file_name(path):
        with _explained(path):
            _check_replaceable(path, final := Path(os.path.realpath(path)), inputs)
            tempfile.TemporaryFile(dir=final.parent).close()


@contextmanager
def claimed_draft(path: Path) -> Iterator[Path | None]:
    """Keep other runs from writing `path`, by a lock on its empty draft. A stream has none.

    The draft's name follows from the file's, so a run takes over what a killed one left.
    """
    if str(path) == "-" or _is_stream(path):
        yield None
        return
    final = Path(os.path.realpath(path))
    draft = final.with_name(f".orthoduck-{zlib.crc32(os.fsencode(final.name)):08x}.partial")
    with _explained(path):
        lock = draft.open("a")

    def is_ours() -> bool:
        return draft.exists() and os.path.samestat(draft.stat(), os.fstat(lock.fileno()))

    with lock:
        if not try_claim(lock) or not is_ours():
            raise InputError(path, "another run is writing it. Wait, or choose another name.")
        try:
            lock.truncate(0)
            yield draft
        finally:
            if is_ours():
                draft.unlink()


def move_into_place(finished: Path, path: Path) -> None:
    """Replace `path` by a file that is whole. The next run takes over the draft of a killed one."""
    with claimed_draft(path) as claimed, output_path(path, claimed=claimed) as draft:
        shutil.move(finished, draft)


def _open_bytes(path: Path) -> IO[bytes]:
    return path.open("ab")  # /dev/stdout may be a file that the shell appends to


def _is_stream(path: Path) -> bool:
    """A pipe or a device must be written in place: renaming would put a file where it was."""
    is_descriptor = path == Path("/dev/stdout") or path.parent == Path("/dev/fd")
    return is_descriptor or (path.exists() and not path.is_file() and not path.is_dir())


@contextmanager
def _replacing(path: Path, inputs: Inputs, claimed: Path | None = None) -> Iterator[Path]:
    final = Path(os.path.realpath(path))  # write through a symbolic link
    _check_replaceable(path, final, inputs)
    with atomic_write(final, draft=claimed) as draft:
        yield draft


def _check_replaceable(path: Path, final: Path, inputs: Inputs) -> None:
    if final.is_dir():
        raise InputError(path, "this is a folder. Name a file.")
    if not final.parent.is_dir():
        raise InputError(path, "its folder does not exist. Create it, or choose another path.")
    if is_duckdb_file(final) or (final.suffix == ".wal" and is_duckdb_file(final.with_suffix(""))):
        raise InputError(
            path, "this is a database, which only `compare --force` replaces. Choose another name."
        )
    if not final.exists():
        return
    if is_input(path, inputs):
        raise InputError(path, "this is one of the inputs. Choose another name for the output.")
    if not os.access(final, os.W_OK):
        raise InputError(path, "the file is read-only. Change its permissions, or choose another name.")


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        remedy = "Check the permissions and the free space, or choose another path."
        raise InputError(path, f"cannot be written ({error.strerror or error}). {remedy}") from error
