"""Let DuckDB work on a file whose path it cannot take.

It reads ? as the start of a URL's query and \\ as a separator, wants UTF-8, and resolves links first.
"""

import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.runtime.files import atomic_write
from orthoduck.runtime.locks import relocking, try_lock

LOCKED = "the database is locked by another program or connection. Close that one."
_TROUBLESOME = re.compile("[?\\\\\udc80-\udcff]")


@contextmanager
def usable_path(path: Path, *, read_only: bool) -> Iterator[Path]:
    """The path itself, or a stand-in in the temporary folder. One that was changed replaces the file."""
    path = path.resolve()
    if not _TROUBLESOME.search(str(path)):
        yield path
        return
    with tempfile.TemporaryDirectory(prefix="orthoduck-") as folder, ExitStack() as stack:
        stand_in = Path(folder, "pair.duckdb")
        if read_only and "\\" not in str(path):
            stand_in.symlink_to(path)
        elif path.exists():
            stack.enter_context(_locked_copy(path, stand_in, exclusive=not read_only))
        yield stand_in
        if not read_only:
            with atomic_write(path) as draft:
                shutil.move(stand_in, draft)


@contextmanager
def _locked_copy(path: Path, copy: Path, *, exclusive: bool) -> Iterator[None]:
    """DuckDB locks only the copy, so the file itself is locked here, as DuckDB would."""
    original = path.open("rb+" if exclusive else "rb")
    try:
        if not try_lock(original.fileno(), exclusive=exclusive):
            raise InputError(path, LOCKED)
        with copy.open("wb") as file:
            shutil.copyfileobj(original, file)
        shutil.copymode(path, copy)
        yield
    finally:
        with relocking(path):
            original.close()
