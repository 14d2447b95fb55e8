"""Length distributions on two pairs of axes: an exponential is straight on one, a power law on the other."""

import altair as alt
import numpy as np
import pandas as pd

from orthoduck.report.drawing import GREEN, finish, source
from orthoduck.report.lengths import EXPONENTIAL, LAW_OF_CLASS, Distribution

_BINS = 60
_COLOURS = {"nem": GREEN, "em": "#8e4ea8"}


def binned(name: str, seen: Distribution) -> pd.DataFrame:
    """Matches per base of length, seen and fitted, in bins that widen so that the tail stays readable."""
    edges = np.unique(np.geomspace(seen.min_length, seen.lengths[-1] + 1, _BINS + 1).round())
    counts, widths = np.histogram(seen.lengths, edges, weights=seen.matches)[0], np.diff(edges)
    density = np.where(counts > 0, counts / widths, np.nan)
    label, fitted = f"{name}s", np.full(len(widths), np.nan)
    if fit := seen.fit(LAW_OF_CLASS[name]):
        fitted = -np.diff(fit.share_from(edges)) * seen.matches.sum() / widths
        fitted[fitted < np.nanmin(density) / 3] = np.nan  # or the curve would stretch the axis without end
        label += (
            f": exponential, falling by e every {-1 / fit.parameter:,.1f} bases"
            if fit.law == EXPONENTIAL
            else f": power law of exponent {fit.parameter:.2f}"
        )
    middles = np.sqrt(edges[:-1] * (edges[1:] - 1))
    return pd.DataFrame({"series": label, "length": middles, "seen": density, "fitted": fitted})


def length_chart(distributions: dict[str, Distribution]) -> alt.TopLevelMixin:
    tables = {name: binned(name, seen) for name, seen in distributions.items() if len(seen.lengths)}
    colour = alt.Color(
        "series:N",
        scale=alt.Scale(
            domain=[table["series"].iloc[0] for table in tables.values()],
            range=[_COLOURS[name] for name in tables],
        ),
        legend=alt.Legend(title=None, orient="bottom", labelLimit=0, symbolOpacity=1, columnPadding=24),
    )

    def panel(title: str, scale: alt.Scale) -> alt.LayerChart | alt.FacetChart:
        def layer(field: str) -> alt.Chart:
            return (
                alt.Chart(source("bins"))
                .transform_filter(f"datum.{field} > 0")
                .encode(
                    x=alt.X("length:Q", title="Length (bases)", scale=scale, axis=alt.Axis(tickCount=6)),
                    y=alt.Y(
                        f"{field}:Q",
                        title="Matches of each length",
                        scale=alt.Scale(type="log"),
                        axis=alt.Axis(format=",~g", tickCount=6),
                    ),
                    color=colour,
                )
            )

        details = [
            alt.Tooltip("length:Q", format=",.0f"),
            alt.Tooltip("seen:Q", title="matches", format=",.3~r"),
        ]
        points = layer("seen").mark_circle(size=28, opacity=0.75).encode(tooltip=details)
        heading = alt.Title(title, fontSize=12, fontWeight="normal")
        return alt.layer(
            layer("fitted").mark_line(strokeWidth=1.5), points, title=heading, width=410, height=290
        )

    chart = alt.hconcat(
        panel("An exponential is straight here", alt.Scale(type="linear")),
        panel("A power law is straight here", alt.Scale(type="log", nice=False, padding=10)),
        spacing=30,
    )
    return finish(chart, bins=pd.concat(tables.values()))
