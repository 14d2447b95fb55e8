"""One simulation from start to end. Tables are written as they grow, so an interruption keeps its rows."""

import tempfile
from pathlib import Path

import pandas as pd

from orthoduck.runtime.progress import Listener
from orthoduck.runtime.resources import RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY, Resources
from orthoduck.simulation import files
from orthoduck.simulation.experiment import Experiment
from orthoduck.simulation.model import Model
from orthoduck.simulation.scoring import Scorer

_HELD_BYTES_PER_SITE = 11  # three genomes, and the ancestry of two
_WORKING_BYTES_PER_SITE = 12  # at the least, to compare them or to write their truth


def run_simulation(
    model: Model,
    budget: Resources,
    folder: Path | None,
    genomes: bool,
    force: bool,
    listener: Listener | None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The scores, and the lengths of the ancestor's repeats."""
    held, working = model.length * _HELD_BYTES_PER_SITE, model.length * _WORKING_BYTES_PER_SITE
    needed = RUNTIME_MEMORY + 2 * SMALLEST_DATABASE_MEMORY + held + working
    budget.require(needed, f"for {model.length:,} bases")
    if folder:
        files.prepare_folder(folder, force)
    with tempfile.TemporaryDirectory(prefix=".orthoduck-", dir=folder) as scratch:
        scorer = Scorer(Path(scratch), model.min_length, budget.holding(held))
        experiment = Experiment(model, scorer, folder if genomes else None, listener)
        ancestor, repeats = experiment.grow_ancestor()
        if folder:
            files.write_parameters(folder, model)
            files.write_table(folder / "repeats.tsv", repeats)
        rows = []
        for ratio in model.ratios:
            for row in experiment.diverge(ancestor, ratio):
                rows.append(row)
                if folder:
                    files.write_table(folder / "scores.tsv", pd.concat(rows))
    scores = pd.concat(rows, ignore_index=True)
    if folder:
        _save_figures(folder, scores, repeats)
    return scores, repeats


def _save_figures(folder: Path, scores: pd.DataFrame, repeats: pd.DataFrame) -> None:
    from orthoduck.report.plot import Plot
    from orthoduck.simulation.figures import FIGURES, draw

    for figure in FIGURES:
        for ending in ("svg", "png"):
            Plot(draw(figure, scores, repeats)).save(folder / f"{figure}.{ending}")
