"""Compare simulated genomes just as a user's would be, and score the matches in SQL."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from orthoduck.database.files import reading
from orthoduck.database.steps import Database
from orthoduck.jobs.job import Job
from orthoduck.jobs.pipeline import run_comparison
from orthoduck.runtime.resources import Resources
from orthoduck.simulation.files import write_fasta
from orthoduck.synteny.blocks import stage_blocks


@dataclass(frozen=True)
class Scorer:
    folder: Path  # for the files of one comparison at a time
    min_length: int
    resources: Resources

    def score(self, genomes: Sequence[np.ndarray], lineal: pd.DataFrame) -> pd.DataFrame:
        """One row: the conditional probabilities, given the intervals that neither lineage overwrote."""
        with self._compared(genomes) as database, database.staged(lineal=lineal):
            stage_blocks(database)
            database.execute("evaluation/overlaps/among_nems")
            database.execute("simulation/stage_matches")
            return database.frame("simulation/score", length=len(genomes[0]))

    def repeat_lengths(self, genome: np.ndarray) -> pd.DataFrame:
        """The matches between the halves: duplications land anywhere, so these are half of all repeats."""
        with self._compared(np.array_split(genome, 2)) as database:
            return database.frame("simulation/repeat_lengths")

    @contextmanager
    def _compared(self, genomes: Sequence[np.ndarray]) -> Iterator[Database]:
        paths = [self.folder / "genome1.fa", self.folder / "genome2.fa"]
        for path, bases in zip(paths, genomes, strict=True):
            write_fasta(path, bases)
        output = self.folder / "pair.duckdb"
        inputs = list(map(str, paths))
        run_comparison(Job(inputs, output, self.resources, self.min_length, keep="all", strands="forward"))
        with reading(output, self.resources) as database:
            yield database
        output.unlink()
