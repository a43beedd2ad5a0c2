"""Successive parabolic interpolation, with no safeguard."""

from collections.abc import Iterator
from itertools import count

from tracer.core.method import pseudocode
from tracer.core.objective import Objective
from tracer.core.step import Kind, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP, WIDTH
from tracer.core.story import Advice, note
from tracer.methods._parabola import describe, parabola, vertex
from tracer.methods._stuck import stalled
from tracer.methods._triple import UPDATE_CODE, VERTEX, clear_of, three_point, update

_PROVES_NOTHING = stalled(
    note("A first vertex on b proves nothing by itself, and the method can go no further."),
    Advice("Move b, or use a method with a safeguard."),
).ending


def parabolic(f: Objective, a: float, b: float, c: float) -> Iterator[Step]:
    for k in count():
        model, u = parabola(f, a, b, c), vertex(f, a, b, c)
        if u is None:
            raise stalled(note("a, b, c lie on a line, which has no vertex."), model=model)
        fit, clear = describe(f, "a, b, c", model, u), clear_of(u, a, b, c)
        if clear:
            story = (fit, note("This method always takes the vertex as u."))
            step = update(
                f, (a, b, c), u, VERTEX, Kind.PARABOLIC, "Parabolic: the vertex", story, model
            )
        else:
            points = (("a", a), ("b", b), ("c", c))
            step = Step(
                Kind.PARABOLIC,
                "Parabolic: the vertex is on b",
                b,
                dict(points),
                (fit, clear, note("The vertex is b itself, so nothing can be cut.")),
                (*points, ("u", b)),
                (a, c),
                b,
                model,
                ending=None if k else _PROVES_NOTHING,
                working=(("u", VERTEX),),
            )
        yield step
        a, b, c = step.named("a", "b", "c")


METHOD = three_point(
    name="parabolic",
    title="Successive parabolas",
    iterate=parabolic,
    stops=(STEP, RELATIVE, WIDTH, SLOPE),
    kinds=(Kind.PARABOLIC,),
    rule="Take as u the vertex of the parabola through a, b, c, always: u = b − [(b−a)²(fb−fc) − "
    "(b−c)²(fb−fa)] / 2[(b−a)(fb−fc) − (b−c)(fb−fa)]. Keep the lowest point and its neighbours. "
    "The form in a², b², c² that courses print is equal on paper, but loses digits.",
    cost="One evaluation an iteration, and three at the start.",
    rate="Order 1.32 while all three points close in; only linear when one end stays put, as it "
    "often does.",
    fails="A vertex that falls on b stalls it. A far end that never moves makes it creep, and "
    "its short steps then pass for convergence.",
    order=1.324,
    code=pseudocode(f"""
start | require f(b) ≤ f(a), f(c)
each  | until |u − last u| < tol:
each  |   u ← vertex of the parabola through a, b, c{UPDATE_CODE}"""),
)
