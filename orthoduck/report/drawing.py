"""What the charts share: their look, their data, and an axis made of sequences."""

from typing import Any

import altair as alt
import pandas as pd

from orthoduck.report.layout import Axis

BLUE, ORANGE, GREEN, INK, MUTED = "#0b63b0", "#d9530b", "#1d8a70", "#1f2933", "#616e7c"
GREY, PALE_BLUE, PALE_ORANGE = "#a7b0ba", "#d3e3f1", "#f9e0d3"
FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"
_LABEL_ROOM, _TICK_ROOM = 9, 75  # pixels


def source(name: str) -> alt.NamedData:
    return alt.NamedData(name=name, format=alt.JsonDataFormat(type="json"))


def finish(chart: Any, **tables: pd.DataFrame) -> alt.TopLevelMixin:
    """Tables go in as JSON text, which Altair does not validate row by row, and which holds no `<`."""
    datasets = {
        name: table.to_json(orient="records").replace("<", r"\u003c") for name, table in tables.items()
    }
    return (
        chart.properties(datasets=datasets)
        .configure(font=FONT, background="white")
        .configure_view(stroke="#9aa5b1")
        .configure_axis(
            labelColor=MUTED, titleColor=INK, labelFontSize=11, titleFontSize=12, gridColor="#eef1f4"
        )
        .configure_legend(labelColor=INK, labelFontSize=12)
    )


def position(channel: str, field: str, axis: Axis) -> Any:
    scale = alt.Scale(domain=[axis.low, axis.high], nice=False, zero=False)
    return (alt.X if channel == "x" else alt.Y)(f"{field}:Q", scale=scale, axis=None)


def sequence_layers(channel: str, axis: Axis, view: str = "") -> list[alt.Chart]:
    """Borders, names and positions within sequences, wherever the present zoom leaves room for them.

    Vega-Lite's own axis would count from the start of the genome, not of the sequence.
    `view` names the enclosing chart, if that is one of several: Vega-Lite names its scales after it.
    """
    is_x, prefix = channel == "x", f"{view}_" if view else ""
    # The size is read from the scales, so that a page can fit the chart to a narrow screen.
    width, height = f"range('{prefix}x')[1]", f"range('{prefix}y')[0]"
    scale, pixels = prefix + channel, width if is_x else height
    low, high = f"domain('{scale}')[0]", f"domain('{scale}')[1]"
    per_pixel = f"(({high} - {low}) / {pixels})"
    seen = (
        alt.Chart(source(f"tracks{axis.genome}"))
        .transform_filter(f"min(datum.end, {high}) - max(datum.start, {low}) > 4 * {per_pixel}")
        .transform_calculate(low=f"max(datum.start, {low})", high=f"min(datum.end, {high})")
        .transform_calculate(
            room=f"(datum.high - datum.low) / {per_pixel}", at="(datum.low + datum.high) / 2"
        )
    )
    at = {channel: position(channel, "at", axis)}
    borders = seen.transform_fold(["start", "end"], as_=["edge", "at"]).mark_rule(
        color="#d5dbe1", strokeWidth=0.6, clip=True
    )
    # If one name along the top must slant, all do that it might run into.
    names = (
        seen.transform_filter(f"datum.room > {_LABEL_ROOM}")
        .transform_calculate(font_size="datum.room > 13 ? 11 : 9")
        .transform_calculate(spare="datum.room - 0.56 * datum.font_size * length(datum.name)")
        .transform_joinaggregate(least_spare="min(spare)")
        .mark_text(color=INK, fontSize=alt.expr("datum.font_size"), clip=False, **_name_style(is_x))
    )
    ticks = _ticks(seen, per_pixel)
    beside = {"y": _pixel(f"{height} + 3")} if is_x else {"x": alt.value(-3)}
    numbers: dict[str, Any] = {"baseline": "top", "dy": 5} if is_x else {"align": "right", "dx": -5}
    # The diagonal of a draft comes from that order, and must not be taken for conserved chromosomes.
    title_text = f"{axis.title} (contigs reordered)" if axis.is_reordered else axis.title
    title = alt.Chart(alt.InlineData(values=[{}])).mark_text(
        text=title_text, color=INK, fontSize=13, fontWeight="bold", clip=False, angle=0 if is_x else 270
    )
    return [
        borders.encode(**at),
        names.encode(
            text="name:N", **at, **({"y": alt.value(-8)} if is_x else {"x": _pixel(f"{width} + 8")})
        ),
        ticks.mark_tick(
            color=MUTED, size=6, thickness=1, clip=False, orient="vertical" if is_x else "horizontal"
        ).encode(**at, **beside),
        ticks.mark_text(color=MUTED, fontSize=10, clip=False, **numbers).encode(
            text="label:N", **at, **beside
        ),
        title.encode(x=_pixel(f"{width} / 2"), y=_pixel(f"{height} + 32"))
        if is_x
        else title.encode(x=_pixel("16 - padding.left"), y=_pixel(f"{height} / 2")),
    ]


def _pixel(expression: str) -> Any:
    return alt.value(alt.expr(expression))


def _name_style(is_x: bool) -> dict[str, Any]:
    if not is_x:
        return {"align": "left", "limit": alt.expr("padding.right - 10")}
    fits = "datum.least_spare > 0 || datum.spare > 80"
    return {
        "angle": alt.expr(f"{fits} ? 0 : 315"),
        "align": alt.expr(f"{fits} ? 'center' : 'left'"),
        "limit": alt.expr(f"{fits} ? 0 : 80"),
        "baseline": "bottom",
    }


def _ticks(seen: alt.Chart, per_pixel: str) -> alt.Chart:
    """Round positions, counted from the start of each sequence."""
    least = f"max({_TICK_ROOM} * {per_pixel}, 1)"
    return (
        seen.transform_filter(f"datum.room > {_TICK_ROOM}")
        .transform_calculate(unit=f"pow(10, floor(log({least}) / LN10))")
        .transform_calculate(
            step=f"datum.unit * ({least} <= 2 * datum.unit ? 2 : {least} <= 5 * datum.unit ? 5 : 10)"
        )
        .transform_filter("datum.end - datum.start > 1.5 * datum.step")  # or only a lone 0 would show
        .transform_calculate(
            place="sequence(ceil((datum.low - datum.start) / datum.step) * datum.step, "
            f"min(datum.high, datum.end - {_TICK_ROOM / 2} * {per_pixel}) - datum.start, datum.step)"
        )
        .transform_flatten(["place"])
        .transform_calculate(
            at="datum.start + datum.place",
            label="datum.place == 0 ? '0' : datum.step >= 1e5 ? format(datum.place / 1e6, ',') + ' Mb' : "
            "datum.step >= 1e3 ? format(datum.place / 1e3, ',') + ' kb' : format(datum.place, ',')",
        )
    )
