"""The function as a method calls it: counted, remembered, and turned for the goal."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from tracer.core.function import CentralDifference
from tracer.core.problem import PRIMES, Goal, Problem
from tracer.core.status import Status
from tracer.core.step import Ending, Halt
from tracer.core.story import OPPOSITE_SIGNS, Check, check, note
from tracer.core.wording import Doubt

_TURNED = {"<": ">", "≤": "≥", ">": "<", "≥": "≤"}


class Objective:
    """`f(x)` is the function that the method works on: f′ when a root finder seeks an optimum.

    Values are remembered, so a method may write f(a) twice and pay once.
    """

    drift = 0.01  # how far, as a share of the probes' distance, a reused probe may be off

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.tol = problem.tol
        self.sign = problem.goal.sign
        self.order = problem.order
        self._values: tuple[dict[float, float], ...] = ({}, {}, {})
        self._working = self._values[self.order]
        self._sources: dict[int, Callable[[float], float]] = {0: problem.function.__call__}
        self.derivative_evaluations = 0

    def __call__(self, x: float) -> float:
        value = self._working.get(x)
        return self.at(x, self.order) if value is None else value

    def derivative(self, x: float) -> float:
        return self.at(x, self.order + 1)

    def at(self, x: float, order: int = 0) -> float:
        """The user's f, f′ or f″ at x. Ends the run if there is no finite value."""
        values = self._values[order]
        value = values.get(x)
        if value is None:
            source = self._sources.get(order) or self._source(order)
            value = values[x] = source(x)
            if order and not isinstance(source, CentralDifference):
                self.derivative_evaluations += 1
            if not math.isfinite(value):
                raise Halt(_no_value(PRIMES[order], x, value))
        return value

    def _source(self, order: int) -> Callable[[float], float]:
        exact = self.problem.exact_derivative(order)
        self._sources[order] = exact or CentralDifference(self.at, order, self.problem.number("h"))
        return self._sources[order]

    @property
    def evaluations(self) -> int:
        return len(self._values[0])

    @property
    def has_used_derivative(self) -> bool:
        return bool(self._values[1])

    @property
    def visited(self) -> list[float]:
        return list(self._working)

    def known(self, x: float) -> float | None:
        return self._working.get(x)

    def peek(self, x: float, order: int | None = None) -> float:
        """A value for display: never counted, and NaN where there is none."""
        order = self.order if order is None else order
        value = self._values[order].get(x)
        return self.problem.curve(order)(x) if value is None else value

    def turned(self, relation: str) -> str:
        """`relation` as written for a minimum, turned round for a maximum."""
        return relation if self.sign > 0 else _TURNED[relation]

    def better(self, p: str, xp: float, relation: str, q: str, xq: float) -> Check:
        """Whether the point named `p` beats the one named `q`, by `<` or `≤` for a minimum."""
        relation = relation if self.sign > 0 else _TURNED[relation]
        return check(f"f({p}) {relation} f({q})", self.at(xp), relation, self.at(xq), (xp, xq))

    def changes_sign(self, p: str, xp: float, q: str, xq: float) -> Check:
        wording = f"{{f}}({p}), {{f}}({q}) differ in sign"
        return check(wording, self(xp), OPPOSITE_SIGNS, self(xq), (xp, xq))

    def doubt(self, check: Check) -> Doubt | None:
        """Whether a tie or rounding, rather than f, settled a comparison of values."""
        if not check.at or check.at[0] == check.at[1]:
            return None
        values = np.array(check.numbers)
        noise = self.problem.curve(self.order).noise(np.array(check.at), values)
        if check.relations == (OPPOSITE_SIGNS,):
            return Doubt.ROUNDING if (np.abs(values) < noise).any() else None
        difference = abs(check.numbers[0] - check.numbers[1])
        if difference == 0:
            return Doubt.TIE
        return Doubt.ROUNDING if difference <= noise.max() else None

    @property
    def words(self) -> Mapping[str, str]:
        goal = self.problem.goal
        return {
            **goal.words,
            "f": PRIMES[self.order],
            "df": PRIMES[self.order + 1],
            "root": "root" if goal is Goal.ROOT else "zero of f′",
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Objective) and self.problem == other.problem

    def __hash__(self) -> int:
        return hash(self.problem.function)


def _no_value(name: str, x: float, value: float) -> Ending:
    what = "is undefined" if math.isnan(value) else "is infinite, or too large to compute,"
    story = note(f"{name} {what} at {{0}}, where the method needs its value.", x)
    return Ending(Status.UNDEFINED, (story,), at=x)
