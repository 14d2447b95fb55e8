"""Check an output path before the work, and put the file there only when it is whole."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from orthoduck.errors import InputError


@contextmanager
def replacing(output: Path, database: Path | None, example: str) -> Iterator[Path]:
    """Gives a file to write, which takes the place of `output` if the block ends well."""
    if output.is_dir():
        raise InputError(output, f"this is a folder. Name a file, such as {example}.")
    if not output.parent.is_dir():
        raise InputError(output, "its folder does not exist. Create it, or choose another path.")
    if output.exists():
        if database and database.exists() and output.samefile(database):
            raise InputError(output, f"this is the database itself. Choose another name, such as {example}.")
        if not output.is_file():
            raise InputError(output, f"this is not an ordinary file. Name one, such as {example}.")
        if not os.access(output, os.W_OK):
            raise InputError(output, "the file is read-only. Choose another path.")
    target = output.resolve()
    draft = target.with_name(f".orthoduck-{uuid.uuid4().hex}")
    try:
        draft.touch()
    except OSError as error:
        raise InputError(output, f"cannot be written ({error.strerror}). Choose another path.") from None
    try:
        yield draft
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
