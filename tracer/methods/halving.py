"""Interval halving."""

from collections.abc import Iterator

from tracer.core.facts import Facts
from tracer.core.method import Riddle, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.page import Page
from tracer.core.quantity import Legend, Quantity, Role, fields, values_at
from tracer.core.story import Ground, Note, note
from tracer.core.value import Value
from tracer.methods import _elimination as shared
from tracer.methods._stuck import need_room
from tracer.methods._why import iterations_needed

NAME = "halving"
M = Quantity("m", Role.ESTIMATE, "the midpoint", ("xm", "x0", "mid"))


def start(page: Page, *ends: float) -> Move:
    plan = "Two stand at the quarter points, beside the middle m."
    a, b = shared.open_for_probes(page, *ends, plan=plan)
    page.f(page.midpoint("m", a, b))
    return page.turn(Kind.START)


def halving(page: Page, a: Value, b: Value, m: Value) -> Iterator[Move]:
    while True:
        p, q = page.midpoint("p", a, m), page.midpoint("q", m, b)
        need_room(a, p, m, q, b)
        left, right = page.beats(p, m), page.beats(q, m)
        if page.test(left):
            b = page.cut(b, m, Ground.UNIMODAL)
            [m] = page.rename("The new midpoint is p", m=p)
        elif page.test(right):
            a = page.cut(a, m, Ground.UNIMODAL)
            [m] = page.rename("The new midpoint is q", m=q)
        else:
            a, b = page.cut(a, p, Ground.UNIMODAL), page.cut(b, q, Ground.UNIMODAL)
        yield page.turn(NAME, new=p if page.beats(p, q) else q)


def why(run: Facts) -> Iterator[Note]:
    yield note(
        "A unimodal f has its {minimum} between the two neighbours of the best of p, m and q. "
        "Those neighbours are half the width apart, with the best point midway, where f is known."
    )
    yield from iterations_needed(run, 0.5, "1/2")
    yield note(
        "Each halving takes two new values, so one value shrinks the width by √0.5 = 0.707. "
        "Golden section gets 0.618 from each."
    )


METHOD = shared.elimination(
    name=NAME,
    title="Interval halving",
    start=start,
    iterate=halving,
    legend=Legend(shared.LEFT_END, shared.P, M, shared.Q, shared.RIGHT_END, estimate="m"),
    kinds=(NAME,),
    columns=(*fields("a", "b", "p", "m", "q"), *values_at("p", "m", "q")),
    first_columns=(*fields("a", "b", "p", "q"), *values_at("p", "q")),
    rule="Probe at the quarter points p and q, beside the midpoint m. Keep [a, m] if f(p) < f(m), "
    "else [m, b] if f(q) < f(m), else [p, q]. The best of the three is the new midpoint.",
    cost="Two evaluations an iteration, and one at the start.",
    rate="Linear: the width halves, which is 0.707 an evaluation.",
    fails="With several minima it settles on one, not always the lowest. It never evaluates the "
    "ends. On a plateau it closes in on the midpoint.",
    ratio=0.5,
    is_steady=True,
    why=why,
    riddle=Riddle(
        "Three values are compared. Why are only two of them new?",
        "the new midpoint is an old point",
        ("f at an end stands in for the third", "the third is estimated"),
    ),
    code=pseudocode("""
start  | m ← (a + b)/2
each   | until b − a ≤ tol:
each   |   p ← (a + m)/2;  q ← (m + b)/2
left   |   if f(p) {lt} f(m):  b ← m;  m ← p
right  |   else if f(q) {lt} f(m):  a ← m;  m ← q
middle |   else:  a ← p;  b ← q
"""),
)
