"""The downhill walk, which turns one start into a bracket a < b < c."""

import math
from collections.abc import Iterator
from types import MappingProxyType

from tracer.core.ending import Ending, Halt
from tracer.core.method import CodeLine, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.page import Page
from tracer.core.quantity import Legend, Quantity, Role, fields
from tracer.core.status import Status
from tracer.core.story import Note, note
from tracer.core.task import Task
from tracer.core.value import Value
from tracer.methods._ends import kept_inside, within

MOST_STRIDES = 100

_AT_AN_END = (
    Quantity("u", Role.PROBE, "a point just inside the end"),
    Quantity("end", Role.PROBE, "the end of the interval"),
)
LEGEND = Legend(
    Quantity("a", Role.ESTIMATE, "the point behind"),
    Quantity("b", Role.ESTIMATE, "the point reached"),
    Quantity("c", Role.PROBE, "the point ahead"),
    Quantity("p", Role.PROBE, "the point on the other side of the start"),
    *_AT_AN_END,
    Quantity("h", Role.LENGTH, "the stride"),
    estimate="b",
)
COLUMNS = fields("a", "b", "c")
_PLAIN = pseudocode("""
start  | a ← start;  h ← stride
first  | b ← a + h
turn   | if f(b) {gt} f(a):  h ← −h;  b ← a + h
both   |   if f(b) {gt} f(a):  bracket (a − |h|, a, a + |h|)
on end | c ← b + h
on end | while f(c) {le} f(b):
on     |   a ← b;  b ← c;  h ← 2h;  c ← b + h
end    | bracket (a, b, c), in order
""")
_SWANN = pseudocode("""
start      | a ← start;  h ← stride
first      | b ← a + h;  p ← a − h
turn       | if f(b) {gt} f(a):  h ← −h;  b ← p
both       |   if f(b) {gt} f(a):  bracket (a − |h|, a, a + |h|)
first turn | h ← 2h
on end     | c ← b + h
on end     | while f(c) {le} f(b):
on         |   a ← b;  b ← c;  h ← 2h;  c ← b + h
end        | bracket (a, b, c), in order
""")


def code(task: Task) -> tuple[CodeLine, ...]:
    return _SWANN if task.choice("walk") == "swann" else _PLAIN


def walk(page: Page, x0: float) -> Iterator[Move]:
    """Each stride. The last holds the bracket, or an ending."""
    a, h = page.place("a", x0), page.place("h", page.task.number("stride"))
    text = (
        "One point is no bracket. Walk {downhill} from a = {0}, by strides h = {1}, until f turns."
    )
    page.say(text, a, h)
    page.f(a)
    page.branch(Kind.WALK)
    yield page.turn(Kind.START, estimate=a)
    if _is_blocked(page, a, h):
        page.say("a is the right end, so go left.")
        h = page.let("h", -h)
    b = kept_inside(page, page.let("b", a + h))
    is_swann = page.task.choice("walk") == "swann"
    if is_swann and not _is_blocked(page, a, -h):
        page.f(b)
        page.say("Swann's walk looks at the other side as well.")
        page.f(kept_inside(page, page.let("p", a - h)))
    if not page.test(page.beats(b, a, or_ties=True)):
        page.say(
            "b is {uphill}, so turn round." if is_swann else "That is {uphill}, so turn round."
        )
        first, h = b.called("first b"), page.let("h", -h)
        page.branch("first")
        yield page.turn(Kind.WALK, new=b, estimate=a)
        if _is_blocked(page, a, h):
            yield _at_end(page, first, a)
            return
        b = kept_inside(page, page.let("b", a + h))
        if not page.test(page.beats(b, a, or_ties=True)):
            page.say("Both ways are {uphill}, so the start is the middle point.")
            page.branch("turn")
            yield _bracket(page, "both", b, (b, a, first))
            return
    page.say("Go on this way.")
    if is_swann:
        h = page.let("h", 2 * h)
    page.branch("first" if h > 0 else "turn")
    yield page.turn(Kind.WALK, new=b)
    yield from _stride_on(page, a, b, h)


def _stride_on(page: Page, a: Value, b: Value, h: Value) -> Iterator[Move]:
    for _ in range(MOST_STRIDES - 1):
        if _is_blocked(page, b, h):
            yield _at_end(page, a, b)
            return
        c = kept_inside(page, page.let("c", b + h))
        _refuse_overflow(page, c)
        if not page.test(page.beats(c, b, or_ties=True)):
            page.say("f has turned {uphill}.")
            yield _bracket(page, "end", c, (a, b, c))
            return
        a, b = page.rename("Not {uphill} yet, so move on", a=b, b=c)
        h = page.let("h", 2 * h)
        page.branch("on")
        yield page.turn(Kind.WALK, new=c)
    raise _never_turned(note("After {0} strides, at {1}, f has not turned.", str(MOST_STRIDES), b))


def _is_blocked(page: Page, x: Value, h: Value) -> bool:
    return x.is_at(within(page.task.ends, (x + h).number))


def _bracket(page: Page, tag: str, new: Value, points: tuple[Value, ...]) -> Move:
    left, best, right = sorted(points)
    a, b, c = page.rename("Take the three in order", a=left, b=best, c=right)
    text = "a, b, c = {0}, {1}, {2}. f(b) is {lowest}, so a {minimum} lies in [a, c]: the bracket."
    page.say(text, a, b, c)
    page.branch(tag)
    return page.turn(Kind.WALK, "a bracket", new=new)._replace(ends=(a, c))


def _at_end(page: Page, inner: Value, reached: Value) -> Move:
    """The walk has run into an end of the interval: does f turn just before it?"""
    end = page.place("end", reached.number)
    near = min(max(page.tol.number, 1e-8 * abs(end.number)), abs(inner - end).number / 2)
    page.say("The walk has met the end {0}. Look just inside.", end)
    u = page.let("u", end + near if inner > end else end - near)
    if page.test(page.beats(u, end)):
        move = _bracket(page, "end", u, (inner, u, end))
    else:
        ending = Ending(Status.BOUNDARY, (note("The walk found nothing {lower} than the end."),))
        move = page.turn(Kind.WALK, "an end", new=u, estimate=end, ending=ending)
        move = move._replace(state=MappingProxyType({}))
    return move._replace(points=(("u", u.number), ("end", end.number)))


def _refuse_overflow(page: Page, c: Value) -> None:
    try:
        page.f(c)
    except Halt:
        if page.task.goal.sign * page.f(c).number == -math.inf:
            raise _never_turned(note("f {falls} until it overflows, at {0}.", c)) from None
        raise


def _never_turned(evidence: Note) -> Halt:
    advice = note("There may be no {minimum} this way. Try another start, or give an interval.")
    return Halt(Status.NO_BRACKET, (evidence, advice))
