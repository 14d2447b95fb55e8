"""Grow one ancestor, and then let two lineages diverge from it in each regime."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from orthoduck.runtime.progress import Listener, stage
from orthoduck.simulation import files
from orthoduck.simulation.evolution import Lineage, random_bases
from orthoduck.simulation.model import ANCESTRAL_RATIO, Model, regime_name
from orthoduck.simulation.scoring import Scorer
from orthoduck.simulation.truth import lineal_intervals

_CHECKPOINTS = (50, 20, 10, 5, 2, 1)  # repeats are measured after 1/50, 1/20, ... of the ancestor's history


@dataclass(frozen=True)
class Experiment:
    model: Model
    scorer: Scorer
    genome_folder: Path | None  # where to keep the genomes and their truth, if anywhere
    listener: Listener | None

    def grow_ancestor(self) -> tuple[np.ndarray, pd.DataFrame]:
        """Its bases, and the lengths of its repeats along the way."""
        ancestor = Lineage(self.model, random_bases(self.model), ANCESTRAL_RATIO, stream=0)
        checkpoints = sorted({self.model.overwrites / part for part in _CHECKPOINTS})
        tables = []
        with stage("Growing the ancestor", self.listener, len(checkpoints)) as advance:
            for overwrites in checkpoints:
                ancestor.advance_to(self.model.events_to_overwrite(overwrites))
                tables.append(self.scorer.repeat_lengths(ancestor.bases))
                tables[-1].insert(0, "overwrites", overwrites)
                advance(1)
        if self.genome_folder:
            files.write_fasta(self.genome_folder / "ancestor.fa", ancestor.bases)
        return ancestor.bases, pd.concat(tables, ignore_index=True)

    def diverge(self, ancestor: np.ndarray, ratio: float) -> Iterator[pd.DataFrame]:
        """A row of scores at each distance, as the same two lineages move apart."""
        lineages = [Lineage(self.model, ancestor, ratio, stream) for stream in (1, 2)]
        regime = regime_name(ratio)
        with stage(f"Diverging at {regime}", self.listener, len(self.model.distances)) as advance:
            for distance in self.model.distances:
                events = self.model.events_to_reach(distance, ratio)
                for lineage in lineages:
                    lineage.advance_to(events)
                if self.genome_folder:
                    folder = self.genome_folder / f"ratio-{ratio}_distance-{distance}"
                    files.write_pair(folder, lineages, self.model)
                scores = self.scorer.score(
                    [lineage.bases for lineage in lineages], lineal_intervals(lineages)
                )
                copies = len(lineages[0].duplications())
                labels = {"regime": regime, "distance": distance}
                labels |= {"duplications": copies, "substitutions": events - copies}
                yield pd.DataFrame([labels]).join(scores)
                advance(1)
