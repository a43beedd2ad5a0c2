"""The stop rules that methods share."""

from collections.abc import Callable
from dataclasses import dataclass

from tracer.core.objective import Objective
from tracer.core.problem import Goal
from tracer.core.step import Step
from tracer.core.story import Check, check

# Without a floor, a relative rule could never be met at 0.
RELATIVE_FLOOR = 0.01


@dataclass(frozen=True)
class StopRule:
    """`test(f, step, previous)` gives checks, and the run ends if any of them holds."""

    name: str
    text: str
    test: Callable[[Objective, Step, Step], tuple[Check, ...]]
    caveat: str = ""  # how the rule can be met far from the answer
    relative: bool = False

    def allowance(self, x: float, tol: float) -> float:
        """The error that a user of this rule has agreed to."""
        return tol * max(1, 2 * abs(x)) if self.relative else tol


def _width(f: Objective, step: Step, previous: Step) -> tuple[Check, ...]:
    return () if step.width is None else (check("Stop? width ≤ tol", step.width, "≤", f.tol),)


def _relative(f: Objective, step: Step, previous: Step) -> tuple[Check, ...]:
    if step.u is None:
        return ()
    limit = f.tol * max(abs(previous.x) + abs(step.u), RELATIVE_FLOOR)
    if step.width is None:
        return (check("Stop? move < relative tol", abs(step.u - previous.x), "<", limit),)
    return (check("Stop? width < relative tol", step.width, "<", limit),)


def _step(f: Objective, step: Step, previous: Step) -> tuple[Check, ...]:
    if step.u is None or previous.u is None or not previous.is_iteration:
        return ()
    return (check("Stop? |u − last u| < tol", abs(step.u - previous.u), "<", f.tol),)


def _slope(f: Objective, step: Step, previous: Step) -> tuple[Check, ...]:
    if not step.is_iteration and step.bracket:  # no estimate yet
        return ()
    if f.problem.goal is Goal.ROOT:
        return (check("Stop? |f(x)| ≤ tol", abs(f(step.x)), "≤", f.tol),)
    return (check("Stop? |f′(x)| ≤ tol", abs(f.at(step.x, 1)), "≤", f.tol),)


WIDTH = StopRule("width", "upper − lower ≤ tol", _width)
RELATIVE = StopRule(
    "relative",
    "upper − lower < tol·(|x| + |u|), with x as before the step and a floor of tol/100; "
    "with no bracket, |u − x| stands for the width",
    _relative,
    relative=True,
)
STEP = StopRule(
    "step",
    "two successive new points differ by less than tol",
    _step,
    "A short step shows that the method has slowed down, not that it has arrived.",
)
SLOPE = StopRule(
    "slope",
    "|f′(x)| ≤ tol, or |f(x)| ≤ tol for a root",
    _slope,
    "The rule bounds a height, not a distance, and f is very flat here.",
)
