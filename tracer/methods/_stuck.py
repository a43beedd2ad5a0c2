"""The endings of a method that cannot take its next step."""

from itertools import pairwise

from tracer.core.model import Model
from tracer.core.status import Status
from tracer.core.step import Ending, Halt, Rejected
from tracer.core.story import Check, Note, note


def stalled(
    *story: Note | Check, model: Model | None = None, rejected: Rejected | None = None
) -> Halt:
    return Halt(Ending(Status.STALLED, story, model, rejected))


def need_room(*points: float) -> None:
    """Ends the run unless floating point keeps these increasing points apart."""
    if any(left >= right for left, right in pairwise(points)):
        raise stalled(
            note("Floating point cannot keep the next probes apart, near {0}.", points[1])
        )
