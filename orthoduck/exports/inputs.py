"""Know a comparison's inputs again, though their paths were stored as typed in a folder now unknown."""

import os
from collections.abc import Iterable
from pathlib import Path

from orthoduck.runtime.files import file_sha256

# A path from the working folder, or a row of the step exports/inputs: a path as typed, and its SHA-256.
Inputs = Iterable[str | tuple[str, str | None]]


def is_input(file: Path, inputs: Inputs) -> bool:
    """By content, which follows a file anywhere, or by path, which holds after an edit."""
    stored = {(str(Path(each).absolute()), None) if isinstance(each, str) else each for each in inputs}
    stored |= {(path.replace("../", ""), None) for path, sha256 in stored if sha256 is None}
    folders = {Path.cwd(), *file.absolute().parents, *file.resolve().parents}
    if any(_is_named_from(folder, file, stored) for folder in folders):
        return True
    checksums = {sha256 for _, sha256 in stored if sha256}
    if not checksums or not os.access(file, os.R_OK):
        return False
    return file_sha256(file) in checksums


def _is_named_from(folder: Path, file: Path, stored: set[tuple[str, str | None]]) -> bool:
    found = [(Path(path), sha256) for path, sha256 in stored if os.access(folder / path, os.F_OK)]
    # One name may recur by chance. Several show that the paths were typed in this folder.
    is_origin = len({path for path, _ in found if not path.is_absolute()}) > 1
    return any(
        (path.name not in ("", "..") and (folder / path).resolve() in file.resolve().parents)
        or ((is_origin or path.is_absolute() or sha256 is None) and file.samefile(folder / path))
        for path, sha256 in found
    )
