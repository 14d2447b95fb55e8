"""Keep this process's locks on database files.

DuckDB takes POSIX locks, and a process loses those when it closes any descriptor of the file. So a file that
may be a database is never simply opened: it is looked at through here.
"""

import fcntl
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

# Held from looking for descriptors to closing one, so that no other call connects in between.
OPENING = threading.RLock()
_DESCRIPTORS = Path("/proc/self/fd" if Path("/proc/self/fd").is_dir() else "/dev/fd")


def is_duckdb_file(path: Path) -> bool:
    return first_bytes(path, 12)[8:] == b"DUCK"


def first_bytes(path: Path, count: int) -> bytes:
    """Read through a descriptor that is open already, if there is one. A pipe is left unopened."""
    if not path.is_file():
        return b""
    with OPENING:
        for descriptor in _descriptors(path):
            with suppress(OSError):  # closed meanwhile, or open only for writing
                return os.pread(descriptor, count, 0)
        with path.open("rb") as file:
            return file.read(count)


def is_in_use_here(path: Path, *, by_writer: bool = False) -> bool:
    """Whether this process has the file open, by any name. DuckDB need not notice, as no lock stops it."""
    return any(is_writer or not by_writer for is_writer in _descriptors(path).values())


def is_locked(path: Path) -> bool:
    """Whether a connection of this or another process would be harmed if the file were replaced."""
    with OPENING:
        if is_in_use_here(path):
            return True
        try:
            with path.open("rb+") as file:
                return not try_lock(file.fileno(), exclusive=True)
        except OSError:  # read-only
            return False


def try_lock(descriptor: int, *, exclusive: bool) -> bool:
    """False only if another process holds a lock: some file systems have none."""
    try:
        fcntl.lockf(descriptor, (fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH) | fcntl.LOCK_NB)
    except OSError as error:
        return not isinstance(error, BlockingIOError | PermissionError)
    return True


def try_claim(file: IO[str]) -> bool:
    """Lock a file that is no database until it is closed. False only if another run holds it."""
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # some cluster file systems have no locks
        return not isinstance(error, BlockingIOError)
    return True


@contextmanager
def relocking(path: Path) -> Iterator[None]:
    """Around a reader's opening or closing: give the lock back to the other readers in this process.

    DuckDB itself drops it if they reached the file in another way, by ATTACH or by a hard link.
    """
    with OPENING:
        try:
            yield
        finally:
            for descriptor, is_writer in _descriptors(path).items():
                try_lock(descriptor, exclusive=is_writer)


def _descriptors(path: Path) -> dict[int, bool]:
    """Those that this process has open on the file, and whether each may write."""
    found = {}
    with suppress(OSError):
        status = path.stat()
        for descriptor in [int(entry.name) for entry in _DESCRIPTORS.iterdir()]:
            with suppress(OSError):
                if os.path.samestat(status, os.fstat(descriptor)):
                    found[descriptor] = fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE != os.O_RDONLY
    return found
