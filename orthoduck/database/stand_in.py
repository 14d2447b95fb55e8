"""Let DuckDB work on a file whose path it cannot take.

It reads ? as the start of a URL's query and \\ as a separator, wants UTF-8, and resolves links first.
"""

import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_TROUBLESOME = re.compile("[?\\\\\udc80-\udcff]")


@contextmanager
def usable_path(path: Path, *, read_only: bool) -> Iterator[Path]:
    """The path itself, or a stand-in in the temporary folder. One that was changed replaces the file."""
    path = path.resolve()
    if not _TROUBLESOME.search(str(path)):
        yield path
        return
    with tempfile.TemporaryDirectory(prefix="orthoduck-") as folder:
        stand_in = Path(folder, "pair.duckdb")
        if read_only and "\\" not in str(path):
            stand_in.symlink_to(path)
        elif path.exists():
            shutil.copy(path, stand_in)
        yield stand_in
        if not read_only:
            with tempfile.TemporaryDirectory(prefix=".orthoduck-", dir=path.parent) as beside:
                Path(shutil.move(stand_in, Path(beside, stand_in.name))).replace(path)
