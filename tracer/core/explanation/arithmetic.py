"""Formats calculations with just enough digits for a student to redo them on a calculator."""

import math
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from tracer.core import notation
from tracer.core.events import Worked
from tracer.core.notation import Notation
from tracer.core.numbers import ALL_DIGITS, LEAST_DIGITS, Digits, plain, pretty
from tracer.core.objective import Objective
from tracer.core.value import Sample, Value


class Working(NamedTuple):
    """One calculation, ready to show: name = formula = formula with numbers = value."""

    name: str
    formula: Notation
    substituted: Notation
    value: float
    shown: Notation  # the value, formatted
    is_carried: bool = False
    is_sample: bool = False
    is_result: bool = True  # a point or a value of f, not an intermediate number
    digits: int = LEAST_DIGITS  # the most digits that any substituted number has

    @property
    def parts(self) -> list[Notation]:
        """Name, formula, numbers and value, without any part that repeats the one before."""
        parts = [notation.name(self.name)]
        for part in (self.formula, self.substituted, self.shown):
            if part.text.replace(" ", "") != parts[-1].text.replace(" ", ""):
                parts.append(part)
        return parts

    @property
    def sign(self) -> str:
        return "←" if self.is_carried else "="

    @property
    def text(self) -> str:
        name, *rest = (part.text for part in self.parts)
        return f"{name} {self.sign} {' = '.join(rest)}"


def formula_only(name: str, expression: Value) -> Working:
    """A Working that shows only the formula, with no numbers."""
    formula = expression.formula
    return Working(name, formula, formula, math.nan, formula)


def write_out(
    lines: Sequence[Worked], f: Objective, digits: Digits, points: Collection[str]
) -> list[Working]:
    """Formats the calculations of a step, and returns them in the same order.

    It works backwards, because a line must show all the digits that a later line uses.
    """
    used: dict[tuple[str, float], int] = {}
    written = []
    for line in reversed(lines):
        expression, is_sample = line.expression, isinstance(line.expression, Sample)
        if isinstance(expression, Sample):
            expression = f.arithmetic(expression) or expression
        wanted = max(digits.needed(line.number), used.get((line.name, line.number), 0))
        keyed = _digits_to_key(expression, line.number, wanted)
        # Values of f are skipped: near a root, they would need every digit of all earlier lines.
        if not is_sample:
            for leaf in expression.leaves():
                key = leaf.name, leaf.number
                used[key] = max(keyed[leaf.number], used.get(key, 0))
        working = Working(
            name=line.name,
            formula=expression.formula,
            substituted=expression.written(partial(_keyed, keyed)),
            value=line.number,
            shown=notation.number(pretty(line.number, wanted)),
            is_carried=line.is_carried,
            is_sample=is_sample,
            is_result=is_sample or line.name in points,
            digits=max(keyed.values()),
        )
        written.append(working)
    return written[::-1]


def _keyed(digits: Mapping[float, int], leaf: Value) -> Notation:
    return notation.number(pretty(leaf.number, digits[leaf.number]), keyed=True)


def _digits_to_key(expression: Value, value: float, wanted: int) -> dict[float, int]:
    """For each input, the fewest digits with which `value` comes out to the `wanted` digits."""
    digits = dict.fromkeys((leaf.number for leaf in expression.leaves()), LEAST_DIGITS)
    if not math.isfinite(value):
        return digits
    # Accept an error of 1/20 of the last digit, for a value that could round either way.
    near = 0.05 * 10.0 ** (math.floor(math.log10(abs(value))) - wanted + 1) if value else 0.0

    def suffice(trial: Mapping[float, int]) -> bool:
        rounded = {x: float(f"{x:.{n}g}") for x, n in trial.items()}
        result = expression.redone(lambda leaf: rounded[leaf.number])
        return abs(result - value) <= near or plain(result, wanted) == plain(value, wanted)

    most = LEAST_DIGITS
    while most < ALL_DIGITS and not suffice(digits):
        most += 1
        digits = dict.fromkeys(digits, most)
    for x in sorted(digits, key=abs):  # a small term needs fewer digits than a large one
        while digits[x] > LEAST_DIGITS and suffice({**digits, x: digits[x] - 1}):
            digits[x] -= 1
    return digits
