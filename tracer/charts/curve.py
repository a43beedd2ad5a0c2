"""A function sampled for drawing: its vertical range, and where it breaks."""

import math
from collections.abc import Iterable

import numpy as np

from tracer.charts.axes import Range, offset_text, ticks
from tracer.charts.plot import GUTTER, Mark, Plot, x_axis
from tracer.charts.raster import Path, paths_of
from tracer.charts.rows import Row, piece
from tracer.core.function import Array, Function
from tracer.core.numbers import EPS, middle

_SPIKE = 5  # a peak this many times the height of the rest is cut off
_MOST_BREAKS = 12


class Curve:
    def __init__(self, f: Function, span: Range, width: int, margin: float = 0.0) -> None:
        """What f does in the `margin` at either side does not set the vertical range."""
        self.f, self.span, self._width = f, span, width
        self._shares = np.linspace(0, 1, 2 * max(width - GUTTER, 2) + 1)
        self._inner = np.abs(self._shares - 0.5) <= 0.5 - margin
        self.xs = span.low + self._shares * span.size
        self.ys = f.sample(self.xs)
        finite = self.ys[np.isfinite(self.ys)]
        narrow = span.size < 1e-6 * abs(span.low)
        level = (
            len(finite) and finite.max() / 2 - finite.min() / 2 < 1e4 * EPS * np.abs(finite).max()
        )
        self._is_staircase = bool(narrow or level)
        if self._is_staircase:  # NumPy's last bit may differ from the one that the method saw
            self.ys = Function.sample(f, self.xs)

    def plot(self, height: int, wanted: Iterable[float] = (), needed: Iterable[float] = ()) -> Plot:
        """A plot that holds the `needed` heights, and those `wanted` ones that are not far off."""
        body = Range.around([*self._body(), *needed], least=1.0)
        ys = Range.around([*body, *body.near(wanted, 1.0)], margin=0.7 / max(height, 4))
        return Plot(self.span, ys, self._width, height - bool(ticks(ys, 2).offset))

    def _body(self) -> list[float]:
        """The lowest and highest values, but for spikes."""
        ys = np.clip(self.ys[np.isfinite(self.ys) & self._inner], -1e300, 1e300)
        if not len(ys):
            return []
        least, low, high, most = np.sort(ys)[[0, len(ys) // 12, -1 - len(ys) // 12, -1]].tolist()
        reach = high - low
        if reach == 0 or self._is_staircase:
            return [least, most]
        return [
            least if low - least < _SPIKE * reach else low - reach / 2,
            most if most - high < _SPIKE * reach else high + reach / 2,
        ]

    def paths(self, plot: Plot) -> list[Path]:
        heights = plot.ys.shares(self.ys)
        return paths_of(self._shares, heights, () if self._is_staircase else self._breaks(heights))

    def _breaks(self, heights: Array) -> list[int]:
        rises = np.nan_to_num(np.abs(np.diff(np.clip(heights, -0.1, 1.1))))
        steepest = np.argsort(-rises, kind="stable")[:_MOST_BREAKS]
        return [i for i in steepest.tolist() if rises[i] > 0.05 and self._is_torn(i)]

    def _is_torn(self, i: int) -> bool:
        """Whether the rise after sample `i` stays as large however closely one looks."""
        (a, b), (fa, fb) = self.xs[i : i + 2].tolist(), self.ys[i : i + 2].tolist()
        rise = abs(fb - fa)
        for _ in range(16):
            m = middle(a, b)
            fm = self.f(m)
            if not math.isfinite(fm):
                return True
            a, fa, b, fb = (a, fa, m, fm) if abs(fm - fa) > abs(fb - fm) else (m, fm, b, fb)
            if abs(fb - fa) < 0.7 * rise:
                return False
        return True


def finished(plot: Plot, name: str, always_name: bool = False) -> list[Row]:
    """The plot's rows, with its y labels, under a row for any offset that they need."""
    y_ticks = ticks(plot.ys, max(plot.grid.height // 2, 2))
    if y_ticks.offset:
        return [[piece(offset_text(name, y_ticks), "dim")], *plot.rows(y_ticks)]
    if always_name:
        plot.caption(name, "bold")
    return plot.rows(y_ticks)


def number_line(span: Range, variable: str, width: int) -> list[Row]:
    x_ticks = ticks(span, max((width - GUTTER) // 7, 3))
    offset = piece(offset_text(variable, x_ticks).rjust(width - 1), "dim")
    return x_axis(x_ticks, width) + ([[offset]] if x_ticks.offset else [])


def function_chart(
    f: Function, span: Range, marks: list[Mark], width: int, height: int
) -> list[Row]:
    """A curve with marked points and nothing else."""
    curve, below = Curve(f, span, width), number_line(span, f.variable, width)
    plot = curve.plot(height - len(below), needed=[m.y for m in marks if span.holds(m.x)])
    plot.draw(curve.paths(plot), lambda _: "curve")
    plot.mark(marks)
    return [*finished(plot, "f"), *below]
