"""One iteration of a method, taken from a student's own figures."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from tracer import methods
from tracer.core.ending import Halt
from tracer.core.numbers import Span
from tracer.core.objective import Objective
from tracer.core.page import Page
from tracer.core.problem import Problem
from tracer.core.quantity import Role
from tracer.core.step import Step
from tracer.core.value import Value

Values = Mapping[tuple[int, float], float]  # (order of the derivative, x) → value


class _Believed(Objective):
    """f as the student has it: some values are theirs, not the formula's."""

    def __init__(self, problem: Problem, values: Values, drift: float) -> None:
        super().__init__(problem.task)
        self.drift = drift
        for (order, x), value in values.items():
            self._values[order][x] = value


@dataclass(frozen=True)
class Standing:
    """Where a student may be after an iteration."""

    state: Mapping[str, float]
    bracket: Span | None
    counters: tuple[str, ...]
    blur: Mapping[float, float] = field(default_factory=dict)  # how far rounding moved a figure
    values: Values = field(default_factory=dict)
    drift: float = Objective.drift

    @classmethod
    def after(cls, step: Step) -> "Standing":
        counters = step.problem.method.legend.with_role(Role.COUNTER)
        return cls(step.move.state, step.bracket, counters)

    def advance(self, problem: Problem) -> Step | None:
        f, method = _Believed(problem, self.values, self.drift), problem.method
        try:
            move = next(methods.resume(method, Page(f, method.legend), self.state), None)
        except (Halt, ArithmeticError, TypeError):  # a walk may end with no state to go on from
            return None
        ends = self.bracket and (Value(self.bracket[0]), Value(self.bracket[1]))
        return move and Step(move, problem, f, move._replace(state=self.state, ends=ends))

    def moved(self, to: Mapping[float, float]) -> "Standing":
        state = {n: x if n in self.counters else to.get(x, x) for n, x in self.state.items()}
        ends = self.bracket and (
            to.get(self.bracket[0], self.bracket[0]),
            to.get(self.bracket[1], self.bracket[1]),
        )
        return replace(self, state=state, bracket=ends)

    def believing(self, order: int, x: float, value: float) -> "Standing":
        return replace(self, values={**self.values, (order, x): value})

    def roundings(self, step: Step, value_unit: float) -> Iterator["Standing"]:
        """The same standing, with one rounded figure at a time moved to either limit."""
        for sign in (-1, 1):
            for x in set(self.state.values()) & self.blur.keys():
                yield self.moved({x: x + sign * self.blur[x]})
            for x in step.f.visited if value_unit else ():
                yield self.believing(step.f.order, x, step.f.peek(x) + sign * value_unit)

    def wrong_turns(self, step: Step) -> Iterator["Standing"]:
        """The same standing, with a new value misjudged so that the other side is kept."""
        f = step.f
        orders = (0, 1) if step.move.model and step.move.model.slopes else (f.order,)
        for name, x in step.move.points:
            if name in step.problem.method.legend.with_role(Role.PROBE) and step.bracket:
                for order in orders:
                    yield from (self.believing(order, x, value) for value in (-1e99, 1e99))

    def miscounts(self) -> Iterator["Standing"]:
        """The same standing, with a counter one or two off."""
        for name, count in self.state.items():
            if name in self.counters:
                for off in (1, -1, 2, -2):
                    yield replace(self, state={**self.state, name: count + off})
