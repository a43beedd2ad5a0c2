"""Ternary search."""

from collections.abc import Iterator

from tracer.core.facts import Facts
from tracer.core.method import Riddle, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.page import Page
from tracer.core.story import Note, note
from tracer.core.value import Value
from tracer.methods import _elimination as shared
from tracer.methods._elimination import cut, only_new, open_for_probes
from tracer.methods._why import iterations_needed

NAME = "ternary"


def start(page: Page, *ends: float) -> Move:
    open_for_probes(page, *ends, plan="Two stand at the thirds.")
    return page.turn(Kind.START)


def ternary(page: Page, a: Value, b: Value) -> Iterator[Move]:
    while True:
        p = page.let("p", a + (b - a) / 3)
        q = page.let("q", b - (b - a) / 3)
        new = only_new(page, p, q)
        a, b, better = cut(page, a, p, q, b)
        yield page.turn(NAME, new=new or better)


def why(run: Facts) -> Iterator[Note]:
    yield from iterations_needed(run, 2 / 3, "2/3")
    yield note(
        "The probe left inside is at the middle of the new bracket, not at a third. So every "
        "iteration takes two new values, and each value shrinks the width by only √(2/3) = 0.816."
    )
    yield shared.WHY_A_CUT_IS_SAFE


METHOD = shared.elimination(
    name=NAME,
    title="Ternary search",
    start=start,
    iterate=ternary,
    kinds=(NAME,),
    rule="Probe at the thirds of [a, b]. If f(p) < f(q) keep [a, q], else [p, b]. The probe left "
    "inside is not at a third of the new bracket, so it cannot be used again. The estimate x is "
    "the midpoint.",
    cost="Two evaluations an iteration.",
    rate="Linear: the width shrinks by 2/3, which is only 0.816 an evaluation.",
    ratio=2 / 3,
    is_steady=True,
    why=why,
    riddle=Riddle(
        "Why does every iteration take two new values of f?",
        "the old probe is not at a new third",
        ("both ends must be evaluated", "the old probe has been cut away"),
    ),
    code=pseudocode(f"""
each  | until b − a ≤ tol:
each  |   p ← a + (b − a)/3;  q ← b − (b − a)/3{shared.CUT_CODE}"""),
)
