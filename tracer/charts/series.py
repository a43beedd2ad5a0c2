"""Figures plotted against a count: convergence, and the comparisons."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tracer.charts.axes import Range, Ticks, log_ticks, offset_text, ticks
from tracer.charts.plot import GUTTER, Mark, Plot, x_axis
from tracer.charts.rows import Row


class Series(NamedTuple):
    points: Sequence[tuple[float, float]]
    role: str = "curve"
    label: str = ""  # written on the line, so that colour is not the only signal


def logarithms(points: Sequence[tuple[float, float | None]]) -> list[tuple[float, float]]:
    """Zero has no logarithm, so such points are left out."""
    return [(x, math.log10(y)) for x, y in points if y and 0 < y < math.inf]


def series_chart(
    series: Sequence[Series], log: bool, width: int, height: int, marks: Sequence[Mark] = ()
) -> list[Row]:
    """With `log`, the heights are logarithms already. Later series are drawn over earlier ones."""
    points = [point for one in series for point in one.points]
    xs = Range.around([x for x, _ in points], 0.02, least=1)
    ys = Range.around([y for _, y in points], 0.05, least=1)
    plot = Plot(xs, ys, width, height - 2)
    ends: list[Mark] = []
    for one in series:
        finite = [(x, y) for x, y in one.points if math.isfinite(y)]
        path = [(xs.share(x), ys.share(y)) for x, y in finite]
        plot.draw([path], lambda _, role=one.role: role)  # type: ignore[misc]
        ends += [Mark(x, y, one.label, one.role) for x, y in finite[-1:] if one.label]
    plot.mark([*ends, *marks])
    most = max(height // 2, 2)
    y_ticks = log_ticks(ys, most) if log else ticks(ys, most)
    if y_ticks.offset:
        plot.caption(offset_text("f", y_ticks))
    x_ticks = ticks(xs, min((width - GUTTER) // 6, max(int(xs.size), 1)))
    whole = [(share, label) for share, label in x_ticks.marks if "." not in label]
    return [*plot.rows(y_ticks), *x_axis(Ticks("", whole), width)]
