"""A checked problem: the function, where to look, and how."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

from tracer.core.function import CentralDifference, Function
from tracer.core.numbers import middle
from tracer.core.wording import FOR_MAXIMUM, FOR_MINIMUM

if TYPE_CHECKING:
    from tracer.core.method import Method

DEFAULT_TOL = 1e-5
DEFAULT_MAX_ITER = 500
PRIMES = ("f", "f′", "f″")


class Goal(StrEnum):
    MIN = "min"
    MAX = "max"
    ROOT = "root"

    @property
    def noun(self) -> str:
        return {"min": "minimum", "max": "maximum", "root": "root"}[self]

    @property
    def sign(self) -> int:
        """The factor that makes an optimum of this kind a minimum."""
        return -1 if self is Goal.MAX else 1

    @property
    def words(self) -> Mapping[str, str]:
        return FOR_MAXIMUM if self is Goal.MAX else FOR_MINIMUM


@dataclass(frozen=True)
class Problem:
    function: Function
    method: Method
    goal: Goal
    interval: tuple[float, float] | None
    bracket: tuple[float, float, float] | None
    starts: tuple[float, ...]
    tol: float
    max_iter: int
    options: Mapping[str, float | str]  # only those that the user set

    @property
    def ends(self) -> tuple[float, float] | None:
        """The ends that the user gave, beyond which no estimate may go."""
        return (self.bracket[0], self.bracket[2]) if self.bracket else self.interval

    @property
    def first_points(self) -> tuple[float, ...]:
        """The points that the method, or the walk before it, sets out from."""
        needs = self.method.needs
        if self.ends is None or len(self.starts) == needs.starts > 0:
            return self.starts
        a, b, c = self.bracket or (self.ends[0], middle(*self.ends), self.ends[1])
        return {1: (b,), 2: (a, c), 3: (a, b, c)}[needs.points]

    @property
    def order(self) -> int:
        """Which derivative the method works on: 1 when a root finder seeks an optimum."""
        return int(self.method.finds_zeros and self.goal is not Goal.ROOT)

    def choice(self, name: str) -> str:
        return str(self.options.get(name) or self.method.option(name).default)

    def number(self, name: str) -> float:
        option = self.method.option(name)
        default = float(option.default) * (self.tol if option.times_tol else 1)
        return float(self.options.get(name, default))

    def exact_derivative(self, order: int) -> Function | None:
        """f′ or f″, unless the method is to use central differences for it."""
        if self.choice("derivative") == "central":
            return None
        slope = self.function.derivative()
        return slope.derivative() if slope and order == 2 else slope

    def curve(self, order: int) -> Function:
        """f, f′ or f″ as the method sees it."""
        if order == 0:
            return self.function
        exact = self.exact_derivative(order)
        return exact or CentralDifference(self.function, order, self.number("h"))
