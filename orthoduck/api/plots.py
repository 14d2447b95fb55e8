"""The report, single plots, and length distributions."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna, require_ems
from orthoduck.api.choices import check_choice
from orthoduck.database.steps import Database
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.readers.streams import PathLike
from orthoduck.report.lengths import (
    Distribution,
    choose_distributions,
    count_table,
    fit_table,
)

if TYPE_CHECKING:
    from orthoduck.report.plot import Plot

_NO_NEMS = (
    "the comparison found no match, so there is nothing to show. Compare again with a lower --min-length."
)
_NO_DNA = "A dot plot of proteomes needs orthologs with positions: compare with --genes1 and --genes2."
_ONLY_DOTS = "Proteomes with positions have a plot of the kind `dot`."


class PlotMethods(ComparisonFile):
    def report(self, output: PathLike | None = None, *, force: bool = False) -> Path:
        """Write the results as one HTML page that needs no network, and return its path.

        `output` defaults to the database's, ending in .html. An earlier report is replaced; any other
        file only with `force`, and a database or an input never.
        """
        from orthoduck.report import page

        output = self.path.with_suffix(".html") if output is None else Path(output)
        if output.suffix.lower() in (".pdf", ".png", ".svg"):
            raise InputError(output, "the report is a web page. Name an .html file, or use `orthoduck plot`.")
        with self._reading() as database:
            shown = page.write_report(database, output, force).shown
        if shown["has_dna"] and not shown["facts"]["nems"]:
            logging.getLogger("orthoduck").warning(f"{self.path}: {_NO_NEMS}")
        return output

    def plot(
        self,
        kind: str = "dot",
        *,
        region1: str | None = None,
        region2: str | None = None,
        blocks: bool = True,
        min_length: int = 0,
    ) -> "Plot":
        """A plot that shows in a notebook. Its `save(path)` writes SVG, PNG or PDF.

        Args:
            kind: "dot", "nems", "coverage" or "lengths". The dot plot draws the orthologs, or without them
                the nems; "nems" draws those in any case.
            region1, region2: for the first three, a sequence, or a part like "chr1:1001-2000" (from 1).
            blocks: whether the dot plot shows synteny blocks.
            min_length: for "lengths", the shortest match to count and fit.
        """
        from orthoduck.report import length_chart, plot

        check_choice("kind", kind, ["dot", "nems", "coverage", "lengths"])
        if kind == "lengths" and (region1, region2) != (None, None):
            raise OrthoduckError("Lengths are plotted for whole genomes. Leave out the regions.")
        if kind != "lengths" and min_length:
            raise OrthoduckError(f"The {kind} plot has no cutoff. Leave out the minimum length.")
        with self._reading() as database:
            if kind == "dot" and (of_genes := plot.gene_plot(database, (region1, region2), blocks)):
                return plot.Plot(of_genes, database.rows("exports/inputs"))
            require_dna(database, _NO_DNA if kind == "dot" else _ONLY_DOTS)
            _require_nems(database)
            if kind in ("dot", "nems"):
                chart = plot.nem_plot(database, (region1, region2), blocks)
            elif kind == "coverage":
                chart = plot.coverage_plot(database, (region1, region2))
            else:
                chart = length_chart.length_chart(_distributions(database, None, min_length))
            return plot.Plot(chart, database.rows("exports/inputs"))

    def lengths(self, matches: str | None = None, *, min_length: int = 0, fits: bool = False) -> pd.DataFrame:
        """The number of matches of each length, beside a fitted exponential (nems) or power law (ems).

        Args:
            matches: "nem" or "em". By default the nems, and the ems too if the comparison kept "all".
            min_length: the shortest match to count and fit. Raise it to leave out chance matches.
            fits: give each law's parameter and its distance from the counts, in place of the counts.
        """
        if matches is not None:
            check_choice("matches", matches, ["nem", "em"])
        with self._reading() as database:
            require_dna(database)
            _require_nems(database)
            distributions = _distributions(database, matches, min_length)
        return fit_table(distributions) if fits else count_table(distributions)


def _require_nems(database: Database) -> None:
    if not database.value("report/census"):
        raise InputError(database.path, _NO_NEMS)


def _distributions(database: Database, matches: str | None, min_length: int) -> dict[str, Distribution]:
    if min_length < 0:
        raise OrthoduckError(f"The minimum length cannot be negative, as {min_length} is.")
    if matches == "em":
        require_ems(database)
    return choose_distributions(database, matches, min_length)
