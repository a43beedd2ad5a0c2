"""Ridders' method."""

import math
from collections.abc import Iterator

from tracer.core.facts import Facts
from tracer.core.method import Alias, Needs, Riddle, pseudocode
from tracer.core.model import Model
from tracer.core.move import Move
from tracer.core.page import Page
from tracer.core.quantity import Legend, Quantity, Role, fields, values_at
from tracer.core.stop import CHANGE, HALF_WIDTH, RELATIVE, SLOPE, STEP, WIDTH
from tracer.core.story import Ground, Note, note
from tracer.core.value import Value, sqrt
from tracer.methods import _zeros as shared
from tracer.methods._elimination import LEFT_END, RIGHT_END
from tracer.methods._ends import within
from tracer.methods._why import errors

NAME = "ridders"


def ridders(page: Page, a: Value, b: Value) -> Iterator[Move]:
    f = page.f
    while True:
        m = page.midpoint("m", a, b)
        fa, fm, fb = f(a), f(m), f(b)
        page.say("u is the zero of a line: {f} at a, m and b, times an exponential that fits.")
        # As a hypotenuse it neither overflows nor underflows.
        size = math.hypot(fm.number, math.sqrt(abs(fa.number)) * math.sqrt(abs(fb.number)))
        S = page.let("S", sqrt(fm.squared() - fa * fb), safely=size)
        shift = (m - a) * (fm / S)
        page.say("The shift from m takes the sign of {f}(a), which is {0}.", "+" if fa > 0 else "−")
        zero = m + shift if fa > 0 else m - shift
        u = page.let("u", zero, safely=within((a.number, b.number), zero.number))
        _draw_line(page, a, m, u)
        if not f(u).is_at(0) and page.test(page.opposite_signs(m, u)):
            left, right = sorted((m, u))
            a, b = page.cut(a, left, Ground.SIGN), page.cut(b, right, Ground.SIGN)
        else:
            a, b = shared.keep_sign_change(page, a, u, b)
        yield page.turn(NAME, new=u)


def _draw_line(page: Page, a: Value, m: Value, u: Value) -> None:
    scaled = page.f(a) * ((u - m) / (u - a))
    if math.isfinite(scaled.number) and a < m:
        page.dot(m, scaled, "scaled")
        page.draw(Model("line", (a.number, m.number), (page.f(a).number, scaled.number)))


def why(run: Facts) -> Iterator[Note]:
    yield note(
        "An exponential is never zero, so {f} times one has the same {root}. Just one exponential "
        "puts the three scaled values on a straight line, and u is the zero of that line."
    )
    yield note(
        "{f}(a)·{f}(b) is negative, so S is more than |{f}(m)|, and u cannot leave the bracket. "
        "It falls in the half that holds the sign change, so the width at least halves."
    )
    yield from errors(run)


METHOD = shared.root_finder(
    name=NAME,
    title="Ridders",
    aliases=(Alias("ridder"),),
    needs=Needs.SIGN_CHANGE,
    start=shared.start_with_sign_change,
    iterate=ridders,
    legend=Legend(
        LEFT_END,
        RIGHT_END,
        Quantity("m", Role.PROBE, "the midpoint", ("x3", "xm", "mid")),
        Quantity("u", Role.PROBE, "the new point", ("x4", "xr")),
        estimate="u",
    ),
    stops=(STEP, SLOPE, WIDTH, RELATIVE, CHANGE, HALF_WIDTH),
    kinds=(NAME,),
    columns=(*fields("a", "b", "m"), *values_at("a", "b", "m"), *fields("u"), *values_at("u")),
    rule="From the midpoint m take u = m ± (m − a)·f(m)/√(f(m)² − f(a)·f(b)), with the sign of "
    "f(a). Keep the tightest sign change among a, m, u and b.",
    cost="Two evaluations an iteration, and two at the start.",
    rate="The width at least halves. The error falls with order 2 once both ends close in, which "
    "is 1.41 an evaluation.",
    fails="It needs a sign change, and like bisection it takes a pole for a root.",
    order=2,
    by_hand=range(2, 5),
    why=why,
    riddle=Riddle(
        "Why can u never leave the bracket?",
        "the square root is larger than the value at m",
        ("u is put back if it does", "the exponential is under 1"),
    ),
    code=pseudocode("""
start | require {f}(a), {f}(b) of opposite sign
each  | until |u − last u| < tol:
each  |   m ← (a + b)/2;  S ← √({f}(m)² − {f}(a)·{f}(b))
each  |   u ← m + sign({f}(a))·(m − a)·{f}(m)/S
middle |   if {f}(m), {f}(u) differ in sign:  keep those two
left  |   else if {f}(a), {f}(u) do:  b ← u
right |   else:  a ← u
"""),
)
