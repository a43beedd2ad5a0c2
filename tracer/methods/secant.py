"""The secant method."""

from collections.abc import Iterator

from tracer.core.method import Needs, pseudocode
from tracer.core.objective import Objective
from tracer.core.step import Kind, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP
from tracer.core.story import Advice, check, note
from tracer.methods._stuck import stalled
from tracer.methods._zeros import line, line_formula, line_zero, move_on, root_finder, start_from


def start(f: Objective, x0: float, x1: float) -> Step:
    plan = "Each step follows the line through the last two points to its zero."
    return start_from(f, (("x0", x0), ("x1", x1)), plan)


def secant(f: Objective, x0: float, x1: float) -> Iterator[Step]:
    while True:
        model = line(f, "secant", x0, x1)
        sloping = check("{f}(x0) ≠ {f}(x1)", f(x0), "≠", f(x1))
        if not sloping:
            text = "The line through {0} and {1} is level and never meets zero."
            raise stalled(sloping, note(text, x0, x1), Advice("Try other starts."), model=model)
        u = line_zero(f, x0, x1)
        story = (
            sloping,
            note("The line through x0 = {0} and x1 = {1} meets zero at u = {2}.", x0, x1, u),
        )
        old = (("x0", x0), ("x1", x1))
        step = move_on(
            f,
            Kind.SECANT,
            "Secant: follow the line",
            old,
            u,
            line_formula("x0", "x1"),
            story,
            model,
        )
        yield step
        x0, x1 = x1, step.x


METHOD = root_finder(
    name="secant",
    title="Secant",
    needs=Needs.TWO_POINTS,
    start=start,
    iterate=secant,
    stops=(STEP, SLOPE, RELATIVE),
    kinds=(Kind.SECANT,),
    columns=("x0", "x1"),
    rule="Take as u the zero of the line through the last two points, x0 and x1, whatever their "
    "signs. Then forget the older one.",
    cost="One evaluation an iteration, and two at the start.",
    rate="Order 1.618 near a simple root.",
    fails="It keeps no bracket. A nearly level line throws it far away, and the step after that "
    "is so short that it can pass for convergence.",
    order=1.618,
    code=pseudocode("""
start | x0, x1 ← the two starts
each  | until |u − last u| < tol:
each  |   require f(x0) ≠ f(x1)
each  |   u ← x1 − f(x1)(x1 − x0)/(f(x1) − f(x0))
each  |   x0 ← x1;  x1 ← u
"""),
)
