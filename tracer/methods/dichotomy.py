"""Dichotomous search."""

from collections.abc import Iterator

from tracer.core.errors import InputError
from tracer.core.method import Option, pseudocode
from tracer.core.numbers import middle, plain
from tracer.core.objective import Objective
from tracer.core.problem import Problem
from tracer.core.step import Step
from tracer.core.story import note
from tracer.methods._elimination import CUT_CODE, LOCAL_ONLY, Probing, cut, elimination, start_on
from tracer.methods._stuck import need_room

NAME = "dichotomy"


def start(f: Objective, a: float, b: float) -> Step:
    plan = "Two probes {0} apart at the midpoint show which way f slopes there."
    return start_on(a, b, note(plan, f.problem.number("gap")))


def dichotomy(f: Objective, a: float, b: float) -> Iterator[Step]:
    gap = f.problem.number("gap")
    why = "Probe half a gap either side of the midpoint"
    how = Probing(NAME, why, f"(a + b)/2 − {gap:.9g}/2", f"(a + b)/2 + {gap:.9g}/2")
    shrink = cut if f.problem.choice("cut") == "probe" else _cut_at_middle
    while True:
        m = middle(a, b)
        step = shrink(f, how, a, m - gap / 2, m + gap / 2, b)
        yield step
        a, b = step.named("a", "b")


def _cut_at_middle(f: Objective, how: Probing, a: float, p: float, q: float, b: float) -> Step:
    m = middle(a, b)
    need_room(p, m, q)
    points = (("a", a), ("p", p), ("q", q), ("b", b))
    left_is_better = f.better("p", p, "<", "q", q)
    a, b, side, end, u = (a, m, "left", "b", p) if left_is_better else (m, b, "right", "a", q)
    done = "So keep the {0} half: {1} ← {2}. That could miss a {minimum} between the probes."
    story = (how.describe(p, q), left_is_better, note(done, side, end, m))
    title, state = f"Dichotomy: keep the {side} half", {"a": a, "b": b}
    return Step(
        NAME,
        title,
        middle(a, b),
        state,
        story,
        points,
        (a, b),
        u,
        taken=(side, "middle"),
        working=how.working,
    )


def validate(problem: Problem) -> None:
    gap = problem.number("gap")
    if problem.choice("cut") == "probe" and gap >= problem.tol:
        raise InputError(
            f"The width never falls below gap = {plain(gap)}, so it cannot reach tol = "
            f"{plain(problem.tol)}. Give a tol above the gap, or set cut=middle.",
            "options",
        )


METHOD = elimination(
    name=NAME,
    title="Dichotomous search",
    start=start,
    iterate=dichotomy,
    kinds=(NAME,),
    rule="Probe at the midpoint ∓ gap/2. If f(p) < f(q) keep [a, q], else [p, b].",
    cost="Two evaluations an iteration.",
    rate="Linear: the width nearly halves, which is 0.707 an evaluation.",
    fails=LOCAL_ONLY + " The probes are so close that rounding soon decides between them.",
    own_options=(
        Option("gap", 0.5, "The distance between the probes.", times_tol=True),
        Option(
            "cut",
            "probe",
            "Cut at the worse probe, or at the midpoint. The second halves the width exactly, "
            "but can miss the optimum by up to gap/2.",
            ("probe", "middle"),
        ),
    ),
    ratio=0.5,
    validate=validate,
    code=pseudocode(f"""
each   | until b − a ≤ tol:
each   |   m ← (a + b)/2;  p ← m − gap/2;  q ← m + gap/2{CUT_CODE}\
middle |   (with cut=middle, the end moves to m instead)"""),
)
