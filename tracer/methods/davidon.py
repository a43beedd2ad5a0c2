"""Davidon's cubic interpolation."""

import math
from collections.abc import Iterator

from tracer.core.facts import Facts
from tracer.core.method import Family, Method, Needs, Riddle, pseudocode
from tracer.core.model import Model
from tracer.core.move import Kind, Move
from tracer.core.page import Page
from tracer.core.quantity import Legend, Quantity, Role, fields, slopes_at, values_at
from tracer.core.stop import CHANGE, HALF_WIDTH, RELATIVE, SLOPE, STEP, WIDTH
from tracer.core.story import Ground, Note, note
from tracer.core.value import Value, sqrt
from tracer.methods._elimination import LEFT_END, RIGHT_END
from tracer.methods._ends import kept_inside, on_end, within
from tracer.methods._stuck import stalled
from tracer.methods._why import order


def start(page: Page, *ends: float) -> Move:
    a, b = map(page.place, "ab", ends)
    page.say("Look for a {minimum} in the bracket [a, b] = [{0}, {1}].", a, b)
    slope_a, slope_b = (page.task.goal.sign * page.df(end).number for end in (a, b))
    better = a if page.beats(a, b) else b
    if slope_a < 0 < slope_b:
        page.say("f {falls} at a and {rises} at b, so a {minimum} lies between.")
    else:
        page.say("These slopes do not promise a {minimum} inside: it may be on an end.")
    page.say("Each step fits the cubic with f's values and slopes at both ends.")
    return page.turn(Kind.START, estimate=better)


def davidon(page: Page, a: Value, b: Value) -> Iterator[Move]:
    while True:
        u, bracket = _optimum_of_cubic(page, a, b), (a.number, b.number)
        end = Value(within(bracket, u.number), "end")
        if not a < u < b and not on_end(page, end):
            cause = note("The cubic points to the end {0}, so the bracket cannot shrink.", end)
            raise stalled(cause, "Try ends where f {falls} at a and {rises} at b.")
        u = kept_inside(page, u, bracket)
        if ending := on_end(page, u):
            page.branch("end")
            yield page.turn(Kind.CUBIC, "on an end", new=u, ending=ending)
            continue
        if page.test(page.exceeds(page.df(u), 0), "f {rises} at u"):
            b = page.cut(b, u, Ground.RULE)
        else:
            a = page.cut(a, u, Ground.RULE)
        yield page.turn(Kind.CUBIC, new=u)


def _optimum_of_cubic(page: Page, a: Value, b: Value) -> Value:
    """Or the better end, if the cubic has none."""
    fa, fb, da, db = page.f(a), page.f(b), page.df(a), page.df(b)
    xs, ys, slopes = ((p.number, q.number) for p, q in ((a, b), (fa, fb), (da, db)))
    page.draw(Model("cubic", xs, ys, slopes))
    page.say("Fit the cubic that matches f and f′ at a and b, and find its {minimum}.")
    Z = page.let("Z", 3 * (fa - fb) / (b - a) + da + db)
    sign, size = page.task.goal.sign, _scaled_root(Z.number, da.number, db.number)
    if math.isfinite(size):
        root = sqrt(Z.squared() - da * db)
        Q = page.let("Q", root if sign > 0 else -root, safely=sign * size)
        N = page.let("N", db + Q - Z)
        D = page.let("D", db - da + 2 * Q)
        u = b - (b - a) * (N / D)
        if math.isfinite(u.number):
            return page.let("u", u)
    page.say("This cubic has no {minimum}, so take the end where f is {lower}.")
    return page.let("u", a if page.beats(a, b) else b)


def _scaled_root(Z: float, da: float, db: float) -> float:
    """√(Z² − da·db), scaled so that Z² neither overflows nor underflows."""
    scale = max(abs(Z), abs(da), abs(db)) or 1
    square = (Z / scale) ** 2 - (da / scale) * (db / scale)
    return scale * math.sqrt(square) if square >= 0 else math.nan


def why(run: Facts) -> Iterator[Note]:
    yield note(
        "Two values and two slopes fix a cubic. Its slope is a quadratic, whose zeros give the "
        "square root Q; the sign of Q picks the {minimum} rather than the {maximum}."
    )
    yield note("If f {falls} at a and {rises} at b, a {minimum} lies between. Each cut keeps that.")
    yield from order(run, "(last error)·(error before last)²", "p² = p + 2", "2")
    yield note("That needs both ends to close in. While one stays put, the order is only 1.")


METHOD = Method(
    name="davidon",
    title="Davidon's cubic",
    family=Family.FITTING,
    needs=Needs.INTERVAL,
    start=start,
    iterate=davidon,
    legend=Legend(LEFT_END, RIGHT_END, Quantity("u", Role.PROBE, "the new point"), estimate="u"),
    stops=(SLOPE, STEP, WIDTH, RELATIVE, CHANGE, HALF_WIDTH),
    kinds=(Kind.CUBIC,),
    columns=(
        *fields("a", "b"),
        *values_at("a", "b"),
        *slopes_at("a", "b"),
        *fields("u"),
        *slopes_at("u"),
    ),
    first_columns=(*fields("a", "b", "u"), *slopes_at("u")),
    rule="Fit the cubic with the values and slopes of f at a and b. With Z = 3(f(a) − f(b))/(b − a)"
    " + f′(a) + f′(b) and Q = √(Z² − f′(a)f′(b)), its minimum is u = b − (b − a)(f′(b) + Q − Z)/"
    "(f′(b) − f′(a) + 2Q). Keep [a, u] if f′(u) > 0, else [u, b]. If the cubic has no minimum, u "
    "is the end where f is lower. For a maximum, Q is the negative root.",
    cost="One f and one f′ an iteration, and two of each at the start.",
    rate="Exact on a cubic. Order 2 while both ends close in; only linear when one end stays "
    "put, as it often does.",
    fails="It needs f′. Unless f falls at a and rises at b, it may stall, or settle on a minimum "
    "that is not the lowest.",
    order=2,
    why=why,
    riddle=Riddle(
        "Why does the sign of f′(u) decide which end moves?",
        "the ends must keep opposite slopes",
        ("the worse end must always go", "the larger part must always go"),
    ),
    code=pseudocode("""
each  | until |f′(u)| ≤ tol:
each  |   Z ← 3(f(a) − f(b))/(b − a) + f′(a) + f′(b)
each  |   Q ← √(Z² − f′(a)·f′(b)), negative for a maximum
each  |   u ← b − (b − a)(f′(b) + Q − Z)/(f′(b) − f′(a) + 2Q)
end   |   if u is on an end and f gets worse going inward:  stop
left  |   if f′(u) {gt} 0:  b ← u
right |   else:  a ← u
"""),
)
