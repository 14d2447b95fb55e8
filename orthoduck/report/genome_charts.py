"""The charts along the genomes: the dot plots of genes and of nems, and the coverage. All zoom."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from orthoduck.report.coverage import window_width
from orthoduck.report.dots import Dots
from orthoduck.report.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE_BLUE,
    PALE_ORANGE,
    finish,
    position,
    sequence_layers,
    source,
)
from orthoduck.report.gene_dots import GeneDots
from orthoduck.report.layout import Axis

SIDE = 720
TRACK_WIDTH, TRACK_HEIGHT = 900, 110
_STRIP_WIDTH = 5  # pixels; the names of the sequences begin just beyond
_STRANDS = {"Same strand (+)": BLUE, "Opposite strand (-)": ORANGE}
_SYNTENIES = {"Same order": BLUE, "Inverted": ORANGE, "In no block": GREY}


def gene_chart(axes: list[Axis], dots: GeneDots | None) -> alt.TopLevelMixin:
    """Without `dots` the layers are empty, and the report's script fills them for each view."""
    finer = f"sqrt(width / {SIDE})"  # on a narrow screen
    # The pieces of a band overlap, so it is pale by its colour and not by transparency.
    blocks = (
        _boxes("blocks", axes, _SYNTENIES, "is_reverse")
        .mark_rule(strokeWidth=alt.expr(f"7 * {finer}"), strokeCap="round", clip=True, aria=False)
        .encode(color=_by_order(PALE_BLUE, PALE_ORANGE))
    )
    pairs = _boxes("pairs", axes, _SYNTENIES, "synteny").mark_rule(
        strokeWidth=alt.expr(f"(datum.synteny == 2 ? 2 : 3) * {finer}"),
        strokeCap="round",
        clip=True,
        aria=False,
    )
    chosen = (
        alt.Chart(source("chosen"))
        .mark_point(size=260, color=INK, strokeWidth=1.5, opacity=1, clip=True, aria=False)
        .encode(x=position("x", "x", axes[0]), y=position("y", "y", axes[1]))
    )
    tables = dict.fromkeys(("blocks", "pairs", "chosen"), pd.DataFrame())
    if dots:
        tables["blocks"] = _sloped(dots.blocks)
        tables["pairs"] = _sloped(dots.pairs.drop(columns=["gene_key1", "gene_key2"]))
    strips = [_block_strip(channel, axis) for channel, axis in zip("xy", axes, strict=True)]
    return _dot_chart(axes, [blocks, pairs, chosen, *strips], tables)


def _block_strip(channel: str, axis: Axis) -> alt.Chart:
    """The blocks as they cover one genome, along the top or the right edge.

    After hundreds of rearrangements a block is only a dot, and this is what shows that the dots add up.
    """
    ends, shown = f"datum.{channel}, datum.{channel}2", f"domain('{channel}')"
    along = {channel: position(channel, "low", axis), f"{channel}2": "high:Q"}
    if channel == "x":
        beside = {"y": alt.value(-_STRIP_WIDTH / 2)}
    else:
        beside = {"x": alt.value(alt.expr(f"width + {_STRIP_WIDTH / 2}"))}
    return (
        alt.Chart(source("blocks"))
        .transform_calculate(low=f"max(min({ends}), {shown}[0])", high=f"min(max({ends}), {shown}[1])")
        .transform_filter("datum.low < datum.high")
        .mark_rule(strokeWidth=_STRIP_WIDTH, clip=False, aria=False)
        .encode(color=_by_order(BLUE, ORANGE), **along, **beside)
    )


def _by_order(same: str, inverted: str) -> Any:
    return alt.value(alt.expr(f"datum.is_reverse ? '{inverted}' : '{same}'"))


def nem_chart(axes: list[Axis], dots: Dots | None) -> alt.TopLevelMixin:
    """Without `dots` the layers are empty, as for the genes."""

    def layer(name: str) -> alt.Chart:
        return _boxes(name, axes, _STRANDS, "is_reverse").encode(tooltip=["kind:N", "nems:Q", "bases:Q"])

    depth = alt.Scale(type="sqrt", domain=[0, 1], range=[0.08, 0.7], clamp=True)
    squares = (
        layer("squares")
        .transform_calculate(depth="datum.bases / max(datum.x2 - datum.x, datum.y2 - datum.y)")
        .mark_rect(clip=True, aria=False)
        .encode(opacity=alt.Opacity("depth:Q", scale=depth, legend=None))
    )
    blocks = layer("blocks").mark_rule(strokeWidth=7, opacity=0.2, clip=True, aria=False)
    lines = layer("lines").mark_rule(strokeWidth=1.5, strokeCap="round", clip=True, aria=False)
    tables = _nem_tables(dots) if dots else dict.fromkeys(("squares", "blocks", "lines"), pd.DataFrame())
    return _dot_chart(axes, [squares, blocks, lines], tables)


def _boxes(name: str, axes: list[Axis], colours: dict[str, str], field: str) -> alt.Chart:
    """A layer of marks that run from x, y to x2, y2. The number in `field` picks one of the colours."""
    legend = alt.Legend(
        title=None,
        orient="none",
        direction="horizontal",
        legendX=0,
        legendY=alt.expr("height + 46"),
        symbolOpacity=1,
        symbolType="circle",
        symbolSize=20,
        symbolStrokeWidth=5,
    )
    scale = alt.Scale(domain=list(colours), range=list(colours.values()))
    return (
        alt.Chart(source(name))
        .transform_calculate(kind=f"{list(colours)}[datum.{field}]")
        .encode(
            x=position("x", "x", axes[0]),
            x2="x2:Q",
            y=position("y", "y", axes[1]),
            y2="y2:Q",
            color=alt.Color("kind:N", scale=scale, legend=legend),
        )
    )


def _dot_chart(
    axes: list[Axis], layers: list[alt.Chart], tables: dict[str, pd.DataFrame]
) -> alt.TopLevelMixin:
    zoom = alt.selection_interval(name="zoom", bind="scales", encodings=["x", "y"])
    chart = alt.layer(
        *sequence_layers("x", axes[0]),
        *sequence_layers("y", axes[1]),
        layers[0].add_params(zoom),
        *layers[1:],
    ).properties(
        width=SIDE, height=SIDE, autosize="none", padding={"left": 84, "right": 112, "top": 72, "bottom": 70}
    )
    return finish(chart, tracks1=axes[0].tracks, tracks2=axes[1].tracks, **tables)


def _nem_tables(dots: Dots) -> dict[str, pd.DataFrame]:
    lines = dots.lines.rename(columns={"length": "bases"})
    lines = lines.assign(x2=lines["x"] + lines["bases"], y2=lines["y"] + lines["bases"], nems=1)
    return {"squares": dots.squares, "blocks": _sloped(dots.blocks), "lines": _sloped(lines)}


def _sloped(boxes: pd.DataFrame) -> pd.DataFrame:
    """On the opposite strand a line falls from left to right."""
    falls = boxes["is_reverse"] == 1
    return boxes.assign(
        y=np.where(falls, boxes["y2"], boxes["y"]), y2=np.where(falls, boxes["y"], boxes["y2"])
    )


def coverage_chart(axes: list[Axis], windows: list[pd.DataFrame]) -> alt.TopLevelMixin:
    tables = {}
    for axis, table in zip(axes, windows, strict=True):
        share = (table["covered"] / table["bases"].where(table["bases"] > 0)).round(4)
        tables[f"covered{axis.genome}"] = _steps(table["start"], share.fillna(0), axis)
        tables[f"gaps{axis.genome}"] = _steps(table["start"], share.isna() * 1, axis)
        tables[f"tracks{axis.genome}"] = axis.tracks
    chart = alt.vconcat(*map(_coverage_track, axes), spacing=115, bounds="flush").properties(
        autosize="pad", padding={"left": 10, "right": 10, "top": 10, "bottom": 10}
    )
    return finish(chart.resolve_scale(x="independent", y="independent"), **tables)


def _steps(starts: pd.Series, shares: pd.Series, axis: Axis) -> pd.DataFrame:
    """Where the height changes, and the right end of the last step."""
    changes = shares != shares.shift()
    return pd.DataFrame({"x": [*starts[changes], axis.high], "share": [*shares[changes], shares.iloc[-1]]})


def _coverage_track(axis: Axis) -> alt.LayerChart | alt.FacetChart:
    ticks = alt.Axis(format="%", values=[0, 0.5, 1], title=["Bases in nems", f"per {window_width(axis):,}"])
    height = alt.Y("share:Q", scale=alt.Scale(domain=[0, 1]), axis=ticks, stack=None)
    gaps, covered = (
        alt.Chart(source(f"{name}{axis.genome}"))
        .mark_area(interpolate="step-after", color=colour, clip=True, aria=False)
        .encode(x=position("x", "x", axis), y=height)
        for name, colour in (("gaps", "#e4e7eb"), ("covered", GREEN))
    )
    zoom = alt.selection_interval(name=f"zoom{axis.genome}", bind="scales", encodings=["x"])
    view = f"genome{axis.genome}"
    return alt.layer(gaps, covered.add_params(zoom), *sequence_layers("x", axis, view)).properties(
        name=view, width=TRACK_WIDTH, height=TRACK_HEIGHT
    )
