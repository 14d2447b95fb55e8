"""Gather the sections of a pair's report, and fill its template."""

import logging
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from orthoduck.database.steps import Database
from orthoduck.errors import InputError
from orthoduck.evaluation.alignments.concordance import net_concordance
from orthoduck.evaluation.references.concordance import measure
from orthoduck.report import vega
from orthoduck.report.coverage import covered_tracks, load_windows
from orthoduck.report.destination import report_draft
from orthoduck.report.dots import GRIDS, choose_blocks, load_dots, nems_are_quadratic
from orthoduck.report.gene_dots import choose_pairs, load_gene_dots
from orthoduck.report.genome_charts import coverage_chart, gene_chart, nem_chart
from orthoduck.report.layout import Axis, lay_out, start_plot
from orthoduck.report.length_chart import length_chart
from orthoduck.report.lengths import fit_table, load_distributions
from orthoduck.report.page_genes import columns_of, gene_data
from orthoduck.report.templates import pack, render_page
from orthoduck.runtime import limits

MAX_BYTES = 10**7
LINES, BLOCKS = 200_000, 20_000  # about 3 MB of the page
_DISPENSABLE = ("aliases", "descriptions")  # in the order in which they give way
_NET_MIN_LENGTH = 30


@dataclass
class Page:
    """`shown` goes to the template; `packed` holds what the page's script reads."""

    shown: dict[str, Any] = field(default_factory=dict)
    packed: dict[str, Any] = field(default_factory=dict)

    def html(self) -> bytes:
        """Only the genes' aliases and descriptions give way to MAX_BYTES, and the page then says so."""
        bundle = vega.bundle() if self.packed.keys() & {"gene-chart", "nem-chart"} else ""
        packed = {name: pack(value) for name, value in self.packed.items()}
        dispensable = [name for name in _DISPENSABLE if name in packed]
        for count in range(len(dispensable) + 1):
            left_out = dispensable[:count]
            kept = {name: data for name, data in packed.items() if name not in left_out}
            text = render_page("pair/page.html", kept, bundle, left_out=left_out, **self.shown).encode()
            if len(text) <= MAX_BYTES:
                return text
        logging.getLogger("orthoduck").warning(
            f"The report takes {len(text) / 1e6:.1f} MB, since it lists every gene."
        )
        return text


def write_report(database: Database, output: Path, force: bool) -> Page:
    with report_draft(output, database.rows("exports/inputs"), force) as draft:
        page = gather(database)
        draft.write_bytes(page.html())
    return page


def gather(database: Database) -> Page:
    start_plot(database)
    drawn_pairs = choose_pairs(database)
    database.execute("database/summary/stage_categories", min_length=0)
    facts = database.frame("database/summary/summary").iloc[0].dropna().to_dict()
    page = Page({"facts": facts, "database": database.path.name, "references": []})
    page.shown["has_dna"] = not database.value("database/proteomes")
    page.shown["no_blocks"] = choose_blocks(database, wanted=facts["nems"] > 0)
    page.shown["axes"] = axes = lay_out(database)
    page.packed["genomes"] = [{"title": axis.title, "tracks": columns_of(axis.tracks)} for axis in axes]
    if "orthologs" in facts:
        _add_genes(page, database)
        _add_references(page, database)
    if drawn_pairs:
        _add_gene_dots(page, database, axes)
    if facts["nems"]:
        _add_nem_dots(page, database, axes)
        _add_coverage(page, database, axes)
        distributions = load_distributions(database, ["nem", "em"] if "ems" in facts else ["nem"], 0)
        page.packed["length-chart"] = length_chart(distributions).to_dict()
        page.shown["fits"] = fit_table(distributions).dropna().to_dict("records")
    if "lifted_intact" in facts:
        page.shown["fates"] = database.frame("report/fates").to_dict("records")
        page.packed["fates"] = columns_of(database.frame("report/faulty_genes"))
    page.shown["net_min_length"] = shortest = max(_NET_MIN_LENGTH, facts["min_length"])
    can_list = not nems_are_quadratic(database)
    page.shown["alignments"] = [
        (name, net_concordance(database, name, shortest).to_dict("records") if can_list else None)
        for name, _ in database.rows("evaluation/alignments/names")
    ]
    return page


def _add_genes(page: Page, database: Database) -> None:
    page.packed |= gene_data(database)
    relations = [relation for relation, *_ in page.packed["families"]]
    page.shown["has_families"] = bool(relations)
    page.shown["split_models"] = relations.count("split model")
    page.shown["shares"] = database.frame("report/genes/shares").to_dict("records")
    page.shown["overview"] = database.frame("report/genes/overview").iloc[0].dropna().to_dict()


def _add_gene_dots(page: Page, database: Database, axes: list[Axis]) -> None:
    dots = load_gene_dots(database, axes)
    with database.staged(dot=dots.pairs):
        pairs = database.frame("report/genes/pair_rows")
    page.packed["gene-chart"] = gene_chart(axes, None).to_dict()
    page.packed["gene-dots"] = {"pairs": columns_of(pairs), "blocks": columns_of(dots.blocks)}


def _add_nem_dots(page: Page, database: Database, axes: list[Axis]) -> None:
    dots = load_dots(database, axes, LINES, BLOCKS)
    page.packed["nem-chart"] = nem_chart(axes, None).to_dict()
    page.packed["nem-dots"] = {
        "grids": GRIDS,
        **{name: columns_of(getattr(dots, name)) for name in ("lines", "squares", "blocks")},
    }
    page.shown["dots"] = dots


def _add_coverage(page: Page, database: Database, axes: list[Axis]) -> None:
    windows = [load_windows(database, axis) for axis in axes]
    page.packed["coverage-chart"] = coverage_chart(axes, windows).to_dict()
    for genome, axis, table in zip(page.packed["genomes"], axes, windows, strict=True):
        genome["tracks"] = columns_of(covered_tracks(axis, table))
    page.shown["covered"] = [table["covered"].sum() / table["bases"].sum() for table in windows]


def _add_references(page: Page, database: Database) -> None:
    is_listable = database.value("report/count_pairs") < limits.MANY_ROWS
    page.shown["methods"] = methods = ["best", *["all"] * is_listable, *["rbh"] * page.shown["has_dna"]]
    for (name,) in database.rows("evaluation/references/names"):
        try:
            page.shown["references"].append((name, _concordance(database, name, methods)))
        except InputError as error:  # the genes were replaced since
            logging.getLogger("orthoduck").warning(f"Left out of the report: {error}")


def _concordance(database: Database, reference: str, methods: list[str]) -> list[tuple[dict[Any, Any], ...]]:
    """Each row of the concordance table, for each method."""
    tables = [measure(database, reference, method).to_dict("records") for method in methods]
    return list(zip(*tables, strict=True))
