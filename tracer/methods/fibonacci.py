"""Fibonacci search."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from tracer.core.errors import InputError
from tracer.core.method import Option, pseudocode
from tracer.core.numbers import R, middle, plain
from tracer.core.objective import Objective
from tracer.core.problem import Problem
from tracer.core.status import Status
from tracer.core.step import Ending, Step
from tracer.core.stop import WIDTH
from tracer.core.story import note
from tracer.core.text import counted, subscript
from tracer.methods._elimination import (
    CUT_CODE,
    LOCAL_ONLY,
    Probing,
    cut,
    elimination,
    keeping_probe,
    reuse,
    start_on,
)

NAME = "fibonacci"


@cache
def F(k: int) -> int:
    previous, current = 1, 0
    for _ in range(k):
        previous, current = current, previous + current
    return current


def start(f: Objective, a: float, b: float) -> Step:
    # The slack keeps 1.3/0.1 from counting as more than 13.
    wanted = Fraction(b - a) / Fraction(f.tol) * (1 - Fraction(1, 10**12))
    n = 2
    while F(n) < wanted:
        n += 1
    p = a + (b - a) * (F(n - 2) / F(n))
    f(p if n > 2 else middle(a, b))
    plan = "Plan ahead: F{0} = {1} is the first Fibonacci number ≥ (b − a)/tol, so take {2}."
    size = str(F(n)) if n < 70 else f"about 1e{len(str(F(n))) - 1}"
    step = start_on(a, b, note(plan, subscript(n), size, counted(n - 2, "iteration")), kept=p, k=n)
    return step._replace(ending=_PLAN_DONE if n == 2 else None)


def fibonacci(f: Objective, a: float, b: float, kept: float, k: float) -> Iterator[Step]:
    for n in range(int(k), 2, -1):
        if n > 3:
            p, q = reuse(f, kept, a + (b - a) * (F(n - 2) / F(n)), a + (b - a) * (F(n - 1) / F(n)))
            step = keeping_probe(cut(f, _probing(n), a, p, q, b), k=n - 1)
        else:
            p = kept if abs(kept - middle(a, b)) <= (b - a) / 1000 else middle(a, b)
            why = "With k = 3 both probes fall on the midpoint, so one moves off by the gap"
            gap = f.problem.number("gap")
            step = cut(
                f, Probing(NAME, why, "(a + b)/2", f"(a + b)/2 + {gap:.9g}"), a, p, p + gap, b
            )
            step = step._replace(ending=_PLAN_DONE, taken=(*step.taken, "last"))
        yield step
        (a, b), kept = step.named("a", "b"), step.state.get("kept", p)


def _probing(k: int) -> Probing:
    shares = [f"{F(i)}/{F(k)}" if k < 40 else f"{F(i) / F(k):.9f}" for i in (k - 2, k - 1)]
    why = f"With k = {k}, probe at {shares[0]} and {shares[1]} of the width"
    return Probing(NAME, why, *(f"a + (b − a)·{share}" for share in shares))


def validate(problem: Problem) -> None:
    if problem.number("gap") >= problem.tol / 2:
        limit = plain(problem.tol / 2)
        raise InputError(f"gap must be under tol/2 = {limit}, to fit the last bracket.", "options")


_PLAN_DONE = Ending(
    Status.CONVERGED, (note("The planned iterations are done: the width is at most tol + gap."),)
)

METHOD = elimination(
    name=NAME,
    title="Fibonacci search",
    start=start,
    iterate=fibonacci,
    kinds=(NAME,),
    stops=(WIDTH,),
    rule="Take the least n with Fₙ ≥ (b − a)/tol, where F₁ = F₂ = 1. For k = n down to 3, probe "
    "at Fₖ₋₂/Fₖ and Fₖ₋₁/Fₖ of the width. If f(p) < f(q) keep [a, q], else [p, b]. At k = 3 the "
    "probes coincide, so q moves right by the gap. That makes n − 2 iterations.",
    cost="One evaluation an iteration, and one at the start.",
    rate="Linear, by about 0.618. No method that only compares values guarantees a narrower "
    "bracket for the same, fixed, number of evaluations.",
    fails=LOCAL_ONLY + " Its gain over golden section comes only at the end of its plan.",
    own_options=(Option("gap", 0.01, "How far apart the last two probes are.", times_tol=True),),
    ratio=1 - R,
    validate=validate,
    remembers=(("k", "the Fibonacci index"),),
    code=pseudocode(f"""
start | n ← the least with F(n) ≥ (b − a)/tol
each  | for k = n down to 3:
each  |   p ← a + (b − a)·F(k−2)/F(k)
each  |   q ← a + (b − a)·F(k−1)/F(k)
last  |   if k = 3:  q ← p + gap{CUT_CODE}"""),
)
