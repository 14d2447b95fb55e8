"""Load the finished partitions into the database, in order."""

import threading
from datetime import UTC, datetime

import numpy as np

from orthoduck.core.columns import Segments
from orthoduck.core.text import DNA, Text
from orthoduck.database.genomes import store_genomes
from orthoduck.database.occurrences import load_occurrences
from orthoduck.database.schema import PAIR
from orthoduck.database.steps import Database
from orthoduck.jobs.job import Job
from orthoduck.jobs.work_folder import WorkFolder
from orthoduck.readers.genomes.genome import Genome
from orthoduck.runtime.progress import Advance
from orthoduck.version import __version__

FEWEST_ROWS, MOST_ROWS = 100_000, 700_000  # of a step: each has a fixed cost
_BASES_PER_ROW, _POLL_SECONDS = 400, 0.02


def store_job(job: Job, genomes: list[Genome], database: Database) -> None:
    """The parameters, and all of the genomes but their bases."""
    database.apply(
        "database/genomes/store_comparison",
        format_version=PAIR.version,
        tool_version=__version__,
        created_at=datetime.now(UTC).replace(tzinfo=None),
        min_length=job.min_length,
        keep=job.keep,
        strands=job.strands,
        engine=job.engine,
    )
    store_genomes(database, genomes, job.selections)
    database.apply(
        "database/schema/pair/ems/kept" if job.keep == "all" else "database/schema/pair/ems/withheld"
    )
    database.apply("database/schema/pair/ems/describe")


class Loader:
    def __init__(self, database: Database, genomes: list[Genome], text: Text, folder: WorkFolder) -> None:
        self.database, self.text, self.folder = database, text, folder
        one, two = genomes
        self.segments = Segments(
            np.concatenate([one.segments.sequence, two.segments.sequence + len(one.names)]),
            np.concatenate([one.segments.start, two.segments.start]),
        )
        self._step_rows = min(MOST_ROWS * database.threads, max(FEWEST_ROWS, text.size // _BASES_PER_ROW))
        self._next_partition = self._next_id = 0

    def load_until(self, ended: threading.Event) -> None:
        """Load the next partitions whenever enough of them are finished."""
        while not ended.is_set():
            if partitions := self._ready_partitions():
                self._load(partitions, lambda rows: None)
            else:
                ended.wait(_POLL_SECONDS)

    def rows_left(self) -> int:
        return self.folder.row_count(range(self._next_partition, len(self.folder.finished)))

    def finish(self, advance: Advance) -> None:
        self._load(range(self._next_partition, len(self.folder.finished)), advance)

    def _ready_partitions(self) -> range:
        """The next partitions in order, if enough of them are finished to make a step."""
        stop, rows = self._next_partition, 0
        while rows < self._step_rows and stop in self.folder.finished:
            stop, rows = stop + 1, rows + self.folder.row_count([stop])
        return range(self._next_partition, stop) if rows >= self._step_rows else range(0)

    def _load(self, partitions: range, advance: Advance) -> None:
        self._next_id = load_occurrences(
            self.database,
            self.folder.rows(partitions),
            self.text,
            self.segments,
            alphabet=DNA,
            store_step="database/matches/store",
            first_id=self._next_id,
            on_rows=advance,
        )
        self._next_partition = partitions.stop
