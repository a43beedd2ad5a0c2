"""The summary of a finished run that is passed to `Method.why`."""

from collections.abc import Sequence
from typing import NamedTuple

from tracer.core.move import Move
from tracer.core.task import Task


class FinishedRun(NamedTuple):
    """The task and the moves of a run, from which a method explains its own behaviour."""

    task: Task
    start: Move  # the last move before the iterations
    iterations: Sequence[Move]
    truth: float | None  # the reference solution, if it is known

    @property
    def width(self) -> float | None:
        """The width of the first bracket, or None if the method has no bracket."""
        width = self.start.width
        return None if width is None else width.number

    @property
    def errors(self) -> list[float]:
        """The error of each estimate that was better than all earlier ones. Empty if unknown."""
        found: list[float] = []
        for move in self.iterations if self.truth is not None else ():
            error = abs(move.estimate.number - (self.truth or 0.0))
            if not found or error < found[-1]:
                found.append(error)
        return found
