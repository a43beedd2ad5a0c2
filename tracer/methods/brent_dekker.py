"""The Brent–Dekker zero finder, as in Brent's 1973 book."""

import math
from collections.abc import Iterator

from tracer.core.method import Needs, pseudocode
from tracer.core.model import Model
from tracer.core.numbers import EPS
from tracer.core.objective import Objective
from tracer.core.step import Kind, Rejected, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP, WIDTH, StopRule
from tracer.core.story import Check, Story, between, check, note
from tracer.methods._zeros import (
    CONTINUOUS,
    aim,
    line,
    line_formula,
    root_finder,
    sideways_formula,
    sideways_parabola,
    start_with_sign_change,
)


def least_step(f: Objective, b: float) -> float:
    return 2 * EPS * abs(b) + f.tol / 2


def start(f: Objective, a: float, b: float) -> Step:
    step = start_with_sign_change(f, a, b)
    if step.ending:
        return step
    d = b - a
    if abs(f(a)) < abs(f(b)):
        a, b = b, a
    change: Story = (f.changes_sign("b", b, "c", a), CONTINUOUS) if f(b) else ()
    story: Story = (
        *aim(f),
        note("Look for a {root} between {0} and {1}.", *sorted((a, b))),
        note("b is the end where {f} is nearer zero, c the other, and a the previous b."),
        *change,
    )
    state, points = {"a": a, "b": b, "c": a, "d": d, "e": d}, (("a", a), ("b", b), ("c", a))
    return step._replace(x=b, state=state, story=story, points=points)


def brent_dekker(f: Objective, a: float, b: float, c: float, d: float, e: float) -> Iterator[Step]:
    """`d` is the last step, and `e` the one before."""
    while True:
        tol1, m = least_step(f, b), (c - b) / 2
        kind, model, rejected, taken = Kind.BISECTION, None, None, ["bisect"]
        moving = check("step before last ≥ tol₁", abs(e), "≥", tol1)
        gaining = check("|{f}(b)| < |{f}(a)|", abs(f(b)), "<", abs(f(a)))
        story: Story = (gaining if moving else moving, note("So interpolation is not tried."))
        if moving and gaining:
            tried, model, s = _interpolate(f, a, b, c)
            limit = 0.75 - tol1 / abs(4 * m)
            inside = between("under ¾ of the way to c", 0.0, s / (2 * m), limit, ("≤", "<"))
            short = check("step < ½ step before last", abs(s), "<", abs(e) / 2)
            through = "a, b" if tried == Kind.SECANT else "a, b, c"
            story = (note("The {0} through {1} meets zero at {2}.", model.name, through, b + s),)
            story += (inside, short)
            if inside and short:
                kind, e, d, taken = tried, d, s, [tried, "accept"]
            else:
                rejected, taken = Rejected(b + s, short if inside else inside), [tried, "bisect"]
        if kind == Kind.BISECTION:
            d = e = m
            story += (note("Take the midpoint of b and c: u = {0}.", b + m),)
        u, formula = b + d, _FORMULAS[kind]
        if not (far := check("more than tol₁ from b", abs(d), ">", tol1)):
            u, taken = b + math.copysign(tol1, m), [*taken, "least"]
            formula = f"b {'+' if m > 0 else '−'} {tol1:.9g}"
            story += (far, note("So take the least step, tol₁, instead: u = {0}.", u))
        elif kind != Kind.BISECTION:
            story += (note("So take it as u."),)
        points = (("a", a), ("b", b), ("c", c), ("u", u))
        a, b = b, u
        if f(u) != 0:
            across = f.changes_sign("u", u, "c", c)
            if across:
                story += (across, note("So c stays; a ← b, b ← u."))
            else:
                c, d, e, taken = a, b - a, b - a, [*taken, "crossed"]
                story += (across, note("So u crossed the {root}: a ← b, c ← b, b ← u."))
        if abs(f(c)) < abs(f(b)):
            a, b, c, taken = b, c, b, [*taken, "swap"]
            story += (note("But {f} is nearer zero at c, so swap b and c; a ← the new c."),)
        title = _TITLES[kind] + (": candidate rejected" if rejected else "")
        state, bracket = {"a": a, "b": b, "c": c, "d": d, "e": e}, (min(b, c), max(b, c))
        step = Step(kind, title, b, state, story, points, bracket, u, model, rejected)
        yield step._replace(taken=tuple(taken), working=(("u", formula),))


def _interpolate(f: Objective, a: float, b: float, c: float) -> tuple[str, Model, float]:
    """The interpolated step from b, in the book's ratios, which cannot overflow."""
    m, s = (c - b) / 2, f(b) / f(a)
    if a == c:
        return Kind.SECANT, line(f, "secant", a, b), -2 * m * s / (1 - s)
    q, r = f(a) / f(c), f(b) / f(c)
    top = s * (2 * m * q * (q - r) - (b - a) * (r - 1))
    bottom = (q - 1) * (r - 1) * (s - 1)
    step = -top / bottom if bottom else math.inf
    return Kind.INVERSE_QUADRATIC, sideways_parabola(f, a, b, c), step


def _half_bracket(f: Objective, step: Step, previous: Step) -> tuple[Check, ...]:
    return (
        check(
            "Stop? ½|c − b| ≤ tol₁",
            abs(step.state["c"] - step.state["b"]) / 2,
            "≤",
            least_step(f, step.state["b"]),
        ),
    )


_FORMULAS = {
    Kind.BISECTION: "(b + c)/2",
    Kind.SECANT: line_formula("a", "b"),
    Kind.INVERSE_QUADRATIC: sideways_formula("a", "b", "c"),
}
_TITLES = {
    Kind.BISECTION: "Bisection",
    Kind.SECANT: "Secant: accepted",
    Kind.INVERSE_QUADRATIC: "Inverse quadratic: accepted",
}
STOP = StopRule("half-width", "half the bracket ≤ tol₁ = 2ε|b| + tol/2", _half_bracket)

METHOD = root_finder(
    name="brent-dekker",
    title="Brent–Dekker",
    needs=Needs.SIGN_CHANGE,
    start=start,
    iterate=brent_dekker,
    stops=(STOP, WIDTH, RELATIVE, STEP, SLOPE),
    kinds=(Kind.SECANT, Kind.INVERSE_QUADRATIC, Kind.BISECTION),
    columns=("a", "b", "c", "u", "f(u)"),
    rule="b is the best point, c lies across the sign change, and a is the previous b. If the "
    "step before last is at least tol₁ = 2ε|b| + tol/2 and |f(b)| < |f(a)|, interpolate: by a "
    "secant if a = c, else by a sideways parabola. Accept the result if it is under ¾ of the way "
    "from b to c and its step is under half the step before last; otherwise bisect. No step is "
    "shorter than tol₁. This finds roots; it is not Brent's minimiser.",
    cost="One evaluation an iteration, and two at the start.",
    rate="Order 1.6 to 1.8 near a simple root, and it always converges.",
    fails="It takes a pole or a jump for a root. At a multiple root it can need about three times "
    "as many evaluations as bisection.",
    order=1.618,
    remembers=(("d", "the last step"), ("e", "the step before last")),
    code=pseudocode("""
start   | require f(a), f(b) of opposite sign;  b ← the better;  c ← a;  d ← e ← width
each    | until |c − b|/2 ≤ tol₁ or f(b) = 0:
each    |   if |e| ≥ tol₁ and |f(b)| < |f(a)|:
secant  |     if a = c:  s ← secant step from b
inverse-quadratic |     else:  s ← inverse quadratic step from b
accept  |   if s is under ¾ of the way to c and |s| < |e|/2:  e ← d;  d ← s
bisect  |   else:  d ← e ← (c − b)/2
each    |   a ← b;  b ← b + d
least   |     (but move at least tol₁)
crossed |   if f(b), f(c) have the same sign:  c ← a;  d ← e ← b − a
swap    |   if |f(c)| < |f(b)|:  a ← b;  b ← c;  c ← a
"""),
)
