"""Interval halving."""

from collections.abc import Iterator

from tracer.core.method import pseudocode
from tracer.core.numbers import middle
from tracer.core.objective import Objective
from tracer.core.step import Step
from tracer.core.story import Story, note
from tracer.methods._elimination import Probing, elimination, start_on
from tracer.methods._stuck import need_room

NAME = "halving"
HOW = Probing(NAME, "Probe at the quarter points", "(a + m)/2", "(m + b)/2")


def start(f: Objective, a: float, b: float) -> Step:
    m = middle(a, b)
    plan = "Compare the quarter points with the midpoint m = {0}, where f = {1}."
    step = start_on(a, b, note(plan, m, f(m)), m=m)
    return step._replace(points=(*step.points, ("m", m)))


def halving(f: Objective, a: float, b: float, m: float) -> Iterator[Step]:
    while True:
        p, q = middle(a, m), middle(m, b)
        need_room(a, p, m, q, b)
        points = (("a", a), ("p", p), ("m", m), ("q", q), ("b", b))
        left, right = f.better("p", p, "<", "m", m), f.better("q", q, "<", "m", m)
        story: Story = (HOW.describe(p, q), left)
        if left:
            story += (note("So the {minimum} {cannot_be} right of m: b ← {0}, m ← p.", m),)
            b, m, side = m, p, "left"
        elif right:
            story += (right, note("So the {minimum} {cannot_be} left of m: a ← {0}, m ← q.", m))
            a, m, side = m, q, "right"
        else:
            story += (right, note("So the {minimum} {cannot_be} outside the probes: a ← p, b ← q."))
            a, b, side = p, q, "middle"
        u = p if f.better("p", p, "<", "q", q) else q
        title, state = f"Halving: keep the {side} half", {"a": a, "b": b, "m": m}
        yield Step(
            NAME, title, m, state, story, points, (a, b), u, taken=(side,), working=HOW.working
        )


METHOD = elimination(
    name=NAME,
    title="Interval halving",
    start=start,
    iterate=halving,
    kinds=(NAME,),
    rule="Probe at the quarter points p and q, beside the midpoint m. Keep [a, m] if f(p) < f(m), "
    "else [m, b] if f(q) < f(m), else [p, q]. The best of the three is the new midpoint.",
    cost="Two evaluations an iteration, and one at the start.",
    rate="Linear: the width halves, which is 0.707 an evaluation.",
    fails="With several minima it settles on one, not always the lowest. It never evaluates the "
    "ends. On a plateau it closes in on the midpoint.",
    ratio=0.5,
    code=pseudocode("""
start        | m ← (a + b)/2
each         | until b − a ≤ tol:
each         |   p ← (a + m)/2;  q ← (m + b)/2
left         |   if f(p) < f(m):  b ← m;  m ← p
right        |   else if f(q) < f(m):  a ← m;  m ← q
middle       |   else:  a ← p;  b ← q
"""),
)
