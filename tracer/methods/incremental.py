"""Incremental search: a scan for the first sign change, again and again."""

from collections.abc import Iterator
from itertools import count

from tracer.core.ending import Halt
from tracer.core.errors import InputError
from tracer.core.facts import Facts
from tracer.core.method import Alias, Needs, Option, Riddle, as_spaced, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.page import Page
from tracer.core.quantity import Legend, Quantity, Role, fields, values_at
from tracer.core.status import Status
from tracer.core.stop import CHANGE, HALF_WIDTH, RELATIVE, SLOPE, WIDTH
from tracer.core.story import Advice, Ground, Note, note
from tracer.core.task import Task
from tracer.core.value import Value
from tracer.methods import _zeros as shared
from tracer.methods._elimination import LEFT_END, MOST_GRID_POINTS, RIGHT_END, grid_name
from tracer.methods._stuck import need_room
from tracer.methods._why import iterations_needed

NAME = "incremental"
_NONE_SEEN = (
    note("The scan reached the right end, and {f} had the same sign at every point of it."),
    Advice("Two sign changes within one stride hide each other; a shorter stride may show them."),
)


def start(page: Page, *ends: float) -> Move:
    a, b = map(page.place, "ab", ends)
    shared.aim(page)
    page.say("Scan [a, b] = [{0}, {1}] from the left, by strides h, for a sign change.", a, b)
    page.let("h", page.option("stride") if page.task.number("stride") else (b - a) / 10)
    return page.turn(Kind.START, estimate=a if page.f(a).is_at(0) else None)


def incremental(page: Page, a: Value, b: Value, h: Value) -> Iterator[Move]:
    while True:
        need_room(a, a + h / 2)
        p, q = map(page.let, "pq", _scan(page, a, b, h))
        if page.f(q).is_at(0):
            a, b = page.rename("q is a {root}, so the bracket closes", a=q, b=q)
            u = page.let("u", q)
        else:
            page.test(page.opposite_signs(p, q))
            a = page.cut(a, p, Ground.SIGN) if a < p else a
            b = page.cut(b, q, Ground.FIRST_SIGN) if q < b else b
            h = page.let("h", (b - a) / 10)
            u = page.midpoint("u", p, q)
        yield page.turn(NAME, new=u)


def _scan(page: Page, a: Value, b: Value, h: Value) -> tuple[Value, Value]:
    """The first two neighbours between which f is zero or changes sign."""
    last, strides = a, count(1)
    while last < b:
        k = next(strides)
        is_inside = a + k * h < b - h / 1e6  # rounding must not leave a sliver before b
        point = page.let(grid_name(k), a + k * h) if is_inside else b
        page.dot(point, page.f(point))
        if page.f(point).is_at(0) or page.opposite_signs(last, point):
            found = "is 0" if page.f(point).is_at(0) else "has changed sign"
            page.say(
                "{f} {0} at {1}, so the scan ends. Take the last two points.", found, point.name
            )
            return last, point
        last = point
    raise Halt(Status.NO_BRACKET, _NONE_SEEN)


def validate(task: Task) -> None:
    stride = task.number("stride")
    if stride and task.ends and (task.ends[1] - task.ends[0]) / stride > MOST_GRID_POINTS:
        cause = f"That stride makes a scan of over {MOST_GRID_POINTS:,} points. Set a longer one."
        raise InputError(cause, "options")


def why(run: Facts) -> Iterator[Note]:
    yield note(
        "A scan sees only signs at its own points. It misses a pair of zeros within one stride, "
        "and a zero where {f} only touches the axis. It stops at the first change that it sees."
    )
    if not run.task.number("stride"):
        yield from iterations_needed(run, 0.1, "1/10")
    yield note("One more digit costs about five values, and up to nine. Bisection needs 3.3.")


METHOD = shared.root_finder(
    name=NAME,
    title="Incremental search",
    aliases=(Alias("scan"),),
    needs=Needs.ENDS,
    start=start,
    iterate=incremental,
    legend=Legend(
        LEFT_END,
        RIGHT_END,
        Quantity("p", Role.PROBE, "the last point before the sign changes", ("x1",)),
        Quantity("q", Role.PROBE, "the first point after it", ("x2",)),
        Quantity("u", Role.PROBE, "their midpoint"),
        Quantity("h", Role.LENGTH, "the stride", ("dx", "Δx")),
    ),
    stops=(WIDTH, RELATIVE, SLOPE, CHANGE, HALF_WIDTH),
    kinds=(NAME,),
    columns=(*fields("a", "b", "h", "p", "q"), *values_at("p", "q")),
    own_options=(
        Option(
            "stride", 0, "The first stride, if not a tenth of the width.", from_spacing=as_spaced
        ),
    ),
    rule="Step from a by h to the first sign change, which is the new bracket. Then scan that by "
    "a tenth of its width. The ends need not differ in sign. The estimate is the midpoint.",
    cost="Up to nine evaluations an iteration; in the first, one for each stride.",
    rate="Linear: each iteration keeps a tenth of the width.",
    fails="It misses two roots within one stride, and a root where f only touches zero. It takes "
    "a pole for a root.",
    ratio=0.1,
    by_hand=range(2, 4),
    validate=validate,
    why=why,
    riddle=Riddle(
        "A scan sees no sign change. What follows?",
        "nothing: roots may hide between its points",
        ("the interval has no root", "the stride is too short"),
    ),
    code=pseudocode("""
start | h ← stride
each  | until b − a ≤ tol:
each  |   try a + h, a + 2h, … b, until {f} changes sign
each  |   p, q ← the last two points
each  |   a ← p;  b ← q;  h ← (b − a)/10
"""),
)
