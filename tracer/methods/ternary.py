"""Ternary search."""

from collections.abc import Iterator

from tracer.core.method import pseudocode
from tracer.core.objective import Objective
from tracer.core.step import Step
from tracer.core.story import note
from tracer.methods._elimination import CUT_CODE, Probing, cut, elimination, start_on

NAME = "ternary"
HOW = Probing(NAME, "Probe afresh at the thirds", "a + (b − a)/3", "b − (b − a)/3")


def start(f: Objective, a: float, b: float) -> Step:
    return start_on(a, b, note("Probe at the thirds, and drop the third beyond the worse probe."))


def ternary(f: Objective, a: float, b: float) -> Iterator[Step]:
    while True:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        step = cut(f, HOW, a, p, q, b)
        yield step
        a, b = step.named("a", "b")


METHOD = elimination(
    name=NAME,
    title="Ternary search",
    start=start,
    iterate=ternary,
    kinds=(NAME,),
    rule="Probe at the thirds of [a, b]. If f(p) < f(q) keep [a, q], else [p, b]. The probe left "
    "inside is not at a third of the new bracket, so it cannot be used again.",
    cost="Two evaluations an iteration.",
    rate="Linear: the width shrinks by 2/3, which is only 0.816 an evaluation.",
    ratio=2 / 3,
    code=pseudocode(f"""
each  | until b − a ≤ tol:
each  |   p ← a + (b − a)/3;  q ← b − (b − a)/3{CUT_CODE}"""),
)
