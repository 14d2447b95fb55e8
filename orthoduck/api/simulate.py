"""`orthoduck.simulate`: test the method on genomes whose history is known."""

import math
import numbers
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from orthoduck.api.base import check_choice
from orthoduck.errors import OrthoduckError
from orthoduck.readers.streams import PathLike
from orthoduck.runtime.resources import RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY, Resources
from orthoduck.simulation import files
from orthoduck.simulation.experiment import Experiment
from orthoduck.simulation.model import Model
from orthoduck.simulation.scoring import Scorer

if TYPE_CHECKING:
    from orthoduck.report.plot import Plot

_RATIOS = (math.inf, 0.1, 0.01, 0)
_DISTANCES = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9)
_HELD_BYTES_PER_SITE = 11  # three genomes, and the ancestry of two
_WORKING_BYTES_PER_SITE = 12  # at the least, to compare them or to write their truth


@dataclass(frozen=True, eq=False)
class Simulation:
    """The results of `orthoduck.simulate`."""

    scores: pd.DataFrame  # a row for each regime and distance
    repeats: pd.DataFrame  # the lengths of the ancestor's repeats as it grew

    def plot(self, kind: str = "nems") -> "Plot":
        """A plot that shows in a notebook. Its `save(path)` writes SVG, PNG or PDF.

        Args:
            kind: "nems", "mums", "chains", "overlaps" or "repeats".
        """
        from orthoduck.report.plot import Plot
        from orthoduck.simulation import figures

        chart = figures.draw(check_choice("kind", kind, figures.FIGURES), self.scores, self.repeats)
        return Plot(chart)


def simulate(
    output: PathLike | None = None,
    *,
    length: float = 1_000_000,
    ratios: float | Iterable[float] | None = None,
    distances: float | Iterable[float] | None = None,
    seed: int = 0,
    duplication_length: int = 1000,
    overwrites: float = 5,
    min_length: int = 20,
    genomes: bool = False,
    threads: int | None = None,
    memory: int | str | None = None,
    force: bool = False,
    progress: Callable[[str, float | None], None] | None = None,
) -> Simulation:
    """Evolve pairs of genomes by duplication and substitution, and score their matches against the truth.

    Args:
        output: a folder for the tables and figures.
        length: the bases of each genome; the paper has 10**8.
        ratios: duplications per substitution after the split; by default inf, 0.1, 0.01 and 0.
        distances: the shares of the genome that lineal orthologs should leave uncovered; by default eight.
        seed: the same seed and parameters give the same genomes.
        duplication_length: the bases that a duplication overwrites.
        overwrites: how often each site of the ancestor is overwritten, on average, before the split.
        min_length: the shortest match.
        genomes: also write the genomes and their true history to `output`.
        threads, memory, progress: as for `compare`.
        force: write into `output` even if it holds files.
    """
    model = Model(
        length=_whole("length", length),
        duplication_length=_whole("duplication length", duplication_length),
        overwrites=_number("The overwrites a site", overwrites),
        min_length=_whole("minimum length", min_length),
        seed=_whole("seed", seed),
        ratios=_distinct("A ratio", _RATIOS if ratios is None else ratios),
        distances=tuple(sorted(_distinct("A distance", _DISTANCES if distances is None else distances))),
    )
    if genomes and output is None:
        raise OrthoduckError("The genomes need a folder to be written to. Name one with --output.")
    resources = _left_for_comparing(Resources.choose(threads, memory), model.length)
    folder = None if output is None else Path(output)
    if folder:
        files.prepare_folder(folder, force)
    with tempfile.TemporaryDirectory(prefix=".orthoduck-", dir=folder) as scratch:
        scorer = Scorer(Path(scratch), model.min_length, resources)
        simulation = _run(Experiment(model, scorer, folder if genomes else None, progress), folder)
    if folder:
        _save_figures(simulation, folder)
    return simulation


def _run(experiment: Experiment, folder: Path | None) -> Simulation:
    """Tables are written as they grow, so an interrupted run keeps its finished rows."""
    ancestor, repeats = experiment.grow_ancestor()
    if folder:
        files.write_parameters(folder, experiment.model)
        files.write_table(folder / "repeats.tsv", repeats)
    rows = []
    for ratio in experiment.model.ratios:
        for row in experiment.diverge(ancestor, ratio):
            rows.append(row)
            if folder:
                files.write_table(folder / "scores.tsv", pd.concat(rows))
    return Simulation(pd.concat(rows, ignore_index=True), repeats)


def _save_figures(simulation: Simulation, folder: Path) -> None:
    from orthoduck.simulation.figures import FIGURES

    for figure in FIGURES:
        for ending in ("svg", "png"):
            simulation.plot(figure).save(folder / f"{figure}.{ending}")


def _left_for_comparing(resources: Resources, length: int) -> Resources:
    held, working = length * _HELD_BYTES_PER_SITE, length * _WORKING_BYTES_PER_SITE
    resources.require(RUNTIME_MEMORY + 2 * SMALLEST_DATABASE_MEMORY + held + working, f"for {length:,} bases")
    return Resources(resources.threads, resources.memory - held)


def _whole(name: str, value: float) -> int:
    if not isinstance(value, numbers.Real) or value % 1 != 0:
        raise OrthoduckError(f"The {name} must be a whole number, not {value!r}.")
    return int(value)


def _number(subject: str, value: float) -> float:
    if not isinstance(value, numbers.Real):
        raise OrthoduckError(f"{subject} must be a number, not {value!r}.")
    return float(value)


def _distinct(subject: str, values: float | Iterable[float]) -> tuple[float, ...]:
    listed = values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    return tuple(dict.fromkeys(_number(subject, value) for value in listed))
