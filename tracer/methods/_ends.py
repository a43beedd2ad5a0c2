"""Keeping an estimate inside the interval, and knowing an optimum on its end."""

import math

from tracer.core.ending import Ending, Halt
from tracer.core.goal import Goal
from tracer.core.numbers import Span
from tracer.core.page import Page
from tracer.core.status import Status
from tracer.core.story import note
from tracer.core.value import Value, compare
from tracer.methods._stuck import stalled


def within(ends: Span | None, x: float) -> float:
    return min(max(x, ends[0]), ends[1]) if ends else x


def kept_inside(page: Page, point: Value, ends: Span | None = None) -> Value:
    """`point`, moved to the end that it passed: of `ends`, or else of the user's interval."""
    inside = within(ends or page.task.ends, point.number)
    if inside == point.number:
        return point
    page.say("That is outside, so it is put back on the end.")
    return page.let(point.name, Value(inside, "end"))


def put_back(page: Page, u: Value, x: Value) -> Value:
    """The new estimate `u`, kept inside the interval. `x` is the estimate before it."""
    inside = within(page.task.ends, u.number)
    if not math.isfinite(inside):
        story = (note("The next estimate is too large for floating point. Try another start."),)
        raise Halt(Status.DIVERGED, story)
    if not u.is_at(inside) and x.is_at(inside) and not on_end(page, x):
        text = "The next estimate, {0}, is beyond the end {1}, so the method cannot move."
        raise stalled(note(text, u, x), "Try another start or interval.")
    return kept_inside(page, u)


def on_end(page: Page, x: Value) -> Ending | None:
    """The ending for an estimate that is on an end, with f getting worse going inward."""
    goal, ends = page.task.goal, page.task.ends
    if goal is Goal.ROOT or not ends or x.number not in ends:
        return None
    relation = goal.words["gt" if x.is_at(ends[0]) else "lt"]
    worse_inward = compare(page.sample(x, 1), relation, 0).labelled("on the end")
    story = (worse_inward, note("f {rises} going inward, so the search ends here."))
    return Ending(Status.BOUNDARY, story) if worse_inward else None
