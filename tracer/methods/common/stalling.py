"""The endings of a method that cannot take its next step."""

from itertools import pairwise

from tracer.core.ending import CannotContinue
from tracer.core.events import Advice, Note, note
from tracer.core.recorder import StepRecorder
from tracer.core.status import Status
from tracer.core.value import Value


def stalled(cause: Note, advice: str = "") -> CannotContinue:
    return CannotContinue(Status.STALLED, (cause, Advice(advice)) if advice else (cause,))


def need_room(*points: Value) -> None:
    """Ends the run unless floating point keeps these increasing points apart."""
    if any(left.number >= right.number for left, right in pairwise(points)):
        text = "Floating point cannot keep the next probes apart, near {0}."
        raise stalled(note(text, points[1]))


def resolution(rec: StepRecorder) -> Value:
    """The tol in a least step. It is 0 where so many iterations are to be done whatever tol is."""
    return Value(0.0, "tol") if rec.task.iterations else rec.tol
