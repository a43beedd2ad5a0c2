"""Golden-section search on three points a < b < c, where f(b) is the lowest.

Put u in the larger of [a, b] and [b, c] (the right one on a tie), at the fraction r ≈ 0.382 of that
part's length from b. Of the four points, keep the best and its two neighbours. With
`left-probe=from-end`, a u in the left part is measured from a instead, which is not golden.

Convergence: linear. Once b divides [a, c] in the golden ratio, the width shrinks by 1 − r ≈ 0.618
in every iteration.
"""

from collections.abc import Iterator

from tracer.core.events import Note, note
from tracer.core.finished_run import FinishedRun
from tracer.core.method import ConceptQuestion, Family, Option, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.recorder import StepRecorder
from tracer.core.state_schema import fields, values_at
from tracer.core.stop_rules import CHANGE, HALF_WIDTH, RELATIVE, SLOPE, STEP, WIDTH
from tracer.core.value import Value
from tracer.methods.common import three_points as shared
from tracer.methods.common.golden_ratio import DERIVATION, r
from tracer.methods.common.three_points import golden_point, right_is_larger, side_of, update
from tracer.methods.common.why import brief


def golden_triple(rec: StepRecorder, a: Value, b: Value, c: Value) -> Iterator[Move]:
    """Yields one move per iteration: tries a point in the larger part of the bracket."""
    while True:
        rightward = right_is_larger(rec, a, b, c)
        if not rightward and rec.task.choice("left-probe") == "from-end":
            u = rec.let("u", a + r * (b - a), says="So go from a, 38.2% of the way to b: {it}.")
        else:
            u = golden_point(rec, a, b, c, rightward)
        a, b, c = update(rec, a, b, c, u)
        rec.branch(f"probe-{side_of(rightward)}")
        yield rec.finish_step(Kind.GOLDEN, f"try the {side_of(rightward)} part", new=u)


def why(run: FinishedRun) -> Iterator[Note]:
    yield shared.WHY_THREE_POINTS
    yield DERIVATION
    if run.width and run.iterations and (last := run.iterations[-1].width):
        count = len(run.iterations)
        text = (
            "Once b stands at that share, each iteration keeps 0.618 of the width, so every "
            "further digit takes 4.8 of them. This run kept {0} on average."
        )
        yield note(text, brief((last.number / run.width) ** (1 / count)))


METHOD = shared.three_point(
    name="golden-triple",
    title="Golden section, three-point",
    family=Family.COMPARING,
    iterate=golden_triple,
    stops=(RELATIVE, WIDTH, STEP, SLOPE, CHANGE, HALF_WIDTH),
    kinds=(Kind.GOLDEN,),
    columns=(*fields("a", "b", "c", "u"), *values_at("b", "u")),
    rule="Put u in the larger of [a, b] and [b, c] (the right one on a tie), r ≈ 0.382 of its "
    "length away from b. If f(u) < f(b), u becomes b and the old b an end; otherwise u becomes "
    "the end on its side.",
    cost="One evaluation an iteration, and three at the start.",
    rate="Linear: the ratio of widths settles at 0.618.",
    fails=shared.FAILS,
    own_options=(
        Option(
            "left-probe",
            "from-middle",
            "Measure a left probe from b, or from a as some courses do. The second is not "
            "golden, and costs iterations.",
            ("from-middle", "from-end"),
        ),
    ),
    ratio=1 - r.number,
    why=why,
    question=ConceptQuestion(
        "Why does the new point go into the larger part?",
        "either cut then removes a good share",
        ("the optimum must be in that part", "f is steeper in that part"),
    ),
    code=pseudocode(f"""
start       | require f(b) {{le}} f(a), f(c);  r ← (3 − √5)/2
each        | until c − a < tol·(|old b| + |u|):
probe-right |   if c − b ≥ b − a:  u ← b + r(c − b)
probe-left  |   else:  u ← b − r(b − a){shared.UPDATE_CODE}"""),
)
