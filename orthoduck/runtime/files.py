"""A file's checksum, and writing a file so that it appears only when it is whole."""

import hashlib
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path


def file_sha256(path: str | os.PathLike[str]) -> str:
    """Of the bytes as they are stored, compressed or not."""
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def atomic_write(final: Path, *, sync: bool = True, draft: Path | None = None) -> Iterator[Path]:
    """A new or given draft that replaces `final`, with its permissions, if the block ends well."""
    with nullcontext(draft) if draft else draft_in(final.parent) as draft:
        yield draft
        if final.exists():
            shutil.copymode(final, draft)
        put_in_place(draft, final, sync=sync)


@contextmanager
def draft_in(folder: Path) -> Iterator[Path]:
    """An empty hidden file, which is removed unless the block puts it in place."""
    draft = folder / f".orthoduck-{secrets.token_hex(6)}.partial"
    draft.touch(exist_ok=False)
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def put_in_place(finished: Path, final: Path, *, sync: bool = True) -> None:
    """Rename within one file system, so that a reader sees the old file or the new one, never a part.

    With `sync` that holds after a power cut too. A cache that checks its files can save the wait.
    """
    if sync:
        with finished.open("rb") as file:
            os.fsync(file.fileno())
    finished.replace(final)


def remove_matching(folder: Path, pattern: re.Pattern[str]) -> None:
    """Files and folders alike, if the pattern matches the whole name."""
    for path in folder.iterdir():
        if pattern.fullmatch(path.name):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
