"""`Task`, the part of a problem that a method sees."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from tracer.core.function import CentralDifference, Function
from tracer.core.goal import Goal
from tracer.core.numbers import Span


@dataclass(frozen=True, kw_only=True)
class Task:
    """The function, the goal and the limits of a run, with a value for every option."""

    function: Function
    goal: Goal
    ends: Span | None  # no estimate may go beyond them
    tol: float
    order: int  # the order of the derivative that the method works on
    settings: Mapping[str, float | str]
    given: Collection[str]  # the options that the user set
    iterations: int | None  # if set, do this many iterations and ignore tol
    is_to_digits: bool  # a sign test ends the run, and not the stop rule
    has_single_start: bool
    is_goal_assumed: bool

    @property
    def ignores_tol(self) -> bool:
        """Whether the run goes on after the stop rule is met."""
        return bool(self.iterations) or self.is_to_digits

    @property
    def words(self) -> Mapping[str, str]:
        return self.goal.words_on(self.order)

    def choice(self, name: str) -> str:
        return str(self.settings[name])

    def number(self, name: str) -> float:
        return float(self.settings[name])

    def exact_derivative(self, order: int) -> Function | None:
        """The exact f′ or f″, or None if central differences are to be used instead."""
        if self.choice("derivative") == "central":
            return None
        slope = self.function.derivative()

        return slope.derivative() if slope and order == 2 else slope

    def curve(self, order: int) -> Function:
        """f, f′ or f″: exact if possible and wanted, otherwise by central differences."""
        if order == 0:
            return self.function
        exact = self.exact_derivative(order)
        return exact or CentralDifference(self.function, order, self.number("h"))
