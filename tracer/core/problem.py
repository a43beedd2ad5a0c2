"""A checked problem: the function, where to look, and how."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from tracer.core.function import Function
from tracer.core.goal import Goal
from tracer.core.method import Method
from tracer.core.numbers import Span, middle
from tracer.core.stop_rules import CHANGE, StopRule
from tracer.core.task import Task

DEFAULT_TOL = 1e-5
DEFAULT_MAX_ITER = 500


@dataclass(frozen=True, kw_only=True)
class Problem:
    function: Function
    method: Method
    goal: Goal
    interval: Span | None
    bracket: tuple[float, float, float] | None
    starts: tuple[float, ...]
    tol: float
    max_iter: int
    options: Mapping[str, float | str]  # only those that the user set
    iterations: int | None = None  # to be done whatever tol is
    # A method that can find a root is minimising, only because no goal was given.
    is_goal_assumed: bool = field(default=False, compare=False)

    @property
    def ends(self) -> Span | None:
        """The ends that the user gave, beyond which no estimate may go."""
        return (self.bracket[0], self.bracket[2]) if self.bracket else self.interval

    @property
    def first_points(self) -> tuple[float, ...]:
        """The points that the method, or the walk before it, sets out from."""
        needs = self.method.needs
        if self.ends is None or needs.takes(len(self.starts)):
            return self.starts
        a, b, c = self.bracket or (self.ends[0], middle(*self.ends), self.ends[1])
        return {1: (b,), 2: (a, c), 3: (a, b, c)}[needs.points]

    @property
    def walks(self) -> bool:
        return self.method.needs.walks and bool(self.starts)

    @property
    def order(self) -> int:
        return self.task.order

    @cached_property
    def curve(self) -> Function:
        """What the method's picture shows: the function worked on, or its g."""
        iterated = self.method.iterated
        return iterated(self.task) if iterated else self.task.curve(self.order)

    @cached_property
    def task(self) -> Task:
        defaults = {name: o.default_for(self.tol) for name, o in self.method.options.items()}
        return Task(
            function=self.function,
            goal=self.goal,
            ends=self.ends,
            tol=self.tol,
            order=self.method.order_for(self.goal),
            settings={**defaults, **self.options},
            given=tuple(self.options),
            iterations=self.iterations,
            has_single_start=len(self.first_points) == 1 and not self.walks,
            is_goal_assumed=self.is_goal_assumed,
        )

    @property
    def own_settings(self) -> dict[str, float | str]:
        """The method's own options that bear on this run, whether or not they are defaults."""
        settings = self.task.settings
        options = (option for option in self.method.own_options if option.applies(self.task))
        return {option.name: settings[option.name] for option in options}

    @cached_property
    def answers_with_new_point(self) -> bool:
        """As in the books, where p₃ of bisection is the third midpoint."""
        return self.method.finds_zeros and (self.iterations is not None or self.stop_rule is CHANGE)

    @cached_property
    def stop_rule(self) -> StopRule:
        name = self.task.choice("stop")
        return next(rule for rule in self.method.stops if rule.name == name)
