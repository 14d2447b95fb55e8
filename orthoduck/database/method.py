"""Hashes that tell whether two results were made in the same way."""

import hashlib
import os
from functools import cache
from pathlib import Path

from orthoduck.parameters.listing import parameter_sets

_PACKAGE = Path(__file__).parent.parent
# A wheel holds sql/ inside the package; a checkout holds it beside the package.
SQL_FOLDER = _PACKAGE / "sql" if (_PACKAGE / "sql").is_dir() else _PACKAGE.parent / "sql"


def method_sha256() -> str:
    """Of the parameters of all stages, and all the SQL. Each database records it."""
    values = [(stage, own._asdict()) for stage, own in parameter_sets()]
    return hashlib.sha256(repr(values).encode() + _digest_of_files(SQL_FOLDER, ".sql")).hexdigest()


def cache_key(*inputs: object) -> str:
    """A name for what this method makes of these inputs. It covers the Python too, as readers change."""
    made_from = (method_sha256(), _digest_of_files(_PACKAGE, ".py"), inputs)
    return hashlib.sha256(repr(made_from).encode()).hexdigest()[:32]


@cache
def _digest_of_files(folder: Path, ending: str) -> bytes:
    """Without pathlib, which would take three times as long over these hundreds of files."""
    digest = hashlib.sha256()
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if name != "__pycache__")
        for name in sorted(name for name in names if name.endswith(ending)):
            path = f"{parent}/{name}"
            with open(path, "rb", buffering=0) as file:  # noqa: PTH123
                digest.update(path.removeprefix(f"{folder}/").encode() + b"\0" + file.read())
    return digest.digest()
