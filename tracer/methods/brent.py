"""Brent's minimiser, as in his 1973 book and in fminbound."""

import math
from collections.abc import Iterator

from tracer.core.method import pseudocode
from tracer.core.numbers import R
from tracer.core.objective import Objective
from tracer.core.step import Kind, Rejected, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP, WIDTH, StopRule
from tracer.core.story import Check, Story, between, check, failed, note
from tracer.methods._best_three import (
    TAKE_VERTEX,
    UPDATE_CODE,
    VERTEX,
    brent_minimiser,
    fit,
    larger_part,
    start_with,
    update,
)

ROOT_EPS = math.sqrt(2.2e-16)


def least_step(f: Objective, x: float) -> float:
    return ROOT_EPS * abs(x) + f.tol / 3


def start(f: Objective, a: float, b: float) -> Step:
    step = start_with(f, a, b, d=0.0, e=0.0)
    least = note(
        "No step is shorter than tol₁ ≈ tol/3 + 1.5e-8·|x|, now {0}.", least_step(f, step.x)
    )
    return step._replace(story=(*step.story, least))


def brent(
    f: Objective, a: float, b: float, x: float, w: float, v: float, d: float, e: float
) -> Iterator[Step]:
    """`d` is the last step. `e` is the one before, or the part that a golden step divided."""
    while True:
        tol1 = least_step(f, x)
        kind, formula, model, rejected, least = Kind.GOLDEN, VERTEX, None, None, False
        # With e = 0 there is only one point, and the fit says so.
        if e and (creeping := failed("step before last > tol₁", abs(e), ">", tol1)):
            p, q = 0.0, 0.0
            story: Story = (*creeping, note("Steps this short make a parabola unreliable."))
        else:
            p, q, model, story = fit(f, x, w, v)
        if q:
            u = _vertex(a, b, x, p, q)
            inside = between("inside (a, b)", a, u, b)
            short = check("step < ½ step before last", abs(p / q), "<", abs(e) / 2)
            story += (inside, short)
            if inside.holds and short.holds:
                kind, e, d = Kind.PARABOLIC, d, p / q
            else:
                rejected = Rejected(u, short if inside else inside)
        if kind == Kind.GOLDEN:
            e, formula, how = larger_part(a, b, x)
            d, story = R * e, (*story, how)
        elif near := failed("2·tol₁ clear of the ends", min(x + d - a, b - (x + d)), "≥", 2 * tol1):
            d, least = tol1 if x <= 0.5 * (a + b) else -tol1, True
            story += (*near, note("So step just tol₁ toward the middle: u = {0}.", x + d))
        u = x + d
        if near := failed("at least tol₁ from x", abs(d), "≥", tol1):
            u, least = x + (tol1 if d >= 0 else -tol1), True
            story += (*near, note("So take the least step, tol₁, instead: u = {0}.", u))
        if least:
            formula = f"x {'+' if u > x else '−'} {tol1:.9g}"
        elif kind == Kind.PARABOLIC:
            story += (TAKE_VERTEX,)
        taken = ("least",) if least else ()
        step = update(
            f, (a, b, x, w, v), u, formula, story, kind, model, rejected, {"d": d, "e": e}, taken
        )
        yield step
        a, b, x, w, v, d, e = step.state.values()


def _vertex(a: float, b: float, x: float, p: float, q: float) -> float:
    """x + p/q, rounded to the side of each end on which the book's test puts it.

    The book compares before it divides, which matters when the vertex is on an end.
    """
    u = x + p / q
    if p <= q * (a - x):
        return min(u, a)
    if p >= q * (b - x):
        return max(u, b)
    return u if a < u < b else min(max(u, math.nextafter(a, b)), math.nextafter(b, a))


def _both_ends_near(f: Objective, step: Step, previous: Step) -> tuple[Check, ...]:
    # The book's |x − m| ≤ 2·tol₁ − (b − a)/2, rearranged.
    farther = max(step.x - step.state["a"], step.state["b"] - step.x)
    return (check("Stop? ends within 2·tol₁ of x", farther, "≤", 2 * least_step(f, step.x)),)


STOP = StopRule(
    "ends",
    "|x − (a + b)/2| ≤ 2·tol₁ − (b − a)/2: both ends are within 2·tol₁ of x",
    _both_ends_near,
    "This rule adds 1.5e-8·|x| to the tolerance, so it gives about eight digits at most.",
)

METHOD = brent_minimiser(
    name="brent",
    title="Brent",
    start=start,
    iterate=brent,
    stops=(STOP, WIDTH, RELATIVE, STEP, SLOPE),
    rule="x is the best point, w the second best and v the previous w. With tol₁ = "
    "√(2.2e-16)·|x| + tol/3, try the parabola through them if the step before last exceeds tol₁. "
    "Accept its vertex if that is inside (a, b) and the step is under half the step before "
    "last. Otherwise go from x into the larger part, r ≈ 0.382 of its length; that part's length "
    "then counts as the step before last. No point is taken within tol₁ of x, nor a vertex "
    "within 2·tol₁ of an end. It visits the same points as SciPy's fminbound.",
    fails="With several minima it settles on one, not always the lowest. It never evaluates the "
    "ends. It gives about eight digits at most, however small tol is.",
    remembers=(("d", "the last step"), ("e", "the step before last")),
    code=pseudocode(f"""
start     | x ← w ← v ← a + r(b − a);  d ← e ← 0
each      | until x − a ≤ 2·tol₁ and b − x ≤ 2·tol₁:
each      |   if |e| > tol₁:  s ← (vertex through x, w, v) − x
parabolic |   if a < x + s < b and |s| < |e|/2:  e ← d;  d ← s
golden    |   else:  e ← (farther end) − x;  d ← r·e
least     |   keep x + d at least tol₁ from x, and a vertex 2·tol₁ from the ends
each      |   u ← x + d{UPDATE_CODE}"""),
)
