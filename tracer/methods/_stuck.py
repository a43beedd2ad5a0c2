"""The endings of a method that cannot take its next step."""

from itertools import pairwise

from tracer.core.ending import Halt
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
