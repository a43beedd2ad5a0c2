"""Inverse quadratic interpolation."""

from collections.abc import Iterator

from tracer.core.method import Needs, pseudocode
from tracer.core.objective import Objective
from tracer.core.step import Kind, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP
from tracer.core.story import Advice, check, note
from tracer.methods._stuck import stalled
from tracer.methods._zeros import (
    move_on,
    root_finder,
    sideways_formula,
    sideways_parabola,
    start_from,
)

_FORMULA = sideways_formula("x0", "x1", "x2")


def start(f: Objective, *xs: float) -> Step:
    plan = "Each step fits x as a parabola in y through the last three points, and sets y = 0."
    return start_from(f, tuple(zip(("x0", "x1", "x2"), xs, strict=True)), plan)


def inverse_quadratic(f: Objective, x0: float, x1: float, x2: float) -> Iterator[Step]:
    while True:
        y0, y1, y2 = f(x0), f(x1), f(x2)
        least = min(abs(y0 - y1), abs(y1 - y2), abs(y2 - y0))
        distinct = check("the three values differ: least gap > 0", least, ">", 0.0)
        if not distinct:
            text = "No parabola in y passes through two points of equal height."
            raise stalled(distinct, note(text), Advice("Try other starts."))
        # Lagrange's form, as a correction to x2 so that it keeps its digits.
        u = (
            x2
            + (x0 - x2) * (y1 / (y0 - y1)) * (y2 / (y0 - y2))
            + (x1 - x2) * (y0 / (y1 - y0)) * (y2 / (y1 - y2))
        )
        text = "The sideways parabola through {0}, {1} and {2} meets zero at u = {3}."
        story, model = (distinct, note(text, x0, x1, x2, u)), sideways_parabola(f, x0, x1, x2)
        old = (("x0", x0), ("x1", x1), ("x2", x2))
        step = move_on(
            f, Kind.INVERSE_QUADRATIC, "Inverse quadratic", old, u, _FORMULA, story, model
        )
        yield step
        x0, x1, x2 = x1, x2, step.x


METHOD = root_finder(
    name="inverse-quadratic",
    title="Inverse quadratic",
    needs=Needs.THREE_POINTS,
    start=start,
    iterate=inverse_quadratic,
    stops=(STEP, SLOPE, RELATIVE),
    kinds=(Kind.INVERSE_QUADRATIC,),
    columns=("x0", "x1", "x2"),
    rule="Fit x as a parabola in y through the last three points, and take its value at y = 0. "
    "Lying sideways, this parabola always meets zero exactly once. Then forget the oldest point.",
    cost="One evaluation an iteration, and three at the start.",
    rate="Order 1.839 near a simple root.",
    fails="It keeps no bracket. Two equal values stall it, and two nearly equal ones throw it far "
    "away.",
    order=1.839,
    code=pseudocode("""
start | x0, x1, x2 ← the three starts
each  | until |u − last u| < tol:
each  |   require f(x0), f(x1), f(x2) all different
each  |   u ← X(0), for the parabola X(y) with X(f(xi)) = xi
each  |   x0 ← x1;  x1 ← x2;  x2 ← u
"""),
)
