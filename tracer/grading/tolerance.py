"""Every allowance that marking makes. No other stage has a tolerance of its own."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from tracer.core.function import Array
from tracer.core.numbers import EPS

TIE = 1e-12  # values that differ by less than this share are equal on paper
_SHORT_RATIO = 5e-5  # of the width: the most that 0.618 for the golden ratio can move a probe
_ROUGH_ZERO = 0.005  # what "≈ 0" may stand for


class Cell(NamedTuple):
    row: int  # among the data rows, from 1
    column: int
    text: str
    value: float
    unit: float  # of the column's last place
    slack: float  # how far off it may be, and still be right to the digits written

    def is_right(self, right: float, spread: float = 0.0) -> bool:
        """Whether this is `right`, rounded or cut short, give or take `spread`."""
        error = abs(self.value - right) - spread - TIE * abs(right)
        return error <= self.slack or (abs(self.value) < abs(right) and error < 0.99 * self.unit)

    def resembles(self, right: float) -> bool:
        """Near enough to tell where the figure came from; never used to pass it."""
        return abs(self.value - right) <= 5 * self.unit

    @property
    def is_telling(self) -> bool:
        """A figure that is all but 0 looks like every small quantity."""
        return abs(self.value) > 5 * self.unit

    @property
    def blur(self) -> float:
        """How far the figure that the student carried on may be from this one."""
        return min(self.unit, 0.01) / 2


def look_alike(figures: list[Cell], rights: Array, blurs: Array | float = 0.0) -> Array:
    """For recognising a column: whether each figure could be each row of `rights`, by hand."""
    values = np.array([figure.value for figure in figures])
    reach = np.array([max(2 * f.slack, f.unit) for f in figures]) + 5e-4 * np.abs(values)
    with np.errstate(invalid="ignore"):
        return np.asarray(np.abs(rights - values) <= reach + blurs, dtype=np.float64)


def precisions(numbers: Mapping[int, Decimal], rough: set[int]) -> dict[int, tuple[float, float]]:
    """The unit and the slack of each figure of a column."""
    places = {n: int(number.as_tuple().exponent) for n, number in numbers.items()}
    finest = min(places.values(), default=0)
    digits = max((len(number.as_tuple().digits) for number in numbers.values()), default=0)
    found = {}
    for n, number in numbers.items():
        # Spreadsheets drop trailing zeros, so the column tells the precision better than the cell.
        by_column = max(finest, number.adjusted() - digits + 1 if number else finest)
        place = min(places[n], by_column, -1)
        unit = max(10.0**place, 1e-300)
        # Hand work may miss the third or a later place by one; the first two must be rounded right.
        slack = max(unit if place < -2 else unit / 2, 10.0 ** places[n] / 2 if places[n] < 0 else 0)
        found[n] = unit, max(slack, _ROUGH_ZERO if n in rough and not number else 0.0)
    return found


def short_ratio(width: float) -> float:
    return _SHORT_RATIO * width


def capped(spread: float, figure: Cell, size: float) -> float:
    """A formula that is badly conditioned must not excuse everything."""
    return min(spread, max(5 * figure.unit, 0.02 * size))


# The allowances for a program's calls.


def is_same_value(theirs: float, right: float, size: float, is_slope: bool = False) -> bool:
    """Allows 2.71828 for e, a value that is rounded, and a slope that is taken by differences."""
    share = 5e-3 if is_slope else 1e-5
    return abs(theirs - right) <= share * (abs(right) + size) or _is_rounded(theirs, right)


def _is_rounded(theirs: float, right: float) -> bool:
    return abs(theirs - right) < 1e-3 and any(theirs == round(right, n) for n in range(3, 13))


def call_reach(spacing: float, is_differenced: bool = False) -> float:
    """How far a call may be from its point, whose nearest neighbour is `spacing` away.

    It admits 0.618 and 0.333; and more where a slope is only a difference quotient.
    """
    return spacing * (3e-2 if is_differenced else 1.5e-3)


def is_call_at(x: float, point: float, reach: float, unit: float) -> bool:
    """`unit` is that of the last place of x, if x was printed."""
    printed = min(5 * unit, max(unit, 50 * reach))
    return abs(x - point) <= reach + printed + 8 * EPS * abs(point) or _is_rounded(x, point)


def is_among(x: float, points: Iterable[float]) -> bool:
    return any(math.isclose(x, point, rel_tol=8 * EPS) for point in points)


def is_blurred(spacing: float, size: float, unit: float, fits_values: bool) -> bool:
    """Whether points this close are placed by rounding. A fit to values loses half the digits."""
    return spacing < max(size * (1e-4 if fits_values else 1e-7), 20 * unit)


def may_be_least_step(theirs: float, right: float | None, size: float) -> bool:
    """A safeguarded method with a wider tolerance takes no step shorter than that."""
    return abs(theirs) < 0.01 * size and (right or 0.0) < 0.01 * size
