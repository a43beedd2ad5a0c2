"""Golden section on three points."""

from collections.abc import Iterator

from tracer.core.method import Option, pseudocode
from tracer.core.numbers import R
from tracer.core.objective import Objective
from tracer.core.step import Kind, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP, WIDTH
from tracer.core.story import note
from tracer.methods._triple import UPDATE_CODE, golden_point, three_point, update


def golden_triple(f: Objective, a: float, b: float, c: float) -> Iterator[Step]:
    from_end = f.problem.choice("left-probe") == "from-end"
    while True:
        u, formula, (right, how) = golden_point(a, b, c)
        if from_end and not right:
            u, formula = a + R * (b - a), "a + r·(b − a)"
            how = note("Go from a, not b, 0.382 of the way into the left part: u = {0}.", u)
        side = "right" if right else "left"
        step = update(
            f, (a, b, c), u, formula, Kind.GOLDEN, f"Golden: probe the {side} part", (right, how)
        )
        yield step._replace(taken=(*step.taken, side))
        a, b, c = step.named("a", "b", "c")


METHOD = three_point(
    name="golden-triple",
    title="Golden section, three-point",
    iterate=golden_triple,
    stops=(RELATIVE, WIDTH, STEP, SLOPE),
    kinds=(Kind.GOLDEN,),
    rule="Put u in the larger of [a, b] and [b, c] (the right one on a tie), r ≈ 0.382 of its "
    "length away from b. If f(u) < f(b), u becomes b and the old b an end; otherwise u becomes "
    "the end on its side.",
    cost="One evaluation an iteration, and three at the start.",
    rate="Linear: the ratio of widths settles at 0.618.",
    fails="It needs a middle point that is lowest, so it cannot find a minimum on an end. With "
    "several minima it settles on one.",
    own_options=(
        Option(
            "left-probe",
            "from-middle",
            "Measure a left probe from b, or from a as some courses do. The second is not "
            "golden, and costs iterations.",
            ("from-middle", "from-end"),
        ),
    ),
    ratio=1 - R,
    code=pseudocode(f"""
start | require f(b) ≤ f(a), f(c);  r ← (3 − √5)/2
each  | until c − a < tol·(|b| + |u|):
right |   if c − b ≥ b − a:  u ← b + r(c − b)
left  |   else:  u ← b − r(b − a){UPDATE_CODE}"""),
)
