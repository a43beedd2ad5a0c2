"""What the three-point methods share: a < b < c with f(b) best, and how u replaces one."""

from functools import partial

from tracer.core.method import Method, Needs
from tracer.core.model import Model
from tracer.core.numbers import EPS, R
from tracer.core.objective import Objective
from tracer.core.status import Status
from tracer.core.step import Ending, Kind, Rejected, Step
from tracer.core.story import Check, Story, check, note
from tracer.methods._parabola import vertex_formula
from tracer.methods._stuck import need_room

VERTEX = vertex_formula("a", "b", "c")
UPDATE_CODE = """
each   |   if f(u) < f(b):
better |     the end beyond b ← b;  b ← u
worse  |   else:  the end on u's side ← u
"""


def start(f: Objective, a: float, b: float, c: float) -> Step:
    left, right = f.better("b", b, "≤", "a", a), f.better("b", b, "≤", "c", c)
    story: Story = (note("Start from a, b, c = {0}, {1}, {2}.", a, b, c), left, right)
    points = (("a", a), ("b", b), ("c", c))
    ending = None
    if left and right:
        story += (note("b is {lowest}, so a continuous f has a {minimum} between a and c."),)
    else:
        advice = (
            "f(b) is not the {lowest} of the three, so they do not bracket a {minimum}. Give "
            "other points, or a start to walk {downhill} from."
        )
        ending = Ending(Status.NO_BRACKET, (note(advice),))
    return Step(Kind.START, "Start", b, dict(points), story, points, (a, c), ending=ending)


three_point = partial(
    Method,
    family="Three points",
    needs=Needs.TRIPLE,
    start=start,
    columns=("a", "b", "c", "u", "f(u)"),
)


def golden_point(a: float, b: float, c: float) -> tuple[float, str, Story]:
    """In the larger part, r of its length away from b; the right part on a tie."""
    right = check("right part ≥ left part", c - b, "≥", b - a)
    u, formula = (b + R * (c - b), "b + r·(c − b)") if right else (b - R * (b - a), "b − r·(b − a)")
    side = "right" if right else "left"
    return (
        u,
        formula,
        (right, note("Go from b 0.382 of the way into the {0} part: u = {1}.", side, u)),
    )


def clear_of(u: float, a: float, b: float, c: float) -> Check:
    """Whether u differs from b by more than rounding; if not, f(u) < f(b) would mean nothing."""
    return check("clear of b", abs(u - b), ">", 4 * EPS * abs(b) + 1e-9 * (c - a))


def update(
    f: Objective,
    triple: tuple[float, float, float],
    u: float,
    formula: str,
    kind: str,
    title: str,
    story: Story,
    model: Model | None = None,
    rejected: Rejected | None = None,
) -> Step:
    """Evaluates u, and keeps the best point with its two neighbours."""
    a, b, c = triple
    need_room(a, min(u, b), max(u, b), c)
    points = (("a", a), ("b", b), ("c", c), ("u", u))
    better = f.better("u", u, "<", "b", b)
    if better and u > b:
        a, b, done = b, u, note("So the {minimum} {cannot_be} left of b: a ← b, b ← u.")
    elif better:
        c, b, done = b, u, note("So the {minimum} {cannot_be} right of b: c ← b, b ← u.")
    elif u > b:
        c, done = u, note("So the {minimum} {cannot_be} right of u: c ← u.")
    else:
        a, done = u, note("So the {minimum} {cannot_be} left of u: a ← u.")
    state, taken = {"a": a, "b": b, "c": c}, ("better" if better else "worse",)
    story += (better, done)
    return Step(
        kind,
        title,
        b,
        state,
        story,
        points,
        (a, c),
        u,
        model,
        rejected,
        taken,
        working=(("u", formula),),
    )
