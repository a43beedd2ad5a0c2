"""The downhill walk, which turns one start into a bracket a < b < c."""

import math
from collections.abc import Generator

from tracer.core.method import pseudocode
from tracer.core.objective import Objective
from tracer.core.status import Status
from tracer.core.step import Ending, Halt, Kind, Points, Step
from tracer.core.story import Note, Story, note
from tracer.methods._ends import within

MOST_STRIDES = 100

CODE = pseudocode("""
start  | a ← start;  h ← stride
first  | b ← a + h
turn   | if f(b) > f(a):  h ← −h;  b ← a + h
both   |   if f(b) > f(a):  bracket (a − |h|, a, a + |h|)
on end | c ← b + h
on end | while f(c) ≤ f(b):
on     |   a ← b;  b ← c;  h ← 2h;  c ← b + h
end    | bracket (a, b, c), in order
""")


def walk(f: Objective, x0: float) -> Generator[Step, None, Step]:
    """Yields each stride, and returns the last, which holds the bracket."""
    h = f.problem.number("stride")
    f(x0)
    text = "One point is no bracket. Walk {downhill} from a = {0} until f turns."
    points: Points = (("a", x0),)
    yield Step(Kind.START, "Start", x0, {"a": x0}, (note(text, x0),), points, taken=(Kind.WALK,))
    if within(f, x0 + h) == x0:
        h = -h
    a, b = x0, within(f, x0 + h)
    downhill = f.better("b", b, "≤", "a", a)
    story: Story = (note("Try one stride: b = {0}.", b), downhill)
    if not downhill:
        c, h = b, -h
        yield _stride((*story, note("That is {uphill}, so turn round.")), a, b, a, "first")
        b = within(f, x0 + h)
        if b == a:
            return (yield from _at_end(f, c, a))
        downhill = f.better("b", b, "≤", "a", a)
        story = (note("Try the other way: b = {0}.", b), downhill)
        if not downhill:
            story += (note("Both ways are {uphill}, so the start is the middle point."),)
            step = _bracket(story, (("a", a), ("b", b)), b, "turn", "both", at=(b, a, c))
            yield step
            return step
    yield _stride((*story, note("Go on this way.")), a, b, b, "first" if h > 0 else "turn")
    for _ in range(MOST_STRIDES - 1):
        c = within(f, b + h)
        if c == b:
            return (yield from _at_end(f, a, b))
        _refuse_overflow(f, c)
        downhill = f.better("c", c, "≤", "b", b)
        story = (note("Stride {0} on from b, to c = {1}.", abs(c - b), c), downhill)
        points = (("a", a), ("b", b), ("c", c))
        if not downhill:
            step = _bracket(
                (*story, note("f has turned {uphill}.")), points, c, "end", at=(a, b, c)
            )
            yield step
            return step
        story += (note("Not {uphill} yet: a ← b, b ← c, and double the stride."),)
        a, b, h = b, c, 2 * h
        yield _stride(story, a, b, b, "on")._replace(points=points)
    raise _never_turned(note("After {0} strides, at {1}, f has not turned.", str(MOST_STRIDES), b))


def _stride(story: Story, a: float, b: float, x: float, tag: str) -> Step:
    points = (("a", a), ("b", b))
    return Step(Kind.WALK, "Walk", x, dict(points), story, points, u=b, taken=(tag,))


def _bracket(story: Story, points: Points, u: float, *taken: str, at: tuple[float, ...]) -> Step:
    a, b, c = sorted(at)
    found = "In order, a, b, c = {0}, {1}, {2}. f(b) is {lowest}, so a {minimum} lies between."
    story += (note(found, a, b, c),)
    state = {"a": a, "b": b, "c": c}
    return Step(Kind.WALK, "Walk: a bracket", b, state, story, points, (a, c), u, taken=taken)


def _at_end(f: Objective, inner: float, end: float) -> Generator[Step, None, Step]:
    """The walk has run into an end of the interval: does f turn just before it?"""
    reach = min(max(f.tol, 1e-8 * abs(end)), abs(inner - end) / 2)
    u = end + math.copysign(reach, inner - end)
    turns = f.better("u", u, "<", "end", end)
    story = (note("The walk has met the end {0}. Look just inside, at u = {1}.", end, u), turns)
    points = (("u", u), ("end", end))
    if turns:
        step = _bracket(story, points, u, "end", at=(inner, u, end))
    else:
        ending = Ending(Status.BOUNDARY, (note("The walk found nothing {lower} than the end."),))
        step = Step(Kind.WALK, "Walk: an end", end, {}, story, points, u=u, ending=ending)
    yield step
    return step


def _refuse_overflow(f: Objective, c: float) -> None:
    try:
        f(c)
    except Halt:
        if f.sign * f(c) == -math.inf:
            raise _never_turned(note("f {falls} until it overflows, at {0}.", c)) from None
        raise


def _never_turned(evidence: Note) -> Halt:
    advice = note("There may be no {minimum} this way. Try another start, or give an interval.")
    return Halt(Ending(Status.NO_BRACKET, (evidence, advice)))
