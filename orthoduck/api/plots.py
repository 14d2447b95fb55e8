"""The report, single plots, and length distributions."""

import logging
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna, require_ems
from orthoduck.api.choices import check_choice
from orthoduck.database.schema import holds_groups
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
    from orthoduck.report.groups.plots import Figure
    from orthoduck.report.plot import Plot

_PAIR_KINDS = ["dot", "nems", "coverage", "lengths"]
_FOLDER_KINDS = ["species-tree", "presence", "riparian", "gene-tree"]
_NO_NEMS = (
    "the comparison found no match, so there is nothing to show. Compare again with a lower --min-length."
)
_NO_DNA = "A dot plot of proteomes needs orthologs with positions, which --genes1 and --genes2 give."
_ONLY_DOTS = "Proteomes with positions have a plot of the kind `dot`."
_NOT_FOR_A_FOLDER = (
    "this database holds the groups of many genomes. Its plots are species-tree, presence, riparian and "
    "gene-tree, which take --genome and --group. For the other plots and options, `orthoduck compare` a pair."
)
_NOT_FOR_A_PAIR = (
    "this database holds a pair. Its plots are dot, nems, coverage and lengths. "
    "The others, with --genome and --group, are for the groups.duckdb of `orthoduck groups`."
)


class PlotMethods(ComparisonFile):
    def report(self, output: PathLike | None = None, *, force: bool = False) -> Path:
        """Write the results as one HTML page that needs no network, and return its path.

        `output` defaults to the database's, ending in .html; for groups.duckdb it is report.html beside it.
        An earlier report is replaced; any other file only with `force`, and a database or an input never.
        """
        if output is not None and Path(output).suffix.lower() in (".pdf", ".png", ".svg"):
            raise InputError(output, "the report is a web page. Name an .html file, or use `orthoduck plot`.")
        with self._reading_any() as database:
            if holds_groups(database):
                from orthoduck.report.groups.page import rewrite_groups_page

                return rewrite_groups_page(database, None if output is None else Path(output), force)
            from orthoduck.report import page

            output = self.path.with_suffix(".html") if output is None else Path(output)
            shown = page.write_report(database, output, force).shown
        if shown["has_dna"] and not shown["facts"]["nems"]:
            logging.getLogger("orthoduck").warning(f"{self.path}: {_NO_NEMS}")
        return output

    def plot(
        self,
        kind: str | None = None,
        *,
        region1: str | None = None,
        region2: str | None = None,
        blocks: bool = True,
        min_length: int = 0,
        genomes: str | Iterable[str] = (),
        group: str | None = None,
    ) -> "Plot | Figure":
        """A plot that shows in a notebook. Its `save(path)` writes SVG, PNG or PDF.

        Args:
            kind: for a pair "dot" (the default), "nems", "coverage" or "lengths". The dot plot draws the
                orthologs, or without them the nems; "nems" draws those in any case. For a set of genomes
                "species-tree" (the default), "presence", "riparian" or "gene-tree".
            region1, region2: for the first three, a sequence, or a part like "chr1:1001-2000" (from 1).
            blocks: whether the dot plot shows synteny blocks.
            min_length: for "lengths", the shortest match to count and fit.
            genomes: the genomes to draw, or inner nodes for their clades. "riparian" keeps their order, and
                "species-tree" draws the smallest clade that holds them.
            group: for "gene-tree", an orthogroup, or the id or name of one of its genes.
        """
        if kind is not None:
            check_choice("kind", kind, _PAIR_KINDS + _FOLDER_KINDS)
        chosen = [genomes] if isinstance(genomes, str) else list(map(str, genomes))
        with self._reading_any() as database:
            if holds_groups(database):
                if kind in _PAIR_KINDS or (region1, region2, blocks, min_length) != (None, None, True, 0):
                    raise InputError(self.path, _NOT_FOR_A_FOLDER)
                return _folder_plot(database, kind, chosen, group)
            if kind in _FOLDER_KINDS or chosen or group is not None:
                raise InputError(self.path, _NOT_FOR_A_PAIR)
            return _pair_plot(database, kind or "dot", (region1, region2), blocks, min_length)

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


def _pair_plot(
    database: Database, kind: str, regions: tuple[str | None, str | None], blocks: bool, min_length: int
) -> "Plot":
    from orthoduck.report import length_chart, plot

    if kind == "lengths" and regions != (None, None):
        raise OrthoduckError("Lengths are plotted for whole genomes. Leave out the regions.")
    if kind != "lengths" and min_length:
        raise OrthoduckError(f"The {kind} plot has no cutoff. Leave out the minimum length.")
    if kind == "dot" and (of_genes := plot.gene_plot(database, regions, blocks)):
        return plot.Plot(of_genes, database.rows("exports/inputs"))
    require_dna(database, _NO_DNA if kind == "dot" else _ONLY_DOTS)
    _require_nems(database)
    if kind in ("dot", "nems"):
        chart = plot.nem_plot(database, regions, blocks)
    elif kind == "coverage":
        chart = plot.coverage_plot(database, regions)
    else:
        chart = length_chart.length_chart(_distributions(database, None, min_length))
    return plot.Plot(chart, database.rows("exports/inputs"))


def _folder_plot(database: Database, kind: str | None, genomes: list[str], group: str | None) -> "Figure":
    from orthoduck.report.groups import plots

    kind = kind or ("species-tree" if group is None else "gene-tree")
    if kind == "gene-tree" and group is None:
        raise OrthoduckError(
            "A gene tree needs --group: an orthogroup such as OG0000012, or one of its genes."
        )
    if kind == "gene-tree" and genomes:
        raise OrthoduckError("A gene tree shows all genes of its orthogroup. Leave out --genome.")
    if kind != "gene-tree" and group is not None:
        raise OrthoduckError(f"--group chooses a gene tree, and this plot is {kind}. Leave it out.")
    return plots.draw(database, kind, genomes, group)


def _require_nems(database: Database) -> None:
    if not database.value("report/census"):
        raise InputError(database.path, _NO_NEMS)


def _distributions(database: Database, matches: str | None, min_length: int) -> dict[str, Distribution]:
    if min_length < 0:
        raise OrthoduckError(f"The minimum length cannot be negative, as {min_length} is.")
    if matches == "em":
        require_ems(database)
    return choose_distributions(database, matches, min_length)
