"""The summary of a finished run that is passed to `Method.why`."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from tracer.core.move import Move
from tracer.core.task import Task


class FinishedRun(NamedTuple):
    """The task and the moves of a run, from which a method explains its own behaviour."""

    task: Task
    start: Move  # the last move before the iterations
    iterations: Sequence[Move]
    truth: float | None  # the reference solution, if it is known
    is_answered: bool  # the run ended with an answer

    @property
    def width(self) -> float | None:
        """The width of the first bracket, or None if the method has no bracket."""
        width = self.start.width
        return None if width is None else width.number

    @property
    def errors(self) -> list[float]:
        """The error of the estimate each time that it moved, from the start. Empty if unknown."""
        if self.truth is None:
            return []
        estimates = (move.estimate.number for move in (self.start, *self.iterations))
        return [abs(x - self.truth) for x, _ in groupby(estimates)]
