"""The endings of a method that cannot take its next step."""

from itertools import pairwise

from tracer.core.ending import Halt
from tracer.core.page import Page
from tracer.core.status import Status
from tracer.core.story import Advice, Note, note
from tracer.core.value import Value


def stalled(cause: Note, advice: str = "") -> Halt:
    return Halt(Status.STALLED, (cause, Advice(advice)) if advice else (cause,))


def need_room(*points: Value) -> None:
    """Ends the run unless floating point keeps these increasing points apart."""
    if any(left.number >= right.number for left, right in pairwise(points)):
        text = "Floating point cannot keep the next probes apart, near {0}."
        raise stalled(note(text, points[1]))


def resolution(page: Page) -> Value:
    """The tol in a least step. It is 0 where so many iterations are to be done whatever tol is."""
    return Value(0.0, "tol") if page.task.iterations else page.tol
