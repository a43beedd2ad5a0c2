"""False position (regula falsi)."""

from collections.abc import Iterator

from tracer.core.method import Needs, pseudocode
from tracer.core.objective import Objective
from tracer.core.step import Kind, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP, WIDTH
from tracer.core.story import note
from tracer.methods._zeros import (
    SIGN_CODE,
    keep_sign_change,
    line,
    line_formula,
    line_zero,
    root_finder,
    start_with_sign_change,
)


def false_position(f: Objective, a: float, b: float) -> Iterator[Step]:
    while True:
        # Measured from the end nearer to zero, u keeps its digits and stays inside.
        u = line_zero(f, a, b) if abs(f(b)) < abs(f(a)) else line_zero(f, b, a)
        text = "The chord from {f}(a) = {0} to {f}(b) = {1} meets zero at u = {2}."
        how, chord = note(text, f(a), f(b), u), line(f, "chord", a, b)
        step = keep_sign_change(f, Kind.SECANT, "Chord", a, u, b, how)
        yield step._replace(model=chord, working=(("u", line_formula("a", "b")),))
        a, b = step.named("a", "b")


METHOD = root_finder(
    name="false-position",
    title="False position",
    needs=Needs.SIGN_CHANGE,
    start=start_with_sign_change,
    iterate=false_position,
    stops=(STEP, SLOPE, WIDTH, RELATIVE),
    kinds=(Kind.SECANT,),
    columns=("a", "b", "u", "f(u)"),
    rule="Take as u the zero of the chord from (a, f(a)) to (b, f(b)), and keep the part over "
    "which f changes sign.",
    cost="One evaluation an iteration, and two at the start.",
    rate="Linear, with a ratio that depends on f: it can be far better than bisection's, or far "
    "worse.",
    fails="Where f bends one way, one end never moves. The steps then grow short long before the "
    "root is near. Like bisection, it takes a pole for a root.",
    order=1,
    code=pseudocode(f"""
start | require f(a), f(b) of opposite sign
each  | until |u − last u| < tol:
each  |   u ← b − f(b)(b − a)/(f(b) − f(a)){SIGN_CODE}"""),
)
