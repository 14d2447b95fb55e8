"""A plot that shows in a notebook and saves for a paper, with no browser and no network."""

import dataclasses
import logging
from pathlib import Path
from typing import Any

import altair as alt
import vl_convert

from orthoduck.database.steps import Database
from orthoduck.errors import InputError
from orthoduck.exports.destination import output_draft
from orthoduck.exports.inputs import Inputs
from orthoduck.readers.streams import PathLike
from orthoduck.report.coverage import load_windows
from orthoduck.report.dots import choose_blocks, load_dots
from orthoduck.report.gene_dots import choose_pairs, load_gene_dots
from orthoduck.report.genome_charts import coverage_chart, gene_chart, nem_chart
from orthoduck.report.layout import has_draft, lay_out, start_plot
from orthoduck.report.vega import VEGA_LITE

FORMATS = (".svg", ".png", ".pdf")
LINES, BLOCKS = 20_000, 10_000  # more would make an SVG too heavy for a drawing program
Regions = tuple[str | None, str | None]


class Plot:
    """`chart` is the Altair chart, for restyling or for zooming in a notebook."""

    def __init__(self, chart: alt.TopLevelMixin, inputs: Inputs = ()) -> None:
        self.chart, self._inputs = chart, inputs

    def save(self, output: PathLike) -> Path:
        """Write SVG, PNG or PDF, as the name ends. A file of that name is replaced, unless it is an input."""
        path = Path(output)
        with output_draft(path, self._inputs) as draft:
            if path.suffix.lower() not in FORMATS:
                raise InputError(path, f"a plot's name must end in one of {', '.join(FORMATS)}.")
            draft.write_bytes(self._render(path.suffix.lower(), png_scale=3))
        return path

    def _render(self, ending: str, png_scale: int) -> bytes:
        spec: dict[str, Any] = self.chart.to_dict()
        if ending == ".svg":
            return vl_convert.vegalite_to_svg(spec, VEGA_LITE).encode()
        if ending == ".pdf":
            return vl_convert.vegalite_to_pdf(spec, VEGA_LITE)
        return vl_convert.vegalite_to_png(spec, VEGA_LITE, scale=png_scale)

    def _repr_png_(self) -> bytes:
        return self._render(".png", png_scale=1)


def gene_plot(database: Database, regions: Regions, blocks: bool) -> alt.TopLevelMixin | None:
    """The dot plot of the orthologs; None if there are none to draw and nems may stand in for them."""
    logger = logging.getLogger("orthoduck")
    has_nems = bool(database.value("report/census"))
    start_plot(database)
    if not choose_pairs(database):
        return None
    # As in the report, the blocks of nems order those contigs of a draft that have no ortholog.
    choose_blocks(database, wanted=has_nems and has_draft(database))
    axes = lay_out(database, regions)
    dots = load_gene_dots(database, axes)
    if dots.pairs.empty and has_nems:
        logger.info("No ortholog lies in these regions, so their nems are drawn.")
        return None
    if dots.pairs.empty:
        logger.warning("No ortholog lies in these regions, so the plot is blank.")
    return gene_chart(axes, dots if blocks else dataclasses.replace(dots, blocks=dots.blocks[:0]))


def nem_plot(database: Database, regions: Regions, blocks: bool) -> alt.TopLevelMixin:
    logger = logging.getLogger("orthoduck")
    start_plot(database)
    if reason := choose_blocks(database, blocks):
        logger.warning(reason)
    axes = lay_out(database, regions)
    dots = load_dots(database, axes, LINES, BLOCKS)
    if dots.lines.empty and dots.squares.empty:
        logger.warning("No nem lies in these regions, so the plot is blank.")
    if dots.all_blocks > len(dots.blocks):
        logger.info(f"The {len(dots.blocks):,} largest of {dots.all_blocks:,} synteny blocks are drawn.")
    return nem_chart(axes, dots)


def coverage_plot(database: Database, regions: Regions) -> alt.TopLevelMixin:
    start_plot(database)
    axes = lay_out(database, regions)
    return coverage_chart(axes, [load_windows(database, axis) for axis in axes])
