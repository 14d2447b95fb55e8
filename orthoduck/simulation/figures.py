"""The figures of a simulation, as Altair charts."""

import altair as alt
import pandas as pd

_WIDTH, _HEIGHT = 270, 190
_TITLES = {
    "lo_given_nem": "P(lo | nem)",
    "nem_given_lo": "P(nem | lo)",
    "cop_given_em": "P(cop | em)",
    "em_given_cop": "P(em | cop)",
    "cop_given_nem_overlap": "P(cop | nem & overlap)",
    "overlap_given_nem_cop": "P(overlap | nem & cop)",
}
# Each panel has a title, and the column of each of its lines; several lines are told apart by dashes.
_Panel = tuple[str, dict[str, str]]


def _alone(*columns: str) -> list[_Panel]:
    return [(_TITLES[column], {"": column}) for column in columns]


def _beside_nems(name: str, column: str) -> list[_Panel]:
    return [
        ("Selectivity, P(lo | matches)", {"nems": "lo_given_nem", name: f"lo_given_{column}"}),
        ("Sensitivity, P(matches | lo)", {"nems": "nem_given_lo", name: f"{column}_given_lo"}),
    ]


_PANELS = {
    "nems": _alone("lo_given_nem", "nem_given_lo", "cop_given_em", "em_given_cop"),
    "mums": _beside_nems("MUMs", "mum"),
    "chains": _beside_nems("chained nems", "chained"),
    "overlaps": [
        *_alone("cop_given_nem_overlap", "overlap_given_nem_cop"),
        ("Share of nem bases", {"P(cop | nem)": "cop_given_nem", "P(overlap | nem)": "overlap_given_nem"}),
    ],
}
FIGURES = (*_PANELS, "repeats")


def draw(name: str, scores: pd.DataFrame, repeats: pd.DataFrame) -> alt.TopLevelMixin:
    if name == "repeats":
        return _repeats(repeats)
    return alt.concat(*(_panel(scores, *panel) for panel in _PANELS[name]), columns=2)


def _panel(scores: pd.DataFrame, title: str, lines: dict[str, str]) -> alt.LayerChart:
    points = pd.concat(
        scores[["regime", "uncovered"]].assign(line=line, probability=scores[column])
        for line, column in lines.items()
    )
    chart = alt.Chart(points.dropna(), width=_WIDTH, height=_HEIGHT).encode(
        alt.X("uncovered:Q", title="Share not covered by lineal orthologs").scale(domain=[0, 1]),
        alt.Y("probability:Q", title=title).scale(zero=False),
        alt.Color("regime:N", title="Regime").scale(domain=list(scores["regime"].unique())),
        tooltip=["regime:N", "uncovered:Q", "probability:Q"],
    )
    curves = chart.mark_line()
    if len(lines) > 1:
        dashes = alt.StrokeDash("line:N", title=None).scale(domain=list(lines))
        curves = curves.encode(strokeDash=dashes.legend(symbolType="stroke", symbolSize=500))
    return alt.LayerChart(layer=[curves, chart.mark_circle(opacity=1)])


def _repeats(repeats: pd.DataFrame) -> alt.Chart:
    return (
        alt.Chart(repeats, width=2 * _WIDTH, height=1.5 * _HEIGHT)
        .mark_line(point=True)
        .encode(
            alt.X("shortest:Q", title="Length, from this to twice this").scale(type="log", nice=False),
            alt.Y("repeats:Q", title="Matches between the ancestor's halves").scale(type="log"),
            alt.Color("overwrites:O", title="Overwrites a site").scale(scheme="viridis"),
            tooltip=["overwrites:Q", "shortest:Q", "longest:Q", "repeats:Q"],
        )
    )
