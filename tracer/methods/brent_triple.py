"""Brent's idea on three points: a parabola when it makes progress, else the midpoint."""

from collections.abc import Iterator

from tracer.core.method import pseudocode
from tracer.core.numbers import middle
from tracer.core.objective import Objective
from tracer.core.step import Kind, Rejected, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP, WIDTH
from tracer.core.story import Story, between, check, note
from tracer.methods._parabola import describe, parabola, vertex
from tracer.methods._triple import UPDATE_CODE, VERTEX, clear_of, golden_point, three_point, update

TITLES = {
    Kind.PARABOLIC: "Parabolic: vertex accepted",
    Kind.BISECTION: "Bisection: parabola rejected",
    Kind.GOLDEN: "Golden: u fell on b",
}


def brent_triple(f: Objective, a: float, b: float, c: float, older: float = 0) -> Iterator[Step]:
    """`older` is the width that the iteration before last left."""
    older = older or c - a
    while True:
        model, u = parabola(f, a, b, c), vertex(f, a, b, c)
        kind, formula, rejected = Kind.PARABOLIC, VERTEX, None
        if u is None:
            story: Story = (note("a, b, c lie on a line, which has no vertex."),)
        else:
            inside = between("inside (a, c)", a, u, c)
            fast = check("longer side < ½ width two steps ago", max(u - a, c - u), "<", older / 2)
            story = (describe(f, "a, b, c", model, u), inside, fast)
            if not (inside and fast):
                rejected = Rejected(u, fast if inside else inside)
        if u is None or rejected:
            kind, u, formula = Kind.BISECTION, middle(a, c), "(a + c)/2"
            story += (note("So take the midpoint of a and c: u = {0}.", u),)
        if not (clear := clear_of(u, a, b, c)):
            rejected = rejected or Rejected(u, clear)
            kind, (u, formula, how) = Kind.GOLDEN, golden_point(a, b, c)
            story += (clear, note("A point on b would tell nothing new."), *how)
        elif kind == Kind.PARABOLIC:
            story += (note("So take the vertex as u."),)
        step = update(f, (a, b, c), u, formula, kind, TITLES[kind], story, model, rejected)
        older = c - a
        yield step._replace(state={**step.state, "older": older})
        a, b, c = step.named("a", "b", "c")


METHOD = three_point(
    name="brent-triple",
    title="Brent, three-point",
    iterate=brent_triple,
    stops=(RELATIVE, WIDTH, STEP, SLOPE),
    kinds=(Kind.PARABOLIC, Kind.BISECTION, Kind.GOLDEN),
    rule="Take the vertex u of the parabola through a, b, c if a < u < c and the longer side, "
    "max(u − a, c − u), is under half the width two iterations ago (the first width at the "
    "start). Otherwise take the midpoint (a + c)/2. If u falls on b to within rounding, take a "
    "golden step: courses leave out this guard, and the bracket can then lose the minimum.",
    cost="One evaluation an iteration, and three at the start.",
    rate="b improves faster than linearly, but the stop rule waits for both ends, which the "
    "midpoint steps bring in only linearly.",
    fails="It needs a middle point that is lowest, so it cannot find a minimum on an end. With "
    "several minima it settles on one.",
    remembers=(("older", "the width two steps ago"),),
    code=pseudocode(f"""
start     | require f(b) ≤ f(a), f(c);  older ← c − a
each      | until c − a < tol·(|b| + |u|):
each      |   u ← vertex of the parabola through a, b, c
each      |   unless a < u < c and max(u − a, c − u) < older/2:
bisection |     u ← (a + c)/2
golden    |   if u is on b:  u ← golden point of the larger part
each      |   older ← c − a{UPDATE_CODE}"""),
)
