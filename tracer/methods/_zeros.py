"""What the root finders share. Here f(x) is f′ when the goal is an optimum."""

from collections.abc import Callable
from functools import partial

from tracer.core.ending import Ending
from tracer.core.goal import Goal
from tracer.core.method import Family, Method
from tracer.core.model import Model
from tracer.core.move import Kind, Move
from tracer.core.numbers import middle
from tracer.core.page import Page
from tracer.core.quantity import Legend, Quantity, Role
from tracer.core.status import Status
from tracer.core.story import Ground, note
from tracer.core.value import Value
from tracer.methods._elimination import LEFT_END, RIGHT_END
from tracer.methods._ends import on_end, put_back

CUT_POINT = Quantity(
    "u",
    Role.PROBE,
    "the new point",
    ("c", "m", "p", "xm", "xr", "mid", "midpoint", "middle", "(a+b)/2"),
)
SIGN_CHANGE = Legend(LEFT_END, RIGHT_END, CUT_POINT)
LAST_THREE = Legend(
    Quantity("x0", Role.ESTIMATE, "the oldest point", ("x-2",)),
    Quantity("x1", Role.ESTIMATE, "the point before last", ("x-1",)),
    Quantity("x2", Role.ESTIMATE, "the newest point", ("p",)),
    Quantity("u", Role.PROBE, "the new point", ("x3", "p+1")),
    estimate="x2",
)
SIGN_CODE = """
each  |   if {f}(u) = 0:  stop
left  |   if {f}(a), {f}(u) differ in sign:  b ← u
right |   else:  a ← u
"""
CONTINUOUS = "So if {f} is continuous, it is zero somewhere between: they are a bracket."
_NO_BRACKET = note(
    "{f} has the same sign at both ends, so there is no bracket. The method needs ends where the "
    "signs differ."
)

root_finder = partial(Method, family=Family.BRACKETED, finds_zeros=True, default_goal=Goal.ROOT)


def aim(page: Page) -> None:
    if page.task.is_goal_assumed:
        page.say("No goal was given, so seek a {minimum}. To solve f = 0, add --goal root.")
    if page.task.order:
        page.say("A smooth {minimum} is a zero of f′, so work on f′.")


def start_with_sign_change(
    page: Page, *ends: float, then: Callable[[Value, Value], None] | None = None
) -> Move:
    a, b = map(page.place, "ab", ends)
    aim(page)
    page.say("Look for a {root} in [a, b] = [{0}, {1}].", a, b)
    change = page.opposite_signs(a, b)
    if zero := next((end for end in (a, b) if page.f(end).is_at(0)), None):
        return page.turn(Kind.START, estimate=zero)
    if page.test(change):
        page.say(CONTINUOUS)
        if then:
            then(a, b)
    ending = None if change else Ending(Status.NO_BRACKET, (_NO_BRACKET,))
    return page.turn(Kind.START, estimate=Value(middle(*ends), "x"), ending=ending)


def keep_sign_change(page: Page, a: Value, u: Value, b: Value) -> tuple[Value, Value]:
    """Evaluates u, and keeps the part of [a, b] over which f changes sign."""
    if page.f(u).is_at(0):
        a, b = page.rename("That is exactly zero, so the bracket closes", a=u, b=u)
        return a, b
    if page.test(page.opposite_signs(a, u)):
        return a, page.cut(b, u, Ground.SIGN)
    return page.cut(a, u, Ground.SIGN), b


def start_from(
    page: Page, xs: tuple[float, ...], plan: str, then: Callable[..., None] | None = None
) -> Move:
    """The start of a method that keeps no bracket."""
    aim(page)
    points = list(map(page.place, page.legend.with_role(Role.ESTIMATE), xs))
    places = ", ".join(f"{point.name} = {{{i}}}" for i, point in enumerate(points))
    page.say(f"Start from {places}.", *xs)
    zeros = [point for point in points if page.f(point).is_at(0)]
    page.say(plan)
    if then:
        then(*points)
    page.say("There is no bracket: nothing is ever ruled out.")
    return page.turn(Kind.START, estimate=zeros[0] if zeros else None)


def move_on(page: Page, u: Value, *old: Value) -> list[Value]:
    """Takes u as the newest of the points, and forgets the oldest."""
    u = put_back(page, u, old[-1])
    page.f(u)
    moves = {point.name: newer for point, newer in zip(old, (*old[1:], u), strict=True)}
    return page.rename("Forget the oldest point" if old[1:] else "Go on from there", **moves)


def finish_open(page: Page, kind: str, outcome: str, x: Value) -> Move:
    """Ends a step whose new point u has become the estimate `x`."""
    return page.turn(kind, outcome, new=x.called("u"), ending=on_end(page, x))


def line_zero(p: Value, fp: Value, q: Value, fq: Value) -> float:
    """Where the line through (p, fp) and (q, fq) crosses zero, in a form that cannot overflow."""
    scale = 0.5 if abs(fq.number) > 1 else 1
    share = scale * fq.number / (scale * fq.number - scale * fp.number)
    return q.number - (q.number - p.number) * share


def zero_between(a: Value, fa: Value, b: Value, fb: Value) -> float:
    """Measured from the end that is nearer to zero, it keeps its digits and stays inside."""
    return line_zero(a, fa, b, fb) if abs(fb) < abs(fa) else line_zero(b, fb, a, fa)


def draw_through(page: Page, name: str, *points: Value, sideways: bool = False) -> None:
    xs, ys = (p.number for p in points), (page.f(p).number for p in points)
    page.draw(Model(name, tuple(xs), tuple(ys), sideways=sideways))
