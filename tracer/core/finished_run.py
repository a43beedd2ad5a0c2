"""A finished run, as a method's Why is told of it."""

from collections.abc import Sequence
from typing import NamedTuple

from tracer.core.move import Move
from tracer.core.task import Task


class FinishedRun(NamedTuple):
    task: Task
    start: Move  # the last move before the iterations
    iterations: Sequence[Move]
    truth: float | None  # the true answer, where that is known

    @property
    def width(self) -> float | None:
        """Of the first bracket."""
        width = self.start.width
        return None if width is None else width.number

    @property
    def errors(self) -> list[float]:
        """Of each estimate that improved on those before it."""
        found: list[float] = []
        for move in self.iterations if self.truth is not None else ():
            error = abs(move.estimate.number - (self.truth or 0.0))
            if not found or error < found[-1]:
                found.append(error)
        return found
