"""Keeping an estimate inside the interval, and knowing an optimum on its end."""

import math

from tracer.core.model import Model
from tracer.core.objective import Objective
from tracer.core.problem import Goal
from tracer.core.status import Status
from tracer.core.step import Ending, Halt, Span
from tracer.core.story import Advice, Story, check, note
from tracer.methods._stuck import stalled


def within(f: Objective, u: float, ends: Span | None = None) -> float:
    ends = ends or f.problem.ends
    return min(max(u, ends[0]), ends[1]) if ends else u


def put_back(
    f: Objective, u: float, x: float, model: Model, ends: Span | None = None
) -> tuple[float, Story]:
    """The new estimate `u`, moved to the end that it passed. `x` is the estimate before it."""
    inside = within(f, u, ends)
    if not math.isfinite(inside):
        story = (note("The next estimate is too large for floating point. Try another start."),)
        raise Halt(Ending(Status.DIVERGED, story, model))
    if inside == u:
        return u, ()
    if inside == x and not on_end(f, x):
        text = "The next estimate, {0}, is beyond the end {1}, so the method cannot move."
        raise stalled(note(text, u, x), Advice("Try another start or interval."), model=model)
    return inside, (note("That is outside, so it is put back on the end: u = {0}.", inside),)


def on_end(f: Objective, x: float) -> Ending | None:
    """The ending for an estimate that is on an end, with f getting worse going inward."""
    ends = f.problem.ends
    if f.problem.goal is Goal.ROOT or not ends or x not in ends:
        return None
    relation = f.turned(">" if x == ends[0] else "<")
    worse_inward = check(f"on the end, f′(x) {relation} 0", f.at(x, 1), relation, 0.0)
    story = (worse_inward, note("f {rises} going inward, so the search ends here."))
    return Ending(Status.BOUNDARY, story) if worse_inward else None
