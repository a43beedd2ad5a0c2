"""Draws a `Lines` panel as text, for the convergence plot and the comparison plots."""

import math
from collections.abc import Iterable

from tracer.plot.model.axes import Range, Ticks, log_ticks, offset_text, ticks
from tracer.plot.model.panels import Lines, Mark
from tracer.plot.terminal.plot_area import GUTTER, Plot, x_axis
from tracer.plot.terminal.rows import Row


def series_chart(lines: Lines, width: int, height: int) -> list[Row]:
    """The plot with both axes. Each line is named at its end, so it can be read without colour."""

    def scaled(points: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
        if lines.is_log:  # zero has no logarithm
            return [(x, math.log10(y)) for x, y in points if 0 < y < math.inf]
        return [(x, y) for x, y in points if math.isfinite(y)]

    paths = [scaled(one.points) for one in lines.series]
    xs = Range.around([x for path in paths for x, _ in path], 0.02, least=1)
    ys = Range.around([y for path in paths for _, y in path], 0.05, least=1)
    plot = Plot(xs, ys, width, height - 2)
    ends: list[Mark] = []
    for one, path in zip(lines.series, paths, strict=True):
        shares = [(xs.share(x), ys.share(y)) for x, y in path]
        plot.draw([shares], lambda _, role=one.role: role)  # type: ignore[misc]
        ends += [Mark(x, y, one.label, one.role) for x, y in path[-1:] if one.label]
    marks = [mark._replace(y=y) for mark in lines.marks for _, y in scaled([mark[:2]])]
    plot.mark([*ends, *marks])
    most = max(height // 2, 2)
    y_ticks = log_ticks(ys, most) if lines.is_log else ticks(ys, most)
    if y_ticks.offset:
        plot.caption(offset_text(lines.y_name, y_ticks))
    x_ticks = ticks(xs, min((width - GUTTER) // 6, max(int(xs.size), 1)))
    whole = [(share, label) for share, label in x_ticks.marks if "." not in label]
    return [*plot.rows(y_ticks), *x_axis(Ticks("", whole), width)]
