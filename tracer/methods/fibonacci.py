"""Fibonacci search."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from tracer.core.ending import Ending
from tracer.core.errors import InputError
from tracer.core.facts import Facts
from tracer.core.method import Option, Riddle, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.numbers import R, middle, plain, pretty
from tracer.core.page import Page
from tracer.core.quantity import Legend, Quantity, Role
from tracer.core.status import Status
from tracer.core.stop import WIDTH
from tracer.core.story import Note, note
from tracer.core.task import Task
from tracer.core.text import counted, subscript
from tracer.core.value import Value
from tracer.methods import _elimination as shared
from tracer.methods._elimination import cut, known_probe, only_new, open_for_probes, probe_reusing

NAME = "fibonacci"
_LONG = 40  # past this index, a Fibonacci number is too long to key in
_PLAN_DONE = Ending(
    Status.CONVERGED, (note("The planned iterations are done: the width is at most tol + gap."),)
)


@cache
def F(k: int) -> int:
    previous, current = 1, 0
    for _ in range(k):
        previous, current = current, previous + current
    return current


def share(i: int, k: int) -> Value:
    top, bottom = (f"F{subscript(n)}" for n in (i, k))
    if k > _LONG:
        return Value(F(i) / F(k), f"{top}/{bottom}")
    return Value(F(i), top) / Value(F(k), bottom)


def _named(k: int) -> str:
    size = f"= {F(k)}" if k <= _LONG else f"≈ 1e{len(str(F(k))) - 1}"
    return f"F{subscript(k)} {size}"


def start(page: Page, *ends: float) -> Move:
    plan = "They stand at ratios of the Fibonacci numbers F₁, F₂, F₃ … = 1, 1, 2, 3, 5, 8 …"
    a, b = open_for_probes(page, *ends, plan=plan)
    page.let("parts", (b - a) / page.tol)
    # The slack keeps 1.3/0.1 from counting as more than 13.
    parts = Fraction((b - a).number) / Fraction(page.tol.number) * (1 - Fraction(1, 10**12))
    k = 2
    while F(k) < parts:
        k += 1
    text = "The first Fibonacci number that large is {0}. So k starts at {1}, for {2}."
    page.say(text, _named(k), str(k), counted(k - 2, "iteration"))
    page.place("k", k)
    page.say("p₁ is the first iteration's left probe.")
    p = page.let("p₁", a + (b - a) * share(k - 2, k)) if k > 2 else page.midpoint("p₁", a, b)
    page.f(p)
    page.place("kept", p.number)
    return page.turn(Kind.START, ending=_PLAN_DONE if k == 2 else None)


def fibonacci(page: Page, a: Value, b: Value, kept: Value, k: Value) -> Iterator[Move]:
    while (n := int(k.number)) > 3:
        left, right = a + (b - a) * share(n - 2, n), a + (b - a) * share(n - 1, n)
        p, q = probe_reusing(page, kept, left, right)
        new = only_new(page, p, q)
        a, b, better = cut(page, a, p, q, b)
        kept, k = page.spare(better), page.let("k", k - 1)
        yield page.turn(NAME, new=new or better)
    if n == 3:
        yield _last(page, a, b, kept, k)


def _last(page: Page, a: Value, b: Value, kept: Value, k: Value) -> Move:
    page.say("With k = 3 both probes fall on the midpoint, so q moves off by a small gap.")
    is_in_place = abs(kept.number - middle(a.number, b.number)) <= (b - a).number / 1000
    p = known_probe(page, "p", kept) if is_in_place else page.midpoint("p", a, b)
    q = page.let("q", p + page.option("gap"))
    new = only_new(page, p, q)
    *_, better = cut(page, a, p, q, b)
    page.let("k", k - 1)
    page.branch("last")
    return page.turn(NAME, new=new or better, ending=_PLAN_DONE)


def validate(task: Task) -> None:
    if task.number("gap") >= task.tol / 2:
        limit = plain(task.tol / 2)
        raise InputError(f"gap must be under tol/2 = {limit}, to fit the last bracket.", "options")


def why(run: Facts) -> Iterator[Note]:
    yield note(
        "Where the numbers come from: if the old probe is to serve again, each width must be the "
        "sum of the next two. Counted back from the last width, the widths are 1, 2, 3, 5, 8 … "
        "times it: the Fibonacci numbers."
    )
    if run.width and (k := int(run.start.state.get("k", 0))):
        text = "Here {0}, so {1} leave a width of {2}/F{3} = {4}, or a gap more."
        last = pretty(float(Fraction(run.width) / F(k)), 4)
        count = counted(k - 2, "iteration")
        yield note(text, _named(k), count, pretty(run.width, 5), subscript(k), last)
    yield note(
        "The ratios of large Fibonacci numbers are golden section's. Only the last few steps "
        "differ, and for as many evaluations they leave a bracket about 15% narrower."
    )


METHOD = shared.elimination(
    name=NAME,
    title="Fibonacci search",
    start=start,
    iterate=fibonacci,
    legend=Legend(
        *(shared.LEFT_END, shared.P, shared.Q, shared.RIGHT_END, shared.KEPT),
        Quantity("k", Role.COUNTER, "the Fibonacci index"),
    ),
    kinds=(NAME,),
    stops=(WIDTH,),
    rule="Take the least n with Fₙ ≥ (b − a)/tol, where F₁ = F₂ = 1 and each later one is the sum "
    "of the two before. For k = n down to 3, probe at Fₖ₋₂/Fₖ and Fₖ₋₁/Fₖ of the width. If "
    "f(p) < f(q) keep [a, q], else [p, b]. At k = 3 the probes coincide, so q moves right by the "
    "gap. That makes n − 2 iterations. The estimate x is the midpoint.",
    cost="One evaluation an iteration, and one at the start.",
    rate="Linear, by about 0.618. No method that only compares values guarantees a narrower "
    "bracket for the same, fixed, number of evaluations.",
    fails=shared.LOCAL_ONLY + " Its gain over golden section comes only at the end of its plan.",
    own_options=(Option("gap", 0.01, "How far apart the last two probes are.", times_tol=True),),
    ratio=1 - R,
    validate=validate,
    why=why,
    riddle=Riddle(
        "Why must the number of iterations be fixed at the start?",
        "the first probes depend on it",
        ("f must be evaluated at the ends", "the width could grow again"),
    ),
    code=pseudocode(f"""
start | n ← the least with F(n) ≥ (b − a)/tol
each  | for k = n down to 3:
each  |   p ← a + (b − a)·F(k−2)/F(k)
each  |   q ← a + (b − a)·F(k−1)/F(k)
last  |   if k = 3:  q ← p + gap{shared.CUT_CODE}"""),
)
