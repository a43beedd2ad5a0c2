"""Bisection."""

from collections.abc import Iterator

from tracer.core.method import Needs, pseudocode
from tracer.core.numbers import middle
from tracer.core.objective import Objective
from tracer.core.step import Kind, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP, WIDTH
from tracer.core.story import note
from tracer.methods._stuck import need_room
from tracer.methods._zeros import SIGN_CODE, keep_sign_change, root_finder, start_with_sign_change


def bisection(f: Objective, a: float, b: float) -> Iterator[Step]:
    while True:
        u = middle(a, b)
        need_room(a, u, b)
        how = note("Take the midpoint, u = {0}. Only the sign of {f} there matters.", u)
        step = keep_sign_change(f, Kind.BISECTION, "Bisection", a, u, b, how)
        a, b = step.named("a", "b")
        yield step._replace(x=middle(a, b), working=(("u", "(a + b)/2"),))


METHOD = root_finder(
    name="bisection",
    title="Bisection",
    needs=Needs.SIGN_CHANGE,
    start=start_with_sign_change,
    iterate=bisection,
    stops=(WIDTH, RELATIVE, STEP, SLOPE),
    kinds=(Kind.BISECTION,),
    columns=("a", "b", "u", "f(u)"),
    rule="Evaluate the midpoint u, and keep the half over which f changes sign. The estimate x is "
    "the midpoint of what is left.",
    cost="One evaluation an iteration, and two at the start.",
    rate="Linear: the width halves, whatever f is.",
    fails="It takes a pole or a jump for a root, and cannot see a root at which f only touches 0.",
    ratio=0.5,
    code=pseudocode(f"""
start | require f(a), f(b) of opposite sign
each  | until b − a ≤ tol:
each  |   u ← (a + b)/2{SIGN_CODE}"""),
)
