"""Golden-section search."""

from collections.abc import Iterator

from tracer.core.facts import Facts
from tracer.core.method import Riddle, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.page import Page
from tracer.core.quantity import Legend
from tracer.core.story import Note
from tracer.core.value import Value
from tracer.methods import _elimination as shared
from tracer.methods._elimination import cut, only_new, open_for_probes, probe_reusing
from tracer.methods._golden import DEFINITION, DERIVATION, r
from tracer.methods._why import iterations_needed


def start(page: Page, *ends: float) -> Move:
    a, b = open_for_probes(page, *ends, plan="Two stand r of the width in from each end.")
    page.say(DEFINITION)
    p = page.let("p", a + r * (b - a))
    page.f(p)
    page.place("kept", p.number)
    return page.turn(Kind.START)


def golden(page: Page, a: Value, b: Value, kept: Value) -> Iterator[Move]:
    while True:
        p, q = probe_reusing(page, kept, a + r * (b - a), b - r * (b - a))
        new = only_new(page, p, q)
        a, b, better = cut(page, a, p, q, b)
        kept = page.spare(better)
        yield page.turn(Kind.GOLDEN, new=new or better)


def why(run: Facts) -> Iterator[Note]:
    yield DERIVATION
    yield from iterations_needed(run, 1 - r.number, "0.61803")
    yield shared.WHY_A_CUT_IS_SAFE


METHOD = shared.elimination(
    name="golden",
    title="Golden section",
    start=start,
    iterate=golden,
    legend=Legend(shared.LEFT_END, shared.P, shared.Q, shared.RIGHT_END, shared.KEPT),
    kinds=(Kind.GOLDEN,),
    rule="Probe at p = a + r(b − a) and q = b − r(b − a), where r = (3 − √5)/2 ≈ 0.382. If "
    "f(p) < f(q) keep [a, q], else [p, b]. The probe left inside divides the new bracket in the "
    "same ratio, so it is used again. The estimate x is the midpoint.",
    cost="One evaluation an iteration, and one at the start.",
    rate="Linear: the width shrinks by 0.618 every iteration, whatever f is.",
    ratio=1 - r.number,
    is_steady=True,
    why=why,
    riddle=Riddle(
        "Why are the probes 0.382 of the width in, and not a third?",
        "one probe can then be used again",
        ("each cut then removes half", "f then need not be unimodal"),
    ),
    code=pseudocode(f"""
start | r ← (3 − √5)/2
each  | until b − a ≤ tol:
each  |   p ← a + r(b − a);  q ← b − r(b − a){shared.CUT_CODE}"""),
)
