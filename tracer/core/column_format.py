"""Writes a table's column with one number of decimals, so that its points line up."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from tracer.core.numbers import ALL_DIGITS, plain

_LEAST_SHOWN = 3  # significant digits of the smallest number in a column
_MOST_EXTRA = (
    3  # digits that a column may grow by for its smallest number, before it takes exponents
)
_MOST_WHOLE = 9  # digits before the point


class ColumnFormat(NamedTuple):
    """So many decimals; with `is_scientific`, those of the number before the exponent."""

    decimals: int
    is_scientific: bool = False

    def write(self, value: float) -> str:
        if isinstance(value, int) or not math.isfinite(value):
            return plain(value)
        text = f"{value + 0.0:.{self.decimals}{'e' if self.is_scientific else 'f'}}"
        return text.lstrip("-") if float(text) == 0 else text


def column_format(values: Iterable[object], digits: int, gap: float | None = None) -> ColumnFormat:
    """The format that gives the largest of `values` about `digits` significant digits.

    Points on the x axis pass the least `gap` that must show. In any other column the smallest
    value must keep a few digits, and the column takes exponents if that would make it too wide.
    """
    numbers = [v for v in values if isinstance(v, float) and math.isfinite(v)]
    powers = [math.floor(math.log10(abs(x))) for x in numbers if x] or [0]
    high = max(powers)
    low = math.floor(math.log10(gap)) + 1 if gap else min(powers)
    decimals = max(digits - 1 - high, _LEAST_SHOWN - 1 - low, 0)
    shown = decimals + max(high, 0) + 1
    if high >= _MOST_WHOLE or shown > (ALL_DIGITS if gap else digits + _MOST_EXTRA):
        form = ColumnFormat(
            min(max(digits, high - low + 3), ALL_DIGITS) - 1 if gap else min(digits, 5) - 1, True
        )
    else:
        form = ColumnFormat(decimals)
    # Zeros at the end of every entry say nothing, as in bisection's 1.5000000 and 1.2500000.
    while form.decimals and all(
        float(form._replace(decimals=form.decimals - 1).write(x)) == x for x in numbers
    ):
        form = form._replace(decimals=form.decimals - 1)
    return form
