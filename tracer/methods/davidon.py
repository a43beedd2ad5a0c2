"""Davidon's cubic interpolation."""

import math
from collections.abc import Iterator

from tracer.core.method import Method, Needs, pseudocode
from tracer.core.model import Model
from tracer.core.objective import Objective
from tracer.core.step import Kind, Step, Working
from tracer.core.stop import RELATIVE, SLOPE, STEP, WIDTH
from tracer.core.story import Advice, Story, check, note
from tracer.methods._ends import on_end, put_back, within
from tracer.methods._stuck import stalled


def start(f: Objective, a: float, b: float) -> Step:
    slopes = f.derivative(a), f.derivative(b)
    if f.sign * slopes[0] < 0 < f.sign * slopes[1]:
        outlook = note("f {falls} at a and {rises} at b, so a {minimum} lies between.")
    else:
        outlook = note("These slopes do not promise a {minimum} inside: it may be on an end.")
    story = (
        note("Look in [a, b] = [{0}, {1}], where f′(a) = {2} and f′(b) = {3}.", a, b, *slopes),
        outlook,
        note("Each step fits the cubic with f's values and slopes at both ends."),
    )
    x, points = a if f.better("a", a, "<", "b", b) else b, (("a", a), ("b", b))
    return Step(Kind.START, "Start", x, dict(points), story, points, (a, b))


def davidon(f: Objective, a: float, b: float) -> Iterator[Step]:
    while True:
        model = Model("cubic", (a, b), (f(a), f(b)), (f.derivative(a), f.derivative(b)))
        u, working, fit = _lowest_point(f, a, b)
        if not a < u < b and not on_end(f, end := within(f, u, (a, b))):
            stuck = note("It points to the end {0}, so the bracket cannot shrink.", end)
            raise stalled(
                *fit, stuck, Advice("Try ends where f {falls} at a and {rises} at b."), model=model
            )
        u, moved = put_back(f, u, math.nan, model, (a, b))
        points, ending = (("a", a), ("b", b), ("u", u)), on_end(f, u)
        story, side = (*fit, *moved), "end"
        if not ending:
            past = check(f"f′(u) {f.turned('>')} 0", f.derivative(u), f.turned(">"), 0.0)
            if past:
                b, side, done = u, "left", note("f {rises} at u, so keep [a, u]: b ← u.")
            else:
                a, side, done = (
                    u,
                    "right",
                    note("f is not going {uphill} at u, so keep [u, b]: a ← u."),
                )
            story += (past, done)
        title = "Cubic: on an end" if ending else f"Cubic: keep the {side} part"
        state = {"a": a, "b": b}
        step = Step(Kind.CUBIC, title, u, state, story, points, (a, b), u, model)
        yield step._replace(taken=(side,), ending=ending, working=() if moved else working)


def _lowest_point(f: Objective, a: float, b: float) -> tuple[float, Working, Story]:
    """The cubic's optimum; or the better end, if it has none."""
    ga, gb = f.sign * f.derivative(a), f.sign * f.derivative(b)
    Z = 3 * f.sign * (f(a) - f(b)) / (b - a) + ga + gb
    scale = max(abs(Z), abs(ga), abs(gb)) or 1  # so that Z² neither overflows nor underflows
    square = (Z / scale) ** 2 - (ga / scale) * (gb / scale)
    Q = scale * math.sqrt(square) if square >= 0 else math.nan
    u = b - (b - a) * ((gb + Q - Z) / (gb - ga + 2 * Q or math.nan))
    if math.isfinite(u):
        text = "The cubic matching f and f′ at a and b has its {minimum} at {0} (Z = {1}, Q = {2})."
        z, q = f"({f.sign * Z:.9g})", f"({f.sign * Q:.9g})"
        formula = f"b − (b − a)·(f′(b) + {q} − {z})/(f′(b) − f′(a) + 2·{q})"
        return u, (("u", formula),), (note(text, u, f.sign * Z, f.sign * Q),)
    u = a if f.better("a", a, "<", "b", b) else b
    text = "The cubic matching f and f′ at a and b has no {minimum}. Take the {lower} end: u = {0}."
    return u, (), (note(text, u),)


METHOD = Method(
    name="davidon",
    title="Davidon's cubic",
    family="Models of f",
    needs=Needs.INTERVAL,
    start=start,
    iterate=davidon,
    stops=(SLOPE, STEP, WIDTH, RELATIVE),
    kinds=(Kind.CUBIC,),
    columns=("a", "b", "u", "f′(u)"),
    rule="Fit the cubic with the values and slopes of f at a and b. With Z = 3(f(a) − f(b))/(b − a)"
    " + f′(a) + f′(b) and Q = √(Z² − f′(a)f′(b)), its minimum is u = b − (b − a)(f′(b) + Q − Z)/"
    "(f′(b) − f′(a) + 2Q). Keep [a, u] if f′(u) > 0, else [u, b]. If the cubic has no minimum, u "
    "is the lower end. For a maximum, Q is the negative root.",
    cost="One f and one f′ an iteration, and two of each at the start.",
    rate="Exact on a cubic. Order 2 while both ends close in; only linear when one end stays "
    "put, as it often does.",
    fails="It needs f′. Unless f falls at a and rises at b, it may stall, or settle on a minimum "
    "that is not the lowest.",
    order=2,
    code=pseudocode("""
each  | until |f′(u)| ≤ tol:
each  |   Z ← 3(f(a) − f(b))/(b − a) + f′(a) + f′(b)
each  |   Q ← √(Z² − f′(a)·f′(b)), negative for a maximum
each  |   u ← b − (b − a)(f′(b) + Q − Z)/(f′(b) − f′(a) + 2Q)
end   |   if u is on an end and f gets worse going inward:  stop
left  |   if f′(u) > 0:  b ← u
right |   else:  a ← u
"""),
)
