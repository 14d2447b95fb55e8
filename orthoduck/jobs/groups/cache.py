"""The hidden folder of the output that keeps each genome's genes and DNA, and finished work, by content.

A file is written under another name and renamed when whole. It holds checksums, so a damaged one is found
out and made again.
"""

import io
import logging
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from orthoduck.errors import InputError
from orthoduck.readers.compression import zstd
from orthoduck.runtime.files import atomic_write, remove_matching
from orthoduck.runtime.locks import try_claim

Arrays = dict[str, np.ndarray]
NAME = ".orthoduck-cache"
_ENDING, _ASSEMBLY_ENDING = ".npz.zst", ".fa"
_UNFINISHED = re.compile(r".*\.partial|building\.duckdb.*|\.orthoduck-.*")
_DAMAGE = (zstd.ZstdError, zipfile.BadZipFile, EOFError, ValueError)


class Cache:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.database = path / "building.duckdb"
        self.drafts = path / "outputs.partial"

    def load(self, key: str) -> Arrays | None:
        path = self.path / f"{key}{_ENDING}"
        try:
            with np.load(io.BytesIO(zstd.decompress(path.read_bytes()))) as arrays:
                return dict(arrays)
        except FileNotFoundError:
            return None
        except _DAMAGE:
            logging.getLogger("orthoduck").info(f"{path} is damaged, and will be made again.")
            return None

    def store(self, key: str, arrays: Arrays) -> None:
        content = io.BytesIO()
        np.savez(content, **arrays)  # type: ignore[arg-type]
        with self.naming_errors(), atomic_write(self.path / f"{key}{_ENDING}", sync=False) as draft:
            draft.write_bytes(zstd.compress(content.getbuffer(), level=1))

    def assembly(self, key: str) -> Path:
        """Where the indexed copy of a genome's DNA lies."""
        return self.path / f"{key}{_ASSEMBLY_ENDING}"

    @contextmanager
    def naming_errors(self) -> Iterator[None]:
        """A full disk is reported without a path."""
        try:
            yield
        except OSError as error:
            error.filename = error.filename or str(self.path)
            raise

    def keys(self) -> list[str]:
        return [path.name.removesuffix(_ENDING) for path in self.path.glob(f"*{_ENDING}")]

    def keep_only(self, is_wanted: Callable[[str], bool]) -> None:
        for key in self.keys():
            if not is_wanted(key):
                (self.path / f"{key}{_ENDING}").unlink()
        for path in self.path.glob(f"*{_ASSEMBLY_ENDING}*"):  # the copies and their indexes
            if not is_wanted(path.name.partition(".")[0]):
                path.unlink()

    def remove_unfinished(self) -> None:
        remove_matching(self.path, _UNFINISHED)


@contextmanager
def locked_cache(output: Path) -> Iterator[Cache]:
    """Hold the output folder for one run."""
    cache = Cache(output / NAME)
    try:
        cache.path.mkdir(parents=True, exist_ok=True)
        lock = (cache.path / "lock").open("a")
    except OSError as error:
        raise InputError(output, f"cannot be written ({error.strerror}). Choose another folder.") from None
    with lock:
        if not try_claim(lock):
            raise InputError(output, "another run is writing there. Wait, or choose another folder.")
        try:
            cache.remove_unfinished()
            yield cache
        except KeyboardInterrupt as interruption:
            interruption.add_note("Finished work is kept; the same command goes on from there.")
            raise
        finally:
            cache.remove_unfinished()
