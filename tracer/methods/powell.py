"""Powell's quadratic estimation, on three evenly spaced points."""

from collections.abc import Iterator

from tracer.core.method import Method, Needs, pseudocode
from tracer.core.numbers import middle
from tracer.core.objective import Objective
from tracer.core.step import Kind, Rejected, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP, StopRule
from tracer.core.story import Advice, Check, check, note
from tracer.methods._ends import on_end, put_back
from tracer.methods._parabola import describe, parabola
from tracer.methods._stuck import need_room, stalled

_WORKING = (("u", "m − (Δ/2)·(f(m+Δ) − f(m−Δ))/(f(m−Δ) − 2·f(m) + f(m+Δ))"),)
_ADVICE = Advice("Try a narrower interval, or a method that keeps a bracket.")


def start(f: Objective, a: float, b: float) -> Step:
    m, Δ = middle(a, b), (b - a) / 2
    story = (
        note("Start at the midpoint m = {0}, with points Δ = {1} to either side.", m, Δ),
        note("Each step moves m to the vertex of their parabola, and halves Δ."),
        note("There is no bracket: nothing is ever ruled out."),
    )
    points = (("m−Δ", a), ("m", m), ("m+Δ", b))
    return Step(Kind.START, "Start", m, {"m": m, "Δ": Δ}, story, points)


def powell(f: Objective, m: float, Δ: float) -> Iterator[Step]:
    while True:
        left, right = _neighbours(f, m, Δ)
        need_room(left, m, right)
        model = parabola(f, left, m, right)
        bend = f(left) - 2 * f(m) + f(right)
        opens = check(
            f"opens {{upward}}, f₋ − 2f₀ + f₊ {f.turned('>')} 0", bend, f.turned(">"), 0.0
        )
        if bend == 0:
            raise stalled(
                opens, note("The three points lie on a line: no vertex."), _ADVICE, model=model
            )
        u = m - Δ / 2 * (f(right) - f(left)) / bend
        fit = describe(f, "m − Δ, m, m + Δ", model, u)
        if not opens:
            danger = note("Following it would lead toward a {maximum}, so the method stops.")
            raise stalled(fit, opens, danger, _ADVICE, model=model, rejected=Rejected(u, opens))
        u, moved = put_back(f, u, m, model)
        points = (("m−Δ", left), ("m", m), ("m+Δ", right), ("u", u))
        m, Δ = u, Δ / 2
        story = (fit, opens, *moved, note("So m ← u = {0}, and Δ halves to {1}.", m, Δ))
        state, title = {"m": m, "Δ": Δ}, "Parabolic: move to the vertex"
        step = Step(Kind.PARABOLIC, title, m, state, story, points, None, u, model)
        yield step._replace(ending=on_end(f, m), working=() if moved else _WORKING)


def _neighbours(f: Objective, m: float, Δ: float) -> tuple[float, float]:
    """m ∓ Δ. The first two are the ends themselves, which rounding must not overshoot."""
    ends = f.problem.ends
    if ends and m == middle(*ends) and (ends[1] - ends[0]) / 2 == Δ:
        return ends
    return m - Δ, m + Δ


def _spacing_or_slope(f: Objective, step: Step, previous: Step) -> tuple[Check, ...]:
    if not step.is_iteration:
        return ()
    close = check("Stop? 2Δ ≤ tol", 2 * step.state["Δ"], "≤", f.tol)
    return (close, *SLOPE.test(f, step, previous))


STOP = StopRule(
    "spacing",
    "2Δ ≤ tol, or |f′(x)| ≤ tol",
    _spacing_or_slope,
    "Neither a small Δ nor a small slope bounds the distance to the answer.",
)

METHOD = Method(
    name="powell",
    title="Powell's quadratic estimation",
    family="Models of f",
    needs=Needs.INTERVAL,
    start=start,
    iterate=powell,
    stops=(STOP, SLOPE, STEP, RELATIVE),
    kinds=(Kind.PARABOLIC,),
    columns=("m", "Δ"),
    rule="Evaluate f at m − Δ, m and m + Δ, at first the ends and the midpoint. Move m to the "
    "vertex, m − (Δ/2)(f₊ − f₋)/(f₋ − 2f₀ + f₊), and halve Δ. A parabola that opens the wrong way "
    "is not followed: the run stalls.",
    cost="Three evaluations an iteration, and one f′ for the stop rule.",
    rate="Exact on a parabola. Otherwise linear: the error follows Δ², so it shrinks by 1/4.",
    fails="It keeps no bracket. Where f bends the wrong way it stalls, and m ∓ Δ can lie outside "
    "the interval, where f may be undefined.",
    order=1,
    remembers=(("Δ", "the spacing"),),
    code=pseudocode("""
start | m ← (a + b)/2;  Δ ← (b − a)/2
each  | until 2Δ ≤ tol or |f′(m)| ≤ tol:
each  |   f₋, f₀, f₊ ← f(m − Δ), f(m), f(m + Δ)
each  |   require f₋ − 2f₀ + f₊ > 0
each  |   m ← m − (Δ/2)(f₊ − f₋)/(f₋ − 2f₀ + f₊)
each  |   Δ ← Δ/2
"""),
)
