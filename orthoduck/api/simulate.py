"""`orthoduck.simulate`: test the method on genomes whose history is known."""

import math
import numbers
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from orthoduck.api.choices import check_choice
from orthoduck.errors import OrthoduckError
from orthoduck.readers.streams import PathLike
from orthoduck.runtime.resources import Resources
from orthoduck.simulation.model import Model
from orthoduck.simulation.run import run_simulation

if TYPE_CHECKING:
    from orthoduck.report.plot import Plot

_RATIOS = (math.inf, 0.1, 0.01, 0)
_DISTANCES = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9)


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
    folder = None if output is None else Path(output)
    return Simulation(
        *run_simulation(model, Resources.choose(threads, memory), folder, genomes, force, progress)
    )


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
