"""The Brent–Dekker zero finder, as in Brent's 1973 book."""

import math
from collections.abc import Iterator

from tracer.core.facts import Facts
from tracer.core.method import Alias, Needs, Riddle, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.numbers import EPS
from tracer.core.objective import Objective
from tracer.core.page import Page
from tracer.core.quantity import Legend, Quantity, Role, fields, values_at
from tracer.core.stop import CHANGE, RELATIVE, SLOPE, STEP, WIDTH, StopRule, tol_of
from tracer.core.story import Note, note
from tracer.core.value import Check, Value, between
from tracer.methods import _zeros as shared
from tracer.methods._stuck import resolution, stalled
from tracer.methods._why import errors, safeguard_count
from tracer.methods._zeros import draw_through


def least_step(b: Value, tol: Value) -> Value:
    return 2 * Value(EPS, "ε") * abs(b) + tol / 2


def start(page: Page, *ends: float) -> Move:
    left, right = (page.objective.at(end, page.task.order) for end in ends)
    if min(left, right) > 0 or max(left, right) < 0:  # b and c get their roles only in a bracket
        page.change_legend(shared.SIGN_CHANGE)
        return shared.start_with_sign_change(page, *ends)
    worse, better = ends[::-1] if abs(left) < abs(right) else ends
    _, b, c = map(page.place, "abc", (worse, better, worse))
    shared.aim(page)
    page.say("b = {0} and c = {1} are the ends; |{f}| is no larger at b than at c.", b, c)
    if page.f(b).number:
        page.test(page.opposite_signs(b, c))
        page.say(shared.CONTINUOUS)
    page.say("a is the previous b, and starts at c. d is the last step, and e the one before.")
    page.place("e", page.let("d", abs(c - b)).number)
    page.say("No step is shorter than tol₁. In it, ε is the precision of the computer's numbers.")
    page.let("tol₁", least_step(b, resolution(page)))
    return page.turn(Kind.START)


def brent_dekker(page: Page, a: Value, b: Value, c: Value, d: Value, e: Value) -> Iterator[Move]:
    f = page.f
    while True:
        least = least_step(b, resolution(page))
        tol1, m = least.called("tol₁"), page.let("m", (c - b) / 2)
        if _is_promising(page, a, b, e, tol1):
            kind, s = _interpolate(page, a, b, c, m)
            trial = page.let("trial", b + s)
            share = between(Value(0), s / (2 * m), 0.75 - tol1 / abs(4 * m), ("≤", "<"))
            near = page.test(share, "under ¾ of the way to c")
            short = page.test(abs(s) < abs(e) / 2, "a short step")
            page.branch(kind)
            kind = kind if page.accepts(trial, near, short) else Kind.BISECTION
        else:
            kind = Kind.BISECTION
        if kind == Kind.BISECTION:
            d, e = page.rename("So bisect, by stepping half way to c", d=m, e=m)
        else:
            e, d = page.rename("So take that step", e=d, d=s)
            page.branch("accept")
        if page.guard(abs(d) > tol1, "longer than the least step"):
            u = page.let("u", b + d)
        else:
            page.say("So take the least step toward c instead.")
            page.let("tol₁", least)
            u = page.let("u", b + tol1 if math.copysign(1, m.number) > 0 else b - tol1)
            page.branch("least")
        if page.task.iterations and not min(b, c) < u < max(b, c):
            raise stalled(note("The least step no longer fits inside the bracket."))
        if f(u).is_at(0) or page.test(page.opposite_signs(u, c)):
            a, b = page.rename("So c stays, and u is the new b", a=b, b=u)
        else:
            d = page.let("d", u - b)
            a, c, b, e = page.rename("So the sign changes between b and u", a=b, c=b, b=u, e=d)
            page.branch("crossed")
        if abs(f(c)) < abs(f(b)):
            a, b, c = page.rename("But {f} is nearer zero at c, so they swap", a=b, b=c, c=b)
            page.branch("swap")
        rejected = "candidate rejected" if page.rejected else ""
        yield page.turn(kind, rejected if kind == Kind.BISECTION else "accepted", new=u)


def _is_promising(page: Page, a: Value, b: Value, e: Value, tol1: Value) -> bool:
    gaining = abs(page.f(b)) < abs(page.f(a))
    if page.guard(abs(e) >= tol1, "still moving") and page.guard(gaining, "the last step gained"):
        return True
    page.say("Interpolation is not tried.")
    return False


def _interpolate(page: Page, a: Value, b: Value, c: Value, m: Value) -> tuple[str, Value]:
    """The kind of step, and the step s from b. The book's ratios cannot overflow."""
    fa, fb, fc = page.f(a), page.f(b), page.f(c)
    if a.is_at(c):
        draw_through(page, "secant", a, b)
        page.say("a is c, so step from b to the zero of the secant, the line through a and b.")
        safe = -2 * m * (fb / fa) / (1 - fb / fa)
        return Kind.SECANT, page.let("s", fb * (a - b) / (fb - fa), safely=safe.number)
    draw_through(page, "inverse quadratic", a, b, c, sideways=True)
    page.say("Step from b to the zero of the inverse quadratic: a sideways parabola on a, b, c.")
    R, S, T = page.let("R", fb / fc), page.let("S", fb / fa), page.let("T", fa / fc)
    P = page.let("P", S * (2 * m * T * (T - R) - (b - a) * (R - 1)))
    Q = page.let("Q", (T - 1) * (R - 1) * (S - 1))
    return Kind.INVERSE_QUADRATIC, page.let("s", -P / Q, safely=None if Q.number else math.inf)


def _half_bracket(f: Objective, move: Move, previous: Move) -> tuple[Check, ...]:
    b, c = (Value(move.state[name], name) for name in "bc")
    return (abs(c - b) / 2 <= least_step(b, tol_of(f)).called("tol₁"),)


def why(run: Facts) -> Iterator[Note]:
    yield note(
        "Interpolation is fast near a {root}: each step multiplies the number of correct digits "
        "by 1.6 to 1.8, which is called its order. Bisection is slow but sure. The sign change "
        "between b and c is never given up, so a bisection is always at hand."
    )
    yield note(
        "A trial over ¾ of the way to c is refused: b is the better end, so the curve that puts "
        "the {root} so near c is not to be trusted."
    )
    yield note(
        "Its step must be under half the step before last, or the steps could creep for ever. The "
        "least step tol₁ finally carries u across the {root}, which brings c in."
    )
    yield safeguard_count(run)
    yield from errors(run)


STOP = StopRule("half-width", "half the bracket ≤ tol₁ = 2ε|b| + tol/2", _half_bracket)

METHOD = shared.root_finder(
    name="brent-dekker",
    title="Brent–Dekker",
    aliases=(Alias("fzero"), Alias("brentq"), Alias("uniroot")),
    needs=Needs.SIGN_CHANGE,
    start=start,
    iterate=brent_dekker,
    legend=Legend(
        Quantity("a", Role.ESTIMATE, "the previous b"),
        Quantity("b", Role.END, "the best point"),
        Quantity("c", Role.END, "the point across the sign change from b"),
        shared.CUT_POINT,
        Quantity("d", Role.LENGTH, "the last step, before any lengthening to tol₁"),
        Quantity("e", Role.LENGTH, "the step before last"),
        estimate="b",
    ),
    stops=(STOP, WIDTH, RELATIVE, STEP, SLOPE, CHANGE),
    kinds=(Kind.SECANT, Kind.INVERSE_QUADRATIC, Kind.BISECTION),
    columns=(*fields("a", "b", "c", "u"), *values_at("b", "u")),
    first_columns=(*fields("a", "b", "c", "u"), *values_at("u")),
    rule="b is the best point, c lies across the sign change, and a is the previous b. If the "
    "step before last is at least tol₁ = 2ε|b| + tol/2 (ε = 2.2e-16) and |f(b)| < |f(a)|, "
    "interpolate: by a "
    "secant if a = c, else by an inverse quadratic. Accept the result if it is under ¾ of the way "
    "from b to c, less tol₁/2, and its step is under half the step before last; otherwise bisect. "
    "Any step up to tol₁ becomes tol₁, toward c. This finds roots; it is not Brent's minimiser.",
    cost="One evaluation an iteration, and two at the start.",
    rate="Order 1.6 to 1.8 near a simple root, and it always converges.",
    fails="It takes a pole or a jump for a root. At a multiple root it can need about three times "
    "as many evaluations as bisection.",
    order=1.618,
    why=why,
    riddle=Riddle(
        "Why is c kept, even when it is a poor point?",
        "it holds the sign change, for bisection",
        ("it is the newest point", "the secant always goes through it"),
    ),
    code=pseudocode("""
start     | require {f}(a), {f}(b) of opposite sign;  b ← the better;  c ← a;  d ← e ← width
each      | until |c − b|/2 ≤ tol₁ or {f}(b) = 0:
each      |   if |e| ≥ tol₁ and |{f}(b)| < |{f}(a)|:
secant    |     if a = c:  s ← secant step from b
inverse-quadratic |     else:  s ← inverse quadratic step from b
accept    |   if s is under ¾ of the way to c and |s| < |e|/2:  e ← d;  d ← s
bisection |   else:  d ← e ← (c − b)/2
each      |   a ← b;  b ← b + d
least     |     (but move at least tol₁)
crossed   |   if {f}(b), {f}(c) have the same sign:  c ← a;  d ← e ← b − a
swap      |   if |{f}(c)| < |{f}(b)|:  a ← b;  b ← c;  c ← a
"""),
)
