"""Newton's method, for a root of f or, applied to f′, for an optimum.

The new point is the zero of the tangent: x − f(x)/f′(x) for a root, or x − f′(x)/f″(x) for an
optimum. No bracket is kept, so the method can cycle or diverge, and it can find a maximum when a
minimum is wanted. The run stalls if the divisor is 0. The options that change the step are in
`common/newton_variants.py`.

Convergence: order 2 near a simple zero. At a zero of multiplicity M > 1 it is linear, with ratio
1 − 1/M.
"""

from collections.abc import Iterator

from tracer.core.drawing import Model
from tracer.core.events import Note, note
from tracer.core.finished_run import FinishedRun
from tracer.core.goal import Goal
from tracer.core.method import Alias, ConceptQuestion, Family, Method, Needs, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.recorder import StepRecorder
from tracer.core.state_schema import Quantity, Role, StateSchema, fields, slopes_at, values_at
from tracer.core.stop_rules import CHANGE, RELATIVE, SLOPE, STEP
from tracer.core.task import Task
from tracer.core.value import Condition, Value
from tracer.methods.common import newton_variants as forms
from tracer.methods.common.root_finding import finish_open, move_on, start_from
from tracer.methods.common.stalling import stalled
from tracer.methods.common.why import brief, order

_SLOPES = Condition("the tangent slopes", "The tangent is not level", "The tangent is level")

_TWO_MEANINGS = (
    "Books mean two things by modified Newton. To keep the first slope, use -m newton --set "
    "slope=frozen. For a repeated root, use -m newton --set multiplicity=2 (or 3, … or auto)."
)


def start(rec: StepRecorder, *xs: float) -> Move:
    plan = "Each step moves x to where the tangent to {f} meets zero."
    return start_from(rec, xs, plan)


def newton(rec: StepRecorder, x: Value) -> Iterator[Move]:
    """Yields one move per iteration: moves x to the zero of the tangent."""
    f, df = rec.f, rec.df
    while True:
        rec.draw(Model("tangent", (x.number,), (f(x).number,), (df(x).number,)))
        if not rec.test(df(x).differs_from(0), _SLOPES):
            cause = note("The tangent of {f} at {0} is level and never meets zero.", x)
            raise stalled(cause, "Try another start or method.")
        u = rec.let("u", x - f(x) / df(x), says="The tangent to {f} at x meets zero at {it}.")
        if rec.task.order and not rec.exceeds(df(x), 0):
            rec.say("f bends {downward} at x, so this step aims at a {maximum}.")
        [x] = move_on(rec, u, x)
        yield finish_open(rec, Kind.NEWTON, "follow the tangent", x)


def why(run: FinishedRun) -> Iterator[Note]:
    yield note(
        "Near x, {f}(x + h) ≈ {f}(x) + h·{df}(x). That is zero for h = −{f}(x)/{df}(x). What the "
        "tangent leaves out is about a constant times h², and so is the new error."
    )
    yield from order(run, "(last error)²", "", "2")
    slope = run.task.exact_derivative(run.task.order + 1)
    if run.truth is not None and slope and (bend := slope.derivative()):
        top, bottom = abs(bend(run.truth)), 2 * abs(slope(run.truth))
        if 0 < top < 1e4 * bottom:
            second = ("f″", "f‴")[run.task.order]
            yield note("C is |{0}/(2·{df})| at the answer, here {1}.", second, brief(top / bottom))
    yield note("If {df} is zero at the answer too, the error only shrinks by a fixed share.")


def variant(task: Task) -> Method:
    """Returns the version of Newton's method that the task's options select."""
    return forms.variant(METHOD, task)


METHOD: Method = Method(
    name="newton",
    title="Newton",
    family=Family.FITTING,
    aliases=(
        Alias("newton-raphson", Goal.ROOT, family=Family.OPEN),
        Alias("tangent", Goal.ROOT),
        Alias("modified-secant", Goal.ROOT, (("slope", "perturbed"),)),
        Alias("modified-newton", refusal=_TWO_MEANINGS),
    ),
    needs=Needs.ONE_POINT,
    start=start,
    iterate=newton,
    schema=StateSchema(
        Quantity("x", Role.ESTIMATE, "the estimate", ("p",)),
        Quantity("u", Role.PROBE, "the next estimate", ("p+1",)),
        estimate="x",
    ),
    stops=(SLOPE, STEP, RELATIVE, CHANGE),
    kinds=(Kind.NEWTON,),
    columns=(*fields("x"), *values_at("x"), *slopes_at("x"), *fields("u")),
    first_columns=fields("x"),
    finds_zeros=True,
    rule="x ← x − f′(x)/f″(x) for an optimum, or x ← x − f(x)/f′(x) for a root. Either way it "
    "follows a tangent to its zero.",
    cost="One f′ and one f″ an iteration; for a root, one f and one f′.",
    rate="Order 2 near a simple zero: the correct digits double. Only linear at a multiple one.",
    fails="From a poor start it can cycle or run away, and a zero divisor stalls it. It is drawn "
    "to maxima and inflections as much as to minima.",
    order=2,
    own_options=forms.OPTIONS,
    validate=forms.validate,
    variant=variant,
    why=why,
    question=ConceptQuestion(
        "Why do the correct digits about double with each step, near the answer?",
        "the new error goes as the square of the last",
        ("each step halves the error", "each step uses two values"),
    ),
    code=pseudocode("""
start | x ← start
each  | until |{f}(x)| ≤ tol:
each  |   require {df}(x) ≠ 0
each  |   u ← x − {f}(x)/{df}(x);  x ← u
"""),
)
