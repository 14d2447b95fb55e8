"""Align a gene's other proteins, along the alignment of its longest."""

import numpy as np

from orthoduck.lifting.aligning import align_chains
from orthoduck.lifting.chains import Anchors, Chains
from orthoduck.lifting.loci import Setting
from orthoduck.lifting.models import Model
from orthoduck.lifting.tracing import COLUMNS, RUN

_SHORTEST_PIN = 18  # bases


def align_isoforms(setting: Setting, models: list[Model]) -> None:
    """Adds to the events of each model."""
    wanted = [
        (model, template)
        for model in models
        if model.events
        for template in dict.fromkeys(model.unit.templates.values())
        if template != model.unit.template
    ]
    if not wanted:
        return
    guides = {model: _guides(model) for model in dict.fromkeys(model for model, _ in wanted)}
    rows = [guides[model] for model, _ in wanted]
    chains = Chains(Anchors.of_rows(np.concatenate(rows)), np.cumsum([0, *map(len, rows)]))
    chosen = np.array([template for _, template in wanted], np.int64)
    source, target, signals, threads = setting
    paths = align_chains(source.templates, chosen, chains, target.tracks, signals, threads)
    for number, (model, template) in enumerate(wanted):
        if paths.totals[number, COLUMNS]:
            model.events[template] = paths.events[paths.bounds[number] : paths.bounds[number + 1]]


def _guides(model: Model) -> np.ndarray:
    """The runs of the longest protein as anchors, and those of the chain that lie beyond them."""
    locus, exons, rows = model.locus, model.setting.source.exons(model.unit.template).tolist(), []
    for kind, start, end, letter in model.events[model.unit.template][::-1].tolist():
        for low, high, before in exons if kind == RUN else ():
            first, stop = max(3 * letter, before), min(3 * letter + end - start, before + high - low)
            if stop - first >= _SHORTEST_PIN:
                x, y = low + first - before, start + first - 3 * letter
                rows.append((locus.unit, locus.track, x, y, stop - first, 0, 0))
    anchors = locus.anchors
    chained = np.stack(anchors, axis=1)
    if not rows:
        return chained
    is_before, is_after = anchors.x + anchors.length < rows[0][2], anchors.x > rows[-1][2] + rows[-1][4]
    return np.concatenate([chained[is_before], rows, chained[is_after]])
