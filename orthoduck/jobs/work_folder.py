"""The folder beside the output in which a comparison keeps its finished partitions.

A partition is written under a temporary name and renamed when whole. Its name holds its checksum, so
one that a crash of the machine left damaged is found out and made again.
"""

import json
import logging
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from orthoduck.core.rows import Write
from orthoduck.errors import InputError
from orthoduck.jobs.output import followed
from orthoduck.runtime.files import draft_in, put_in_place, remove_matching
from orthoduck.runtime.locks import try_claim

_PIECE_ROWS = 1 << 19
_PARTITION = re.compile(r"(\d+)-([0-9a-f]{8})\.rows")
_UNFINISHED = re.compile(r"\d+\.partial|building\.duckdb(\.wal|\.tmp)?|\.orthoduck-.*")
_logger = logging.getLogger("orthoduck")


class WorkFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.database = path / "building.duckdb"
        self.job_file = path / "job.json"
        self.finished: dict[int, Path] = {}
        self._row_counts: dict[int, int] = {}

    def resume(self, job: dict[str, Any]) -> None:
        """Take up the finished partitions if they are of the same job, and drop them if not."""
        try:
            earlier = json.loads(self.job_file.read_text())
        except ValueError:
            earlier = {}
        changed = [key for key in job if earlier.get(key) != job[key]]
        if changed and earlier and self.has_partitions():
            _logger.info(
                f"Starting afresh, since this changed after the interrupted run: {', '.join(changed)}."
            )
        for file in self.path.iterdir():
            if name := _PARTITION.fullmatch(file.name):
                if not changed and _checksum(file) == int(name[2], 16):
                    self._note_finished(int(name[1]), file)
                else:
                    file.unlink()
        if changed:
            self.job_file.write_text(json.dumps(job, indent=1))

    @contextmanager
    def writing(self, partition: int) -> Iterator[Write]:
        checksum = 0

        def write(rows: np.ndarray) -> None:
            nonlocal checksum
            checksum = zlib.crc32(rows.data, checksum)
            file.write(rows.data)

        try:
            with draft_in(self.path) as draft:
                with draft.open("wb") as file:
                    yield write
                final = self.path / f"{partition:04}-{checksum:08x}.rows"
                put_in_place(draft, final, sync=False)
        except OSError as error:
            error.filename = error.filename or str(self.path)
            raise
        self._note_finished(partition, final)

    def _note_finished(self, partition: int, file: Path) -> None:
        """In this order, since another thread asks for the rows of whatever is finished."""
        self._row_counts[partition] = file.stat().st_size // 8
        self.finished[partition] = file

    def row_count(self, partitions: Iterable[int]) -> int:
        return sum(self._row_counts[partition] for partition in partitions)

    def rows(self, partitions: Iterable[int]) -> Iterator[np.ndarray]:
        for partition in partitions:
            yield from _pieces(self.finished[partition])

    def has_partitions(self) -> bool:
        return any(_PARTITION.fullmatch(file.name) for file in self.path.iterdir())


@contextmanager
def work_folder(output: Path) -> Iterator[WorkFolder]:
    """Hold the folder for one run. It is removed at the end, unless a failure leaves partitions to resume."""
    folder = WorkFolder(Path(f"{followed(output)}.work"))
    try:
        folder.path.mkdir(exist_ok=True)
        lock = folder.job_file.open("a")
    except OSError as error:
        raise InputError(output, f"cannot be written ({error.strerror}). Choose another folder.") from None
    with lock:
        if not try_claim(lock):
            raise InputError(output, "another comparison is writing it. Wait, or choose another name.")
        try:
            remove_matching(folder.path, _UNFINISHED)
            yield folder
            remove_matching(folder.path, _PARTITION)
        except BaseException as error:
            if folder.finished:
                error.add_note(
                    f"Finished work is kept in {folder.path}; the same command goes on from there."
                )
            raise
        finally:
            remove_matching(folder.path, _UNFINISHED)
            if not folder.has_partitions():
                folder.job_file.unlink()
                with suppress(OSError):  # it holds files that are not ours
                    folder.path.rmdir()


def _pieces(path: Path) -> Iterator[np.ndarray]:
    with path.open("rb") as file:
        while len(piece := np.fromfile(file, np.int64, _PIECE_ROWS)):
            yield piece


def _checksum(path: Path) -> int:
    checksum = 0
    for piece in _pieces(path):
        checksum = zlib.crc32(piece.data, checksum)
    return checksum
