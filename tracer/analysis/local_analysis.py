"""A close look at a function around one point, trusting no difference that rounding could make."""

import math
from enum import Enum
from typing import NamedTuple

from tracer.core.function import Function
from tracer.core.numbers import EPS, Span, middle

_REACH = 1e9  # times the scale: how far to look when there is no interval
_MOST_REFINEMENTS = 2200  # enough to halve any interval down to neighbouring floats

# Distances, as shares of the scale.
_FINEST = 1e-14
ROUNDING_WIDTH = 1e-9  # a level stretch shorter than this is only rounding
_APPROACH = (1e-8, 1e-11, _FINEST)  # each a thousand times nearer than the last
_OUTSIDE = 1e-5  # where the approach sets out from
_CLEAR_OF_POLE = 1e-4

_FINEST_OF_TOL = 1e-3
_REFINED = 0.01  # of the finest distance: where closing in ends
_BOLD_STRIDE = 16
_BEYOND_ROUNDING = 100  # times the margin
_STEADY_FALL = 0.9  # of the fall before: a logarithm keeps all of it, a cusp less
_LEAST_FALL = 1e-6  # of the height
_MORE_THAN_SLOPE = 0.01  # of the fall before: a plain slope keeps only a thousandth
_LAST_FALL = 0.1  # of the fall before: what is left for the point itself
_LASTING_GAP = 0.5  # of the gap seen from farthest away


class Slope(Enum):
    UP = "up"
    DOWN = "down"
    END = "level as far as the end of the interval"
    GAP = "level until f is undefined"
    LEVEL = "level as far as we look"


class FirstChange(NamedTuple):
    """The first real change on one side of a point."""

    slope: Slope
    level_to: float
    at: float


class LocalAnalysis:
    """The heights sign·f(x) between `ends`, so that what is sought is always a lowest point."""

    def __init__(self, f: Function, sign: int, ends: Span | None, tol: float) -> None:
        self.f, self.sign, self.ends, self.tol = f, sign, ends, tol
        self._heights: dict[float, float] = {}

    def of(self, f: Function, sign: int = 1) -> "LocalAnalysis":
        return LocalAnalysis(f, sign, self.ends, self.tol)

    def height(self, x: float) -> float:
        if x not in self._heights:
            self._heights[x] = self.sign * self.f(x)
        return self._heights[x]

    def scale(self, x: float) -> float:
        """The size against which a distance near `x` is large or small."""
        return max(abs(x), min(1.0, self.ends[1] - self.ends[0]) if self.ends else 1.0)

    def clip(self, x: float) -> float:
        return min(max(x, self.ends[0]), self.ends[1]) if self.ends else x

    def margin(self, x: float) -> float:
        """The least difference from the height at `x` that is not just rounding."""
        noise = self.f.noise_near(x)
        return 2 * noise if math.isfinite(noise) else 0.0

    def finest(self, x: float) -> float:
        return max(min(_FINEST_OF_TOL * self.tol, _FINEST * self.scale(x)), math.ulp(x))

    def edges(self, x: float) -> tuple[FirstChange, FirstChange]:
        margin = self.margin(x)
        return self._edge(x, -1, margin), self._edge(x, 1, margin)

    def _edge(self, x: float, side: int, margin: float) -> FirstChange:
        here, level_to, reach = self.height(x), x, self.finest(x)
        while _BOLD_STRIDE * reach < ROUNDING_WIDTH * self.scale(
            x
        ):  # bolder strides, while all is surely level
            if not abs(self.height(self.clip(x + side * _BOLD_STRIDE * reach)) - here) <= margin:
                break
            reach *= _BOLD_STRIDE
        while self.ends or reach < _REACH * self.scale(x):
            at = self.clip(x + side * reach)
            if at == level_to and self.ends and at in self.ends:
                return FirstChange(Slope.END, at, at)
            rise = self.height(at) - here
            if math.isnan(rise):
                return FirstChange(Slope.GAP, level_to, at)
            if abs(rise) > margin:
                return FirstChange(Slope.UP if rise > 0 else Slope.DOWN, level_to, at)
            level_to, reach = at, 2 * reach
        return FirstChange(Slope.LEVEL, level_to, level_to)

    def descend(self, x: float) -> float | None:
        """The bottom of the basin that holds `x`; None if the ground falls for ever."""
        left, right = self.edges(x)
        falling = [edge.at for edge in (left, right) if edge.slope is Slope.DOWN]
        if not falling:
            return self.lowest(left.at, x, right.at)
        a, b = x, min(falling, key=lambda at: (abs(at - x), self.height(at)))
        c, low, margin = b, self.height(b), self.margin(x)
        while self.ends or abs(c - x) < _REACH * self.scale(x):
            last, c = c, self.clip(x + 2 * (c - x))
            height = self.height(c)
            if c == last or not height <= low + margin + 4 * EPS * abs(low):
                return self.lowest(min(a, c), b, max(a, c))
            if height < low:
                a, b, low = b, c, height
        return b if abs(b - x) < self.scale(x) else None  # a plateau close by is a bottom

    def lowest(self, a: float, b: float, c: float) -> float:
        """Closes in on the lowest point of a ≤ b ≤ c, where b is the lowest known."""
        low = self.height(b)
        if a <= 0 <= c and self.height(0.0) < low:  # a search would near 0 only slowly
            b, low = 0.0, self.height(0.0)
        for _ in range(_MOST_REFINEMENTS):
            u = middle(b, c) if c - b >= b - a else middle(a, b)
            if u in (a, b, c) or c - a < _REFINED * self.finest(b):
                break
            if (height := self.height(u)) < low:
                a, b, c, low = (b, u, c, height) if u > b else (a, u, b, height)
            else:
                a, c = (a, u) if u > b else (u, c)
        return b

    def crossing(self, a: float, b: float) -> float:
        """Closes in on the sign change between a and b."""
        negative = self.f(a) < 0
        for _ in range(_MOST_REFINEMENTS):
            u = 0.0 if min(a, b) < 0 < max(a, b) else middle(a, b)
            if u in (a, b) or abs(b - a) < _REFINED * self.finest(u):
                break
            value = self.f(u)
            if value == 0 or not math.isfinite(value):
                return u
            a, b = (u, b) if (value < 0) == negative else (a, u)
        return min(a, b, key=lambda end: abs(self.f(end)))

    def _beside(self, x: float, share: float) -> float:
        return self.clip(x + share * self.scale(x))

    def _approach(self, x: float, side: int) -> list[float]:
        return [self.height(self._beside(x, side * share)) for share in _APPROACH]

    def is_bottomless(self, x: float) -> bool:
        """Whether the ground falls as much in each thousandfold approach to `x` as in the last."""
        return any(self._falls_for_ever(x, side) for side in (-1, 1))

    def _falls_for_ever(self, x: float, side: int) -> bool:
        far, near, nearest = self._approach(x, side)
        if nearest == -math.inf and math.isfinite(
            self.height(x + side * _CLEAR_OF_POLE * self.scale(x))
        ):
            return True
        fall = far - near
        if not near - nearest >= _STEADY_FALL * fall > _LEAST_FALL * abs(far):
            return False
        if fall < _MORE_THAN_SLOPE * (self.height(self._beside(x, side * _OUTSIDE)) - far):
            return False  # a slope, and then a jump
        if abs(self.height(x) - nearest) < _LAST_FALL * (near - nearest):
            return False  # it levels off at last: a narrow well
        return fall > _BEYOND_ROUNDING * self.margin(self._beside(x, side * _APPROACH[0]))

    def is_pole(self, x: float) -> bool:
        return self.is_bottomless(x) or self.of(self.f, -self.sign).is_bottomless(x)

    def is_jump(self, x: float) -> bool:
        """Whether the two sides of `x` stay apart, however close we look."""
        left, right = self._approach(x, -1), self._approach(x, 1)
        wide, narrow = abs(right[0] - left[0]), abs(right[2] - left[2])
        step = _FINEST * self.scale(x)
        stays = narrow > _LASTING_GAP * wide > 0
        return stays and wide > _BEYOND_ROUNDING * max(self.margin(x - step), self.margin(x + step))
