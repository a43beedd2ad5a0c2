"""Golden-section search."""

from collections.abc import Iterator

from tracer.core.method import pseudocode
from tracer.core.numbers import R
from tracer.core.objective import Objective
from tracer.core.step import Kind, Step
from tracer.core.story import note
from tracer.methods._elimination import (
    CUT_CODE,
    Probing,
    cut,
    elimination,
    keeping_probe,
    reuse,
    start_on,
)

HOW = Probing(
    Kind.GOLDEN, "Probe 0.382 of the width in from each end", "a + r·(b − a)", "b − r·(b − a)"
)


def start(f: Objective, a: float, b: float) -> Step:
    p = a + R * (b - a)
    plan = (
        "Probe r = 0.382 of the width in from each end. With this r, one probe is always in "
        "place from before. The first: f({0}) = {1}."
    )
    step = start_on(a, b, note(plan, p, f(p)), kept=p)
    return step._replace(points=(*step.points, ("p", p)), working=HOW.working[:1])


def golden(f: Objective, a: float, b: float, kept: float) -> Iterator[Step]:
    while True:
        p, q = reuse(f, kept, a + R * (b - a), b - R * (b - a))
        step = keeping_probe(cut(f, HOW, a, p, q, b))
        yield step
        a, b, kept = step.named("a", "b", "kept")


METHOD = elimination(
    name="golden",
    title="Golden section",
    start=start,
    iterate=golden,
    kinds=(Kind.GOLDEN,),
    rule="Probe at p = a + r(b − a) and q = b − r(b − a), where r = (3 − √5)/2 ≈ 0.382. If "
    "f(p) < f(q) keep [a, q], else [p, b]. The probe left inside divides the new bracket in the "
    "same ratio, so it is used again. The estimate x is the midpoint.",
    cost="One evaluation an iteration, and one at the start.",
    rate="Linear: the width shrinks by 0.618 every iteration, whatever f is.",
    ratio=1 - R,
    code=pseudocode(f"""
start | r ← (3 − √5)/2
each  | until b − a ≤ tol:
each  |   p ← a + r(b − a);  q ← b − r(b − a){CUT_CODE}"""),
)
