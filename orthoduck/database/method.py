"""Hashes that tell whether two results were made in the same way."""

import hashlib
from functools import cache
from pathlib import Path

from orthoduck.parameters.listing import parameter_sets

_PACKAGE = Path(__file__).parent.parent
# A wheel holds sql/ inside the package; a checkout holds it beside the package.
SQL_FOLDER = _PACKAGE / "sql" if (_PACKAGE / "sql").is_dir() else _PACKAGE.parent / "sql"


def method_sha256() -> str:
    """Of the parameters of all stages, and all the SQL. Each database records it."""
    values = [(stage, own._asdict()) for stage, own in parameter_sets()]
    return hashlib.sha256(repr(values).encode() + _digest_of_files(SQL_FOLDER, "*.sql")).hexdigest()


def cache_key(*inputs: object) -> str:
    """A name for what this method makes of these inputs. It covers the Python too, as readers change."""
    made_from = (method_sha256(), _digest_of_files(_PACKAGE, "*.py"), inputs)
    return hashlib.sha256(repr(made_from).encode()).hexdigest()[:32]


@cache
def _digest_of_files(folder: Path, pattern: str) -> bytes:
    digest = hashlib.sha256()
    for path in sorted(folder.rglob(pattern)):
        digest.update(path.relative_to(folder).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.digest()
