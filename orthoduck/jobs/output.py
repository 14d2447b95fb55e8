"""Guard the output path: check it early, and put the database there only when it is whole."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.readers.streams import stored_status
from orthoduck.runtime.files import put_in_place
from orthoduck.runtime.locks import is_locked
from orthoduck.runtime.resources import format_size


def check_output(output: Path, inputs: Iterable[str], force: bool) -> None:
    if str(output) == "-":
        raise InputError(output, "a database cannot go to a pipe. Name a file, such as pair.duckdb.")
    if output.is_dir():
        raise InputError(output, "this is a folder. Name a file, such as pair.duckdb.")
    if not followed(output).parent.is_dir():
        raise InputError(output, "its folder does not exist. Create it, or choose another path.")
    if not output.exists():
        return
    if not output.is_file():
        raise InputError(output, "a database must be an ordinary file. Choose another path.")
    if any(os.path.samestat(output.stat(), stored_status(path)) for path in inputs):
        raise InputError(output, "this is one of the inputs. Choose another name for the output.")
    if not force:
        raise InputError(output, "the file exists. Use --force to replace it, or choose another name.")
    if is_locked(output):
        raise InputError(output, "the database is locked by another program or connection. Close that one.")


def followed(output: Path) -> Path:
    """A link is written through: it often points to a larger disk."""
    return Path(os.path.realpath(output)) if output.is_symlink() else output


def require_disk(output: Path, needed: int) -> None:
    free = shutil.disk_usage(followed(output).parent).free
    if needed > free:
        raise InputError(
            output,
            f"this needs about {format_size(needed)} of disk, and {format_size(free)} is free. "
            "Free some space, or write to another disk.",
        )


def publish(finished: Path, output: Path) -> None:
    output = followed(output)
    # DuckDB would replay the old database's log into the new one.
    output.with_name(f"{output.name}.wal").unlink(missing_ok=True)
    put_in_place(finished, output)
