"""The facts that a verdict rests on, each found once and only if it is asked for."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from tracer.analysis.grid_scan import GridScan
from tracer.analysis.local_analysis import LocalAnalysis
from tracer.analysis.reference_solution import ReferenceSolution, Shape, optimum_near, root_near
from tracer.core.goal import Goal
from tracer.core.numbers import digits_to_resolve, middle, pretty
from tracer.core.step import Step
from tracer.core.value import OPPOSITE_SIGNS, Check

WELL_BEYOND = 3  # times the tolerance
CLOSE_LOOKS = 8  # how many of a survey's candidates are examined
_STEPS_EXAMINED = 2000
_BLURS = 8  # how far from the truth rounding can leave a method
_MARGINS = 1000  # and how far from its value


class Evidence:
    def __init__(self, steps: Sequence[Step]) -> None:
        self.steps, self.last = steps, steps[-1]
        self.problem = problem = self.last.problem
        self.x, self.noun = self.last.x, problem.goal.noun
        self.local = LocalAnalysis(problem.function, problem.goal.sign, problem.ends, problem.tol)
        self.scale = self.local.scale(self.x)
        self.rule = problem.stop_rule
        self.allowed = self.rule.allowance(self.x, problem.tol)

    def point(self, x: float, uncertainty: float = 0.0) -> str:
        """A point that the verdict found, without the dust of the search for it."""
        if abs(x) <= uncertainty or abs(x) < min(1e-13 * self.scale, self.problem.tol / 100):
            return "0"
        digits = min(digits_to_resolve(x, abs(x - self.x), 7), 12)
        if uncertainty:
            digits = min(digits, max(digits_to_resolve(x, uncertainty, 1) - 2, 1))
        return pretty(x, digits)

    def jump(self, x: float) -> str:
        step = 1e-11 * self.local.scale(x)
        sides = [self.problem.function(self.local.clip(at)) for at in (x - step, x + step)]
        dust = 1e-6 * abs(sides[1] - sides[0])
        digits = digits_to_resolve(sides[0], abs(sides[1] - sides[0]), 4)
        left, right = (pretty(y if abs(y) > dust else 0.0, digits) for y in sides)
        return f"f jumps from {left} to {right} at {self.point(x)}"

    @cached_property
    def reference(self) -> ReferenceSolution | None:
        if not math.isfinite(self.last.fx):
            return None
        find = root_near if self.problem.goal is Goal.ROOT else optimum_near
        return find(self.local, self.x)

    @property
    def nearest_end(self) -> float:
        x = self.reference.x if self.reference else self.x
        return min(self.problem.ends or (x,), key=lambda end: abs(end - x))

    @property
    def miss(self) -> float:
        """How far the answer is from a true one, at least."""
        false = (Shape.POLE, Shape.JUMP) if self.problem.goal is Goal.ROOT else (Shape.POLE,)
        return (
            self.reference.miss(self.x)
            if self.reference and self.reference.shape not in false
            else math.inf
        )

    @property
    def is_near(self) -> bool:
        return self.miss <= WELL_BEYOND * self.allowed or self.is_within_rounding

    @property
    def is_within_rounding(self) -> bool:
        reference = self.reference
        if reference is None or reference.shape is Shape.PLATEAU:
            return False
        if self.problem.tol < 1e-100 and self.miss < 1e-15 * self.scale:
            return True  # the driver gave up on the way down to 0
        reach = _BLURS * max(min(reference.blur, 1e-3 * self.scale), reference.uncertainty)
        return self.miss <= reach and not self.is_plainly_off

    @property
    def is_plainly_off(self) -> bool:
        """Whether the computed f tells the answer from the true one, so rounding is no excuse."""
        local, reference = self.local, self.reference
        if reference is None or self.miss <= _BLURS * local.finest(self.x):
            return False
        margin = max(local.margin(self.x), local.margin(reference.x))
        return abs(local.height(self.x) - local.height(reference.x)) > _MARGINS * margin

    @property
    def is_as_close_as_possible(self) -> bool:
        return self.miss <= self.allowed or self.is_within_rounding

    @cached_property
    def scan(self) -> GridScan | None:
        """Of the user's interval, or else of the bracket that the walk found."""
        problem = self.problem
        ends = problem.ends or next((step.bracket for step in self.steps if step.bracket), None)
        if ends is None:
            return None
        noise = 0.0 if problem.function.derivative() else self.local.margin(self.x)
        return GridScan(problem.function, ends, problem.tol, noise)

    @cached_property
    def best_on_grid(self) -> ReferenceSolution | None:
        scan = self.scan
        if scan is None:
            return None
        turns = scan.best_first(self.problem.goal.sign, with_ends=True)[:CLOSE_LOOKS]

        def depth(found: ReferenceSolution) -> float:
            if found.shape is Shape.POLE:
                return -math.inf
            height = self.local.height(found.x)
            return math.inf if math.isnan(height) else height + self.local.margin(found.x)

        return min(map(scan.optimum, turns), key=depth, default=None)

    def blind_checks(self, ties_only: bool = False) -> Iterator[tuple[Step, Check]]:
        """The comparisons that f did not settle. A tie with a dip between is just symmetry."""
        f = self.last.f
        for step in self.steps[:_STEPS_EXAMINED]:
            for check in step.checks:
                if (ties_only and check.numbers[0] != check.numbers[1]) or not f.weakness(check):
                    continue
                between = middle(*check.at)
                dip = abs(f.peek(between) - check.numbers[0])
                if check.relations == (OPPOSITE_SIGNS,) or dip <= 2 * self.local.margin(between):
                    yield step, check

    @cached_property
    def first_blind_step(self) -> Step | None:
        return next((step for step, _ in self.blind_checks()), None)
