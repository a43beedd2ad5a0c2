"""A finished run: its steps, and the verdict on its answer."""

from dataclasses import dataclass, field
from typing import NamedTuple

from tracer.core.problem import Problem
from tracer.core.status import Code, Status
from tracer.core.step import Ending, Step
from tracer.core.wording import Line, as_text


class Caution(NamedTuple):
    """A warning about an answer."""

    code: Code
    message: str


@dataclass(frozen=True)
class Result:
    status: Status
    x: float  # the last estimate; an answer only if the status says so
    fx: float
    iterations: int
    evaluations: int
    derivative_evaluations: int
    warnings: tuple[Caution, ...]
    reasons: tuple[Line, ...] = field(repr=False)
    truth: float | None = None  # the true answer nearest to x, where it can be established

    @property
    def calls(self) -> int:
        return self.evaluations + self.derivative_evaluations

    @property
    def message(self) -> str:
        return as_text(self.reasons)


@dataclass(frozen=True)
class Trace:
    problem: Problem
    steps: tuple[Step, ...]
    result: Result
    ending: Ending = field(repr=False)
    seconds: float = field(compare=False)  # the method alone, without the verdict

    def error(self, step: Step) -> float | None:
        return None if self.result.truth is None else abs(step.x - self.result.truth)

    def closing_lines(self) -> list[Line]:
        """Why the run ended, and the warnings."""
        warnings = [Line(f"{w.code}: {w.message}", caution=True) for w in self.result.warnings]
        return [*self.result.reasons, *warnings]

    def lines(self, step: Step) -> list[Line]:
        """The explanation of `step`; the last one also says why the run ended."""
        last = step.index == len(self.steps) - 1
        return step.lines() + (self.closing_lines() if last else [])
